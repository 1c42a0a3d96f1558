import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decompressorOf } from '../../../src/transport/kafka/codecs.js';
import { committedRecords } from '../../../src/transport/kafka/record-batches.js';

const load = createRequire(import.meta.url);
const { RecordBatch } = load('kafkajs/src/protocol/recordBatch/v0');
const Record = load('kafkajs/src/protocol/recordBatch/record/v0');
const [GZIP, SNAPPY, LZ4, ZSTD] = [1, 2, 3, 4];

const batchAt = async (firstOffset: number, value: string | Buffer, compression = 0): Promise<Buffer> =>
  (await RecordBatch({ firstOffset, compression, records: [Record({ value })] })).buffer;

/** A zstd frame of run-length blocks, each of which unpacks to 128 KiB. */
function zstdRuns(blocks: number, windowLog = 20) {
  const block = (isLast: boolean) => [2 | Number(isLast), 0, 0x10, 7];
  const body = Array.from({ length: blocks }, (_, index) => block(index === blocks - 1));
  return Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, (windowLog - 10) << 3, ...body.flat()]);
}

test('no flipped bit of a batch after its length changes a value', async () => {
  const [first, second, third] = await Promise.all(['1', '1111', '3'].map((value, at) => batchAt(at, value)));
  for (let bit = 12 * 8; bit < second.length * 8; bit++) {
    const damaged = Buffer.from(second);
    damaged[bit >> 3] ^= 1 << (bit & 7);
    const log = Buffer.concat([first, damaged, third]);
    const valuesOf = async (passDamageBefore?: number) =>
      (await committedRecords(log, { offset: 0, passDamageBefore }, [])).records.map(
        ({ value, unreadable }) => (unreadable ? 'given up' : `${value}`),
      );
    // The leader's epoch is outside the checksum, and says nothing of the records.
    const isHarmless = bit < 16 * 8;
    expect(await valuesOf()).toEqual(isHarmless ? ['1', '1111', '3'] : ['1']);
    expect(await valuesOf(3)).toEqual(['1', isHarmless ? '1111' : 'given up', '3']);
  }
});

test.each([
  ['gzip', GZIP, () => gzipSync(Buffer.alloc(65 << 20), { level: 1 })],
  ['snappy', SNAPPY, () => Buffer.from([0xff, 0xff, 0xff, 0xff, 0x07, 0, 0])],
  ['lz4', LZ4, () => load('lz4-napi').compressFrame(Buffer.alloc(65 << 20))],
  ['zstd', ZSTD, () => zstdRuns(600)],
  ["zstd's window", ZSTD, () => zstdRuns(1, 30)],
])('caps what %s unpacks', async (_, codec, bomb) => {
  await expect((async () => decompressorOf(codec)(await bomb()))()).rejects.toThrow(/(more|larger) than/);
});

test('stops unpacking a fetch once its room is used up', async () => {
  const batches = await Promise.all([0, 1, 2].map((at) => batchAt(at, Buffer.alloc(600_000), GZIP)));
  const { next } = await committedRecords(Buffer.concat(batches), { offset: 0 }, [], { bytes: 1_000_000 });
  expect(next).toBe(2);
});

test('lets other work run while it unpacks zstd', async () => {
  let hasRun = false;
  setImmediate(() => (hasRun = true));
  const unpacked = await decompressorOf(ZSTD)(zstdRuns(400));
  expect([unpacked.length, unpacked.at(-1), hasRun]).toEqual([400 << 17, 7, true]);
});

test("reads snappy in the framing of Java's producer", async () => {
  const blocks = ['one ', 'two'].map((text) => load('snappyjs').compress(Buffer.from(text)));
  const framed = blocks.flatMap((block) => [Buffer.from([0, 0, 0, block.length]), block]);
  const head = Buffer.from('\x82SNAPPY\0\0\0\0\x01\0\0\0\x01', 'latin1');
  expect(`${await decompressorOf(SNAPPY)(Buffer.concat([head, ...framed]))}`).toBe('one two');
});
