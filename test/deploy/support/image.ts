// Stands in for a container engine: it follows the Dockerfile in plain folders and starts the result as a process.
import { chmodSync, copyFileSync, cpSync, mkdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { expect } from 'vitest';
import { folder, plainEnv, ROOT, run, start } from './processes.js';

interface Stage {
  root: string;
  workdir: string;
  env: Record<string, string>;
  user?: string;
  entrypoint?: string[];
  cmd?: string[];
}

export type Image = Stage & { node: string };

const linesOf = (file: string) =>
  readFileSync(join(ROOT, file), 'utf8')
    .split('\n')
    .filter((line) => line && !line.startsWith('#'));

/** The files that .dockerignore lets through. It ignores everything and then names them. */
function buildContext() {
  const context = folder();
  const [everything, ...allowed] = linesOf('.dockerignore');
  expect(everything).toBe('*');
  for (const path of allowed.map((line) => line.slice(1)))
    cpSync(join(ROOT, path), join(context, path), { recursive: true });
  return context;
}

function copy(words: string[], stage: Stage, sourceRoot: string) {
  const paths = words.filter((word) => !word.startsWith('--'));
  const target = paths.pop()!;
  const to = join(stage.root, resolve(stage.workdir, target));
  for (const from of paths.map((path) => join(sourceRoot, path))) {
    const intoFolder = target.endsWith('/') && statSync(from).isFile();
    cpSync(from, intoFolder ? join(to, basename(from)) : to, { recursive: true, verbatimSymlinks: true });
  }
  return to;
}

/** The base image is played by the newest LTS of Node, which must be the version that FROM names. */
export async function buildImage(): Promise<Image> {
  const [major, lts] = JSON.parse(
    await run('node-lts', ['-p', 'JSON.stringify([parseInt(process.versions.node), process.execPath])']),
  );
  const env = { ...plainEnv, PATH: `${dirname(lts)}:${plainEnv.PATH}`, npm_config_prefer_offline: 'true' };
  const context = buildContext();
  const stages = new Map<string, Stage>();
  let stage!: Stage;

  for (const line of linesOf('Dockerfile')) {
    const [instruction, ...words] = line.split(' ');
    const flag = (name: string) => words.find((word) => word.startsWith(`--${name}=`))?.split('=')[1];
    switch (instruction) {
      case 'FROM':
        expect(words[0]).toMatch(new RegExp(`^node:${major}-`));
        stages.set(words[2], (stage = { root: folder(), workdir: '/', env: {} }));
        break;
      case 'WORKDIR':
        mkdirSync(join(stage.root, (stage.workdir = words[0])), { recursive: true });
        break;
      case 'COPY': {
        const copied = copy(words, stage, flag('from') ? stages.get(flag('from')!)!.root : context);
        if (flag('chown') && process.getuid!() === 0) await run('chown', ['-R', flag('chown')!, copied]);
        break;
      }
      case 'RUN':
        await run('sh', ['-c', words.join(' ')], {
          cwd: join(stage.root, stage.workdir),
          env: { ...env, ...stage.env },
        });
        break;
      case 'ENV':
        Object.assign(stage.env, Object.fromEntries(words.map((word) => word.split('='))));
        break;
      case 'USER':
        stage.user = words[0];
        break;
      case 'ENTRYPOINT':
      case 'CMD':
        stage[instruction === 'CMD' ? 'cmd' : 'entrypoint'] = JSON.parse(words.join(' '));
        break;
      default:
        expect(instruction, 'an instruction that this stand-in can follow').toBe('EXPOSE');
    }
  }
  // The image's user may not be able to enter the folder that Node was installed in.
  const node = join(stage.root, 'node');
  copyFileSync(realpathSync(lts), node);
  chmodSync(stage.root, 0o755);
  return { ...stage, node };
}

/**
 * Runs an image with only its own environment and the given one. Under root it runs as the image's user,
 * who can write nowhere in the image but in its data folder.
 */
export function startContainer(image: Image, args = image.cmd!, env: Record<string, string> = {}) {
  const inImage = (value: string) => (value.startsWith('/') ? join(image.root, value) : value);
  const [program, ...fixed] = image.entrypoint!;
  expect(program).toBe('node');
  const [uid, gid] = process.getuid!() === 0 ? image.user!.split(':').map(Number) : [];
  const own = Object.entries(image.env).map(([name, value]) => [name, inImage(value)]);
  return start(image.node, [...fixed.map(inImage), ...args], {
    cwd: inImage(image.workdir),
    env: { ...Object.fromEntries(own), ...env },
    uid,
    gid,
  });
}
