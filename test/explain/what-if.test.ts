import { describe, expect, test, vi } from 'vitest';
import { whatIfSchema } from '../../src/explain/schema/published-plan.js';
import { whatIf } from '../../src/explain/what-if.js';
import { initialState } from '../../src/horizon/state.js';
import type { Solver } from '../../src/solver/solver.js';
import { loadPlant } from '../support/plants.js';
import { Planner, pool, WORK, workshop } from './workshop.js';

const event = (type: string, data: object) => ({ type: `dcrs.${type}`, data });
const demand = (quantity: number) => event('demand.set', { part: 'shaft', period: 1, quantity });

test('it shows the difference in cost and decisions, in the background and on a copy', async () => {
  const planner = new Planner(workshop());
  const previous = await planner.publish();
  const untouched = structuredClone(planner.state);
  const solve = vi.fn<Solver['solve']>((problem, options) => pool.solve(problem, options));
  const result = await whatIf({ solve }, { state: planner.state, events: [demand(50)], previous }, WORK);

  expect(whatIfSchema.parse(result).difference).toMatchObject({
    cost: { before: 420, change: 1000 + 100 + 80 + 300 + 30 },
    actions: [{ kind: 'buy' }, { kind: 'install' }, { kind: 'hire' }],
    events: [{ message: 'Demand for shaft in period 1 was set to 50.' }],
  });
  expect(new Set(solve.mock.calls.map(([, { priority }]) => priority))).toEqual(new Set(['background']));
  expect(planner.state).toEqual(untouched);
});

test("it explains the scenario's shortfalls", async () => {
  const events = [event('worker.changed', { worker: 'turner', available: 1, hours: 30 })];
  const { scenario, difference } = await whatIf(pool, { state: initialState(workshop()), events }, WORK);
  expect(difference.backlog).toEqual({ before: 0, after: 10 });
  expect(scenario.shortfalls[0].causes).toMatchObject([
    { limit: 'availability', hours: 10, relief: { checked: true } },
  ]);
});

describe('on a plant whose search is far from done, noise does not pass for an effect', () => {
  const plant = loadPlant('medium-1');
  const ask = (events: object[], seed: number) =>
    whatIf(pool, { state: initialState(plant), events }, { workLimit: 0.08, seed });

  test.each([
    ['no events', []],
    [
      'events that cancel',
      [5, -5].map((quantity) => event('demand.added', { part: 'P1', period: 2, quantity })),
    ],
    ['more workers than anyone needs', [event('worker.changed', { worker: 'W1', available: 500 })]],
  ])('%s', async (_, events) => {
    expect((await ask(events, 1)).difference.message).toBe('Cost is the same. No decision changes.');
  });

  test.each([1, 2, 3])('one more unit costs about what a unit does, with seed %i', async (seed) => {
    const { difference } = await ask([event('demand.added', { part: 'P1', period: 2, quantity: 1 })], seed);
    expect(difference.actions).toEqual([]);
    expect(Math.abs(difference.cost.change)).toBeLessThan(100);
  });
});

test('a hypothesis counts even where it repeats a real id or is older than a real event', async () => {
  const planner = new Planner(workshop()).send('demand.set', demand(30).data);
  const events = [{ ...demand(20), id: 'e1', time: '2001-01-01T00:00:00Z' }];
  expect((await whatIf(pool, { state: planner.state, events }, WORK)).difference.cost.change).toBe(-30);
});

test.each([
  [event('demand.set', { part: 'shat', period: 1, quantity: 1 }), 'unknown_id'],
  [event('period.closed', { period: 1 }), 'moves_window'],
  [{ ...demand(1), subject: 'another' }, 'unknown_plant'],
  [null, 'invalid_event'],
])('%j is refused as %s', async (bad, code) => {
  const asked = whatIf(pool, { state: initialState(workshop()), events: [demand(50), bad] }, WORK);
  await expect(asked).rejects.toMatchObject({ code, index: 1 });
});
