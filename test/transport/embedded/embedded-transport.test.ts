import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { EmbeddedTransport } from '../../../src/transport/embedded/embedded-transport.js';
import { entry, eventually, recordingLog, Tally, textsOf } from '../tally.js';

function newFolder() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'dcrs-journal-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

async function start(folder: string, tally = new Tally()) {
  const log = recordingLog();
  const transport = new EmbeddedTransport({ folder, log });
  onTestFinished(() => transport.close());
  await transport.start(tally);
  return { transport, tally, log };
}

/** The folder as a kill would leave it at this moment. */
function crashImage(folder: string) {
  const copy = newFolder();
  fs.cpSync(folder, copy, { recursive: true });
  return copy;
}

const journalOf = (folder: string) => join(folder, 'journal.log');
const outputsOf = (folder: string) =>
  fs.readFileSync(join(folder, 'out.jsonl'), 'utf8').split('\n').slice(0, -1);

describe('the embedded transport', () => {
  test('replays after a crash only what no snapshot holds, and repeats no output', async () => {
    const folder = newFolder();
    const { transport, tally } = await start(folder);
    await transport.append([entry('quiet', 'a'), entry('__proto__', 'b!')]);
    await eventually(() => expect(tally.notified).toContain('__proto__'));
    await transport.append([entry('__proto__', 'c')]);

    const image = crashImage(folder);
    const after = await start(image);
    expect(after.tally.applied.map(({ value }) => `${value}`)).toEqual(['a', 'c']);
    expect(after.tally.texts('__proto__')).toEqual(['b!', 'c']);
    await after.transport.close();
    expect(outputsOf(image)).toEqual(['__proto__ 1 b!']);
    expect((await start(image)).tally.applied).toEqual([]);
  });

  test('a key without state publishes once and is then let go', async () => {
    const folder = newFolder();
    const { transport, tally } = await start(folder);
    await transport.append([entry('quiet', 'a'), entry('nobody', 'stray!')]);
    await eventually(() => expect([...tally.owned.keys()]).toEqual(['quiet']));
    const image = crashImage(folder);
    await (await start(image)).transport.close();
    expect(outputsOf(image)).toEqual(['nobody 0 stray!']);
    expect(transport.keys()).toEqual(['quiet']);
  });

  test('forgets a key whose state is gone', async () => {
    const folder = newFolder();
    const { transport, tally } = await start(folder);
    await transport.append([entry('quiet', 'a'), entry('p', 'b!')]);
    await eventually(() => expect(tally.notified).toContain('p'));

    const image = crashImage(folder);
    const after = new Tally();
    const open = after.open.bind(after);
    after.open = (key, snapshot, publish) => {
      if (key === 'p') queueMicrotask(() => void publish([]));
      return open(key, null, publish);
    };
    await (await start(image, after)).transport.close();
    expect(outputsOf(image)).toEqual(['p 1 b!']);
    expect((await start(image)).transport.keys()).toEqual(['quiet']);
  });

  test('completes outputs that a crash left half written', async () => {
    const folder = newFolder();
    const { transport } = await start(folder);
    await transport.append([entry('p', 'one!'), entry('p', 'two!')]);
    await transport.close();
    fs.truncateSync(join(folder, 'out.jsonl'), 11);
    await start(folder);
    expect(outputsOf(folder)).toEqual(['p 1 one!', 'p 2 two!']);
  });

  test('lines that a reader has cleared away do not come back after a restart', async () => {
    const folder = newFolder();
    const { transport } = await start(folder);
    await transport.append([entry('p', 'a long first line!')]);
    await eventually(() => expect(outputsOf(folder)).toHaveLength(1));
    fs.truncateSync(join(folder, 'out.jsonl'));
    await transport.append([entry('p', 'two!')]);
    await transport.close();
    await start(folder);
    expect(fs.readFileSync(join(folder, 'out.jsonl'), 'utf8')).toBe('p 2 two!\n');
  });

  test('drops a last write torn at any byte or left as zeros, and writes on from there', async () => {
    const folder = newFolder();
    const { transport } = await start(folder);
    await transport.append([entry('p', 'kept')]);
    const intact = fs.statSync(journalOf(folder)).size;
    await transport.append([entry('p', 'torn')]);
    const bytes = fs.readFileSync(journalOf(folder));

    const image = newFolder();
    for (let length = intact; length < bytes.length; length += 5) {
      const zeros = length % 2 === 0 ? bytes.length : length;
      fs.writeFileSync(journalOf(image), Buffer.concat([bytes.subarray(0, length)], zeros));
      const after = await start(image);
      await after.transport.append([entry('p', 'next')]);
      await after.transport.close();
      const again = await start(image);
      expect(again.tally.texts('p')).toEqual(['kept', 'next']);
      await again.transport.close();
    }
  });

  test.each([
    ['damage before the last write', 'journal-corrupt', 50],
    ['a file that is no journal', 'journal-corrupt', 0],
    ['a later format', 'format-unknown', 12],
  ])('refuses %s and leaves the file alone', async (_, code, at) => {
    const folder = newFolder();
    const { transport } = await start(folder);
    await transport.append([entry('p', 'one')]);
    await transport.close();
    const bytes = fs.readFileSync(journalOf(folder));
    bytes[at] ^= 2;
    fs.writeFileSync(journalOf(folder), bytes);
    await expect(start(folder)).rejects.toMatchObject({ code, message: expect.stringContaining(folder) });
    expect(fs.readFileSync(journalOf(folder))).toEqual(bytes);
  });

  test('stays bounded, and keeps records that are not yet in a snapshot through compaction', async () => {
    const folder = newFolder();
    const { transport, tally } = await start(folder);
    await transport.append([entry('quiet', 'a'), entry('busy', 'b!')]);
    const { texts, publish } = tally.owned.get('busy')!;
    for (let round = 0; round < 30; round++) {
      texts[0] = randomBytes(1 << 20).toString('base64');
      await publish([{ topic: 'out', value: `${round}` }]);
      expect(fs.statSync(journalOf(folder)).size).toBeLessThan(12 << 20);
    }
    const image = crashImage(folder);
    const after = await start(image);
    expect(after.tally.texts('quiet')).toEqual(['a']);
    expect(textsOf(await after.transport.read('busy'))[0] === texts[0]).toBe(true);
    expect(outputsOf(image)).toHaveLength(31);
  });

  test('refuses a second process, here or on another machine, until the first has gone', async () => {
    const folder = newFolder();
    const first = await start(folder);
    const refusal = { code: 'folder-in-use', message: expect.stringContaining(`process ${process.pid}`) };
    await expect(start(folder)).rejects.toMatchObject(refusal);
    await expect(start(folder)).rejects.toMatchObject(refusal);
    await first.transport.close();

    const elsewhere = () => fs.writeFileSync(join(folder, 'lock'), '{"pid":7,"place":"elsewhere"}');
    elsewhere();
    const touching = setInterval(() => fs.utimesSync(join(folder, 'lock'), new Date(), new Date()), 100);
    await expect(start(folder))
      .rejects.toThrow(/process 7 on elsewhere/)
      .finally(() => clearInterval(touching));
    expect((await start(folder)).transport.problems()).toEqual([]);
  });

  test('names a folder that it cannot use', async () => {
    const file = join(newFolder(), 'file');
    fs.writeFileSync(file, '');
    await expect(start(file)).rejects.toMatchObject({
      code: 'folder-unusable',
      message: expect.stringContaining(file),
    });
  });

  test.runIf(process.platform === 'linux')(
    'confirms nothing while writes fail, and recovers by itself',
    async () => {
      const limitFiles = (bytes: number | string) =>
        expect(spawnSync('prlimit', [`--pid=${process.pid}`, `--fsize=${bytes}:`]).status).toBe(0);
      const folder = newFolder();
      const { transport, tally } = await start(folder);
      await transport.append([entry('p', 'one')]);
      try {
        limitFiles(fs.statSync(journalOf(folder)).size + 10);
        await expect(transport.append([entry('p', 'refused')])).rejects.toMatchObject({
          code: 'unavailable',
        });
        expect(await tally.owned.get('p')!.publish([{ topic: 'out', value: 'never seen' }])).toBe(false);
        expect(transport.problems().join()).toContain(folder);
      } finally {
        limitFiles('unlimited');
      }
      await eventually(() => expect(transport.problems()).toEqual([]));
      await transport.append([entry('p', 'two!')]);
      await transport.close();
      expect(outputsOf(folder)).toEqual(['p 2 two!']);
    },
  );
});
