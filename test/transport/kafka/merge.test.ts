import fc from 'fast-check';
import { expect, test } from 'vitest';
import { share } from '../../../src/transport/kafka/assignment.js';
import { merge, Queue } from '../../../src/transport/kafka/merge.js';

const NOW = 1_000_000;

function queueOf(timestamps: number[], { drained = true, seenAt = 0, rank = 0 } = {}) {
  const queue = new Queue();
  const message = { source: 'test', receivedAt: NOW, value: null };
  queue.add(
    timestamps.map((timestamp) => ({ key: `${timestamp}${'+'.repeat(rank)}`, message, timestamp, rank })),
    seenAt,
  );
  queue.drained = drained;
  return queue;
}

const merged = (...queues: Queue[]) =>
  merge(queues, 0, Infinity)
    .map(({ key }) => key)
    .join(' ');

test('merges by timestamp, then by rank, and never reorders a partition', () => {
  expect(merged(queueOf([2, 5], { rank: 1 }), queueOf([1, 2, 4, 3]))).toBe('1 2 2+ 4 3 5+');
});

test('stops where a partition may still hold something earlier', () => {
  expect(merged(queueOf([1, 9]), queueOf([2], { drained: false }))).toBe('1 2');
  expect(merged(queueOf([1]), queueOf([], { drained: false }))).toBe('');
  expect(merged(queueOf([1, 9]), queueOf([2], { seenAt: 1 }))).toBe('1');
});

test('a timestamp far in the future holds nothing back', () => {
  expect(merged(queueOf([9e12, 1]), queueOf([2]))).toBe('9000000000000 1 2');
});

test('a producer whose clock runs ahead keeps its order', () => {
  expect(merged(queueOf([9e6 + 2]), queueOf([9e6 + 1, 9e6 + 3]))).toBe('9000001 9000002 9000003');
});

test('every partition gets one owner, evenly, and a settled group moves nothing', () => {
  const holdings = fc.array(fc.uniqueArray(fc.nat(15)), { minLength: 1, maxLength: 8 });
  const property = fc.property(fc.integer({ min: 1, max: 14 }), holdings, (count, held) => {
    const shares = share(count, new Map(held.map((partitions, member) => [`m${member}`, partitions])));
    expect([...shares.values()].flat().sort((a, b) => a - b)).toEqual([...Array(count).keys()]);
    const sizes = [...shares.values()].map(({ length }) => length);
    expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
    expect(share(count, shares)).toEqual(shares);

    const joined = share(count, new Map([...shares, ['new', []]]));
    for (const [member, before] of shares)
      expect(before).toEqual(expect.arrayContaining(joined.get(member)!));
  });
  fc.assert(property, { seed: 1 });
});
