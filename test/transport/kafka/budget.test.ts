import { expect, test } from 'vitest';
import { Budget } from '../../../src/transport/kafka/budget.js';

const USUAL = new Budget().bytes;

async function commit(budget: Budget, times: number, throttledMs: number) {
  for (let done = 0; done < times; done++) await budget.spend(budget.bytes, async () => throttledMs);
  return budget.bytes / USUAL;
}

const fail = (budget: Budget) =>
  expect(budget.spend(budget.bytes, () => Promise.reject(new Error('no answer')))).rejects.toThrow();

test('a commit may hold less after a failure, and more after full ones that are quick', async () => {
  const budget = new Budget();
  await fail(budget);
  expect(budget.bytes).toBe(USUAL / 4);
  expect(await commit(budget, 4, 0)).toBe(4);
  await budget.spend(1, async () => 0);
  expect(budget.bytes).toBe(4 * USUAL);
});

test('a quota that others use up leaves commits at their usual size', async () => {
  const budget = new Budget();
  await commit(budget, 2, 0);
  expect(await commit(budget, 10, 60_000)).toBe(1);
  await fail(budget);
  expect(await commit(budget, 10, 60_000)).toBe(1);
});
