import { cpSync, existsSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { freePort } from '../../scripts/kafka/local-broker.js';
import { brokers, kcatRead, kcatSend, uniquePrefix } from '../support/kafka.js';
import { folder, plainEnv, ROOT, run, start } from './support/processes.js';

const env = { ...plainEnv, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
const PAPER = 'node_modules/dcrs-planner/config/plants/paper.json';

/** The working tree as a repository of its own, so that uncommitted changes are checked too. */
async function repository() {
  const cwd = folder();
  const filter = (path: string) => !/^(node_modules|dist|\.git|\.cache|\.dcrs)$/.test(relative(ROOT, path));
  cpSync(ROOT, cwd, { recursive: true, filter });
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '--all'], [...author, 'commit', '--no-verify', '--message', 'test']])
    await run('git', args, { cwd });
  return cwd;
}

const SOURCES = {
  async 'a tarball'() {
    const cwd = await repository();
    symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
    await run('npm', ['pack'], { cwd, env });
    rmSync(join(cwd, 'node_modules'));
    return join(
      cwd,
      readdirSync(cwd).find((file) => file.endsWith('.tgz'))!,
    );
  },
  'a git URL': async () => `git+${pathToFileURL(await repository())}`,
};

describe.each(Object.entries(SOURCES))('the package, installed from %s', (_, source) => {
  const cwd = folder();
  const dcrs = join(cwd, 'node_modules/.bin/dcrs');
  afterAll(() => rmSync(join(cwd, 'node_modules'), { recursive: true, force: true }));

  beforeAll(async () => {
    writeFileSync(join(cwd, 'package.json'), JSON.stringify({ type: 'module' }));
    await run('npm', ['install', await source()], { cwd, env });
  });

  it('ships the build, the schemas and the licence, and no sources or tests', () => {
    const has = (path: string) => existsSync(join(cwd, 'node_modules/dcrs-planner', path));
    expect(['LICENSE', 'dist/index.d.ts', 'schemas/asyncapi.yaml'].filter((path) => !has(path))).toEqual([]);
    expect(['src', 'test'].filter(has)).toEqual([]);
  });

  // Only HiGHS can prove this plan optimal, so the threads and the WebAssembly have both run.
  it.each(['node', 'node-lts', 'node-newest'])("proves the paper's optimum on %s", async (node) => {
    const args = [dcrs, 'solve', PAPER, '--time-limit', '120', '--json'];
    const plan = JSON.parse(await run(node, args, { cwd }));
    expect(plan).toMatchObject({ status: 'optimal', cost: { total: 245_600 } });
  });

  it('runs the daemon on Kafka, reads compressed events and serves its page', async () => {
    const [port, prefix] = [await freePort(), uniquePrefix()];
    const flags = ['--brokers', brokers.join(), '--prefix', prefix, '--port', `${port}`, '--time-limit', '1'];
    const daemon = start(dcrs, ['run', '--plant', PAPER, ...flags], { cwd });
    const get = (path: string) => fetch(`http://127.0.0.1:${port}${path}`);
    await daemon.until(async () => expect((await get('/plants/paper/plan')).status).toBe(200));

    for (const [index, codec] of ['snappy', 'lz4', 'zstd'].entries()) {
      const data = { part: `P${index + 1}`, period: 2, quantity: 111 };
      // librdkafka sends plainly what does not shrink.
      const event = { id: codec.repeat(100), type: 'dcrs.demand.set', subject: 'paper', data };
      await kcatSend(`${prefix}.demand`, [JSON.stringify(event)], ['-z', codec]);
    }
    await daemon.until(async () => {
      const { data } = JSON.parse((await kcatRead(`${prefix}.plans`)).at(-1)!.value);
      expect(data.periods[1].demand).toMatchObject({ P1: 111, P2: 111, P3: 111 });
    });

    const page = await (await get('/')).text();
    const assets = [...page.matchAll(/(?:src|href)="([^"]+\.(?:js|css))"/g)].map(([, path]) => path);
    expect(assets).toHaveLength(2);
    for (const asset of assets) {
      const answer = await get(new URL(asset, 'file:///').pathname);
      expect([answer.status, (await answer.text()).length > 1000]).toEqual([200, true]);
    }
    expect(await daemon.stop()).toBe(0);
  });

  it("compiles and runs the library's example, with the types of the package alone", async () => {
    cpSync(join(ROOT, 'examples/rolling-plan.ts'), join(cwd, 'example.ts'));
    const misuse = "import { solve } from 'dcrs-planner';\n// @ts-expect-error\nvoid solve('plant.json');\n";
    writeFileSync(join(cwd, 'misuse.ts'), misuse);
    const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
    const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022', ...types];
    await run(join(ROOT, 'node_modules/.bin/tsc'), [...flags, 'example.ts', 'misuse.ts'], { cwd });
    expect(await run('node', ['example.js', PAPER], { cwd })).toMatch(
      /version 2 from period 2: .*0 violations/,
    );
  });
});
