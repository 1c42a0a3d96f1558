import { expect, test } from 'vitest';
import { checkPlanFile } from '../../src/files/check-plan.js';
import { loadPlant } from '../support/plants.js';
import { faultsIn, fileWith } from './support.js';

const cell = { machines: { M2: 2 }, workers: { W1: 1, W2: 1, W3: 1 } };
const cells = { C1: cell, C2: cell };
/** Fills the cells' minimums and makes nothing. */
const idle = {
  periods: [
    { period: 1, cells, purchases: { M2: 4 } },
    { period: 2, cells },
  ],
};
const IDLE_COST = 4 * (2000 + 530) + 2 * (470 + 490 + 460 + 485 + 455 + 475) + 2 * (270 + 260 + 200);
const check = (plan: object) =>
  checkPlanFile(loadPlant('paper'), fileWith('plan.json', JSON.stringify(plan)));

test('a plan needs only its periods, and backlog breaks no rule', async () => {
  expect(await check(idle)).toMatchObject({
    valid: true,
    cost: { total: IDLE_COST },
    notes: [expect.stringContaining('short')],
  });
});

test('a stated cost that differs is noted, also inside a message', async () => {
  const { valid, notes } = await check({ specversion: '1.0', data: { ...idle, cost: { total: 1 } } });
  expect(valid).toBe(true);
  expect(notes).toContain(`the plan states a total cost of 1, and its decisions cost ${IDLE_COST}`);
});

test('broken rules are listed', async () => {
  const { valid, violations } = await check({
    periods: [{ period: 1, cells, purchases: { M2: 3, M9: 1 } }, idle.periods[1]],
  });
  expect(valid).toBe(false);
  expect(violations.map(({ rule, period }) => `${rule} ${period}`)).toEqual([
    'shape 1',
    'fleet 1',
    'fleet 2',
  ]);
});

test('a misspelt decision is not read as none', async () => {
  expect(await faultsIn(check({ periods: [{ period: 1, purchase: { M2: 4 }, comment: 'ours' }] }))).toEqual([
    'plan.json, line 1: periods[0].purchase: "purchase" is not a known key; did you mean "purchases"?',
  ]);
});
