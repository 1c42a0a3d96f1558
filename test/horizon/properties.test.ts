import fc from 'fast-check';
import { afterAll, expect, it } from 'vitest';
import { apply } from '../../src/horizon/apply.js';
import { parseEvent } from '../../src/horizon/parse-event.js';
import { basisOf, isCurrent, nextVersion, recordPlan } from '../../src/horizon/published.js';
import { REJECTION_CODES } from '../../src/horizon/rejection.js';
import { initialState } from '../../src/horizon/state.js';
import { releasesOf, windowOf } from '../../src/horizon/window.js';
import { conflictsOf } from '../../src/model/conflicts.js';
import { plantSchema } from '../../src/model/plant.js';
import { SolverPool } from '../../src/solver/pool.js';
import { anyNews, anyPlant, dataAt } from './arbitraries.js';
import { after, at, cells, close, event, planFor, planned, rawEvent, shop, view } from './support.js';

const runs = (count: number) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: count * Number(process.env.EFFORT ?? 1),
});
const pool = new SolverPool({ threads: 1 });
afterAll(() => pool.close());

function frozen<T>(value: T): T {
  if (typeof value === 'object' && value !== null && !Object.isFrozen(value))
    Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

/** Applies an event to a state that cannot be changed, and checks what must hold after any. */
function step(state, { type, data }) {
  const result = apply(frozen(state), event(type, dataAt(state.period, data)));
  if (result.outcome === 'rejected') return state;
  const problem = windowOf(result.state);
  expect(conflictsOf(problem)).toEqual([]);
  expect(problem.products.every(({ stock }) => Number.isInteger(stock) && stock >= 0)).toBe(true);
  expect(problem.parts.every(({ stock }) => Number.isInteger(stock))).toBe(true);
  expect(result.state.history).toEqual([...state.history, ...result.booked].slice(-12));
  if (!result.changed) expect(view(result.state)).toEqual(view(state));
  return result.state;
}

it('gives a window without conflicts after any events and any published layouts', () => {
  const pair = fc.tuple(fc.nat(3), fc.nat(3));
  const period = fc
    .tuple(pair, pair, fc.nat(1))
    .map(([a, b, M]) => ({ cells: cells(a, b), purchases: { M } }));
  const steps = fc.array(fc.oneof({ weight: 4, arbitrary: anyNews }, fc.array(period, { minLength: 4 })), {
    minLength: 25,
    maxLength: 40,
  });
  fc.assert(
    fc.property(anyPlant, steps, (plant, all) => {
      let state = initialState(plantSchema.parse(plant));
      for (const one of all)
        state = Array.isArray(one) ? recordPlan(state, planFor(state, ...one)) : step(state, one);
      expect(windowOf(JSON.parse(JSON.stringify(state)))).toEqual(windowOf(state));
    }),
    runs(60),
  );
});

it('gets a plan after any events, which reports every commitment that it departs from', async () => {
  const rounds = fc.array(
    fc.tuple(fc.array(anyNews, { maxLength: 5 }), fc.array(anyNews, { maxLength: 1 })),
    { minLength: 6, maxLength: 6 },
  );
  await fc.assert(
    fc.asyncProperty(anyPlant, rounds, async (plant, all) => {
      let state = initialState(plantSchema.parse(plant));
      for (const [before, during] of all) {
        const solving = before.reduce(step, state);
        const { periods } = await pool.solve(windowOf(solving), {
          workLimit: 0.001,
          bound: false,
          minGain: 0.01,
          start: solving.published?.periods,
        });
        const releases = releasesOf(solving, periods).filter(
          ({ source, kind }) => source === 'commitment' && kind !== 'purchases',
        );
        const departures = solving.commitments
          .slice(0, periods.length)
          .flatMap((commitment, t) =>
            solving.plant.cells.flatMap(({ id: cell }) =>
              ['machines', 'workers'].flatMap((kind) =>
                solving.plant[kind].filter(
                  ({ id }) =>
                    (commitment.cells[cell][kind][id] ?? 0) !== (periods[t].cells[cell][kind][id] ?? 0),
                ),
              ),
            ),
          );
        expect(releases).toHaveLength(departures.length);
        state = during.reduce(step, solving);
        if (isCurrent(state, basisOf(solving)))
          state = recordPlan(state, { version: nextVersion(state), periods }, basisOf(solving));
      }
    }),
    runs(15),
  );
});

it('ends in the same window whatever the order in which timed events arrive', () => {
  const [period, quantity] = [fc.integer({ min: 1, max: 3 }), fc.nat(40)];
  const news = fc.oneof(
    fc.tuple(
      fc.constantFrom('demand.set', 'demand.added'),
      fc.record({ part: fc.constant('P'), period, quantity }),
    ),
    fc.tuple(
      fc.constant('demand.added'),
      fc.record({ part: fc.constant('P'), period, quantity: quantity.map((n) => -n - 1) }),
    ),
    fc.tuple(fc.constant('return.expected'), fc.record({ product: fc.constant('R'), period, quantity })),
    fc.tuple(
      fc.constant('worker.changed'),
      fc.record({
        worker: fc.constant('W'),
        available: fc.nat(6),
        from: period,
        until: period.map((n) => n + 2),
      }),
    ),
    fc.tuple(fc.constant('worker.joined'), fc.constant({ worker: 'W', cell: 'A', count: 1 })),
    fc.tuple(
      fc.constant('period.closed'),
      fc.record({ period: fc.constant(1), actuals: fc.record({ production: fc.record({ P: quantity }) }) }),
    ),
  );
  const orders = fc.array(news, { minLength: 2, maxLength: 14, size: 'max' }).chain((all) => {
    const events = all.map(([type, data], hour) => event(type, data, at(hour)));
    return fc.tuple(fc.constant(events), fc.shuffledSubarray(events, { minLength: events.length }));
  });
  const start = after(planned(shop()), close(1));
  fc.assert(
    fc.property(orders, ([inOrder, shuffled]) => {
      expect(view(after(start, ...shuffled))).toEqual(view(after(start, ...inOrder)));
    }),
    runs(300),
  );
});

it('applies or rejects every mutated event', () => {
  const odd = fc.constantFrom(
    undefined,
    null,
    -1,
    0,
    0.5,
    1e9,
    2 ** 53,
    1e308,
    '',
    '1',
    '__proto__',
    '2027-03-28T02:30',
    '9999-12-31',
    [],
    {},
  );
  const start = after(
    planned(shop((plant) => (plant.calendar = { start: '2027-01-04', period: 'P1W', timeZone: 'UTC' }))),
    close(1),
  );
  const outcomes = new Set();
  const places = (value) =>
    typeof value === 'object' && value
      ? Object.keys(value).flatMap((key) => [[value, key], ...places(value[key])])
      : [];
  fc.assert(
    fc.property(
      anyNews,
      fc.nat(),
      fc.oneof({ weight: 4, arbitrary: odd }, fc.jsonValue()),
      ({ type, data }, where, value) => {
        const raw = structuredClone(rawEvent(type, dataAt(2, data), at(1)));
        const all = places(raw);
        const [holder, key] = all[where % all.length];
        holder[key] = value;
        const parsed = parseEvent(JSON.parse(JSON.stringify(raw)));
        const result = parsed.event ? apply(start, parsed.event) : { outcome: 'rejected', ...parsed };
        outcomes.add(result.outcome);
        if ('state' in result) expect(conflictsOf(windowOf(result.state))).toEqual([]);
        else expect(REJECTION_CODES).toContain(result.rejection.code);
      },
    ),
    runs(2000),
  );
  expect(outcomes).toEqual(new Set(['applied', 'rejected']));
});
