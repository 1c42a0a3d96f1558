import { afterEach, expect, test, vi } from 'vitest';
import { makePlan } from '../../src/explain/make-plan.js';
import { windowOf } from '../../src/horizon/window.js';
import type { SolveOptions, Solver } from '../../src/solver/solver.js';
import { Planner, pool, WORK, workshop } from './workshop.js';

afterEach(() => void vi.useRealTimers());

const short = () => new Planner(workshop({ part: { demand: 50 }, worker: { available: 1 } }));

/** Plans on a simulated clock, with a solver whose first solve takes all its time and whose others go as told. */
async function timed({ state }: Planner, later: 'slow' | 'stuck' | 'fails', options: SolveOptions = {}) {
  const problem = windowOf(state);
  const found = await pool.solve(problem, { ...WORK, bound: false });
  const plan = {
    ...found,
    bound: null,
    status: found.status === 'short' ? found.status : ('feasible' as const),
  };
  const searched: number[] = [];
  const solver: Solver = {
    solve: (_, { timeLimit, signal, onStart, onProgress }) =>
      new Promise((resolve, reject) => {
        if (searched.length > 0 && later === 'stuck') return;
        if (searched.length > 0 && later === 'fails') return reject(new Error('the thread crashed'));
        const began = performance.now();
        const timer = setTimeout(end, timeLimit! * 1000);
        signal?.addEventListener('abort', end);
        onStart?.();
        onProgress?.({
          seconds: 0,
          cost: plan.cost.total,
          unmet: plan.status === 'short' ? 10 : 0,
          bound: null,
        });
        function end() {
          clearTimeout(timer);
          signal?.removeEventListener('abort', end);
          searched.push((performance.now() - began) / 1000);
          resolve(plan);
        }
      }),
  };
  vi.useFakeTimers();
  const began = performance.now();
  const made = makePlan(solver, { state, problem }, { timeLimit: 10, ...options }).then((published) => ({
    published,
    searched,
    seconds: (performance.now() - began) / 1000,
  }));
  await vi.advanceTimersByTimeAsync(60_000);
  return made;
}

test('with nothing to explain, one search gets nearly all the time', async () => {
  const { searched, seconds } = await timed(new Planner(workshop()), 'slow');
  expect(searched).toHaveLength(1);
  expect(searched[0]).toBeGreaterThan(9.9);
  expect(seconds).toBeLessThanOrEqual(10);
});

test('time set aside for shortfalls that did not come goes back to the search', async () => {
  const { searched, seconds } = await timed(new Planner(workshop({ part: { shortageCost: 999 } })), 'slow');
  expect(searched[0]).toBeCloseTo(9, 1);
  expect(searched[0] + searched[1]).toBeGreaterThan(9.5);
  expect(seconds).toBeLessThanOrEqual(10);
});

test('a search that is stuck with unmet demand leaves time to explain it', async () => {
  const { searched, seconds } = await timed(short(), 'slow');
  expect(searched[0]).toBeCloseTo(7, 1);
  expect(searched.length).toBeGreaterThan(1);
  expect(seconds).toBeLessThanOrEqual(10);
});

test.each(['stuck', 'fails'] as const)(
  'a further solve that is %s neither delays nor fails the plan',
  async (later) => {
    const planner = short().send('decision.locked', { period: 1, machine: 'lathe', count: 1 });
    const { published, seconds } = await timed(planner, later);
    expect(seconds).toBeLessThanOrEqual(10);
    expect(published.locks).toMatchObject({ count: 1, cost: null });
    expect(published.shortfalls[0].causes[0]).toMatchObject({
      limit: 'availability',
      relief: { checked: false },
    });
  },
);

test('an abort gives the best plan so far, explained without further solves', async () => {
  const { state } = short();
  const stop = new AbortController();
  const solve = vi.fn<Solver['solve']>((problem) => pool.solve(problem, WORK).finally(() => stop.abort()));
  const plan = await makePlan(
    { solve },
    { state, problem: windowOf(state) },
    { timeLimit: 600, signal: stop.signal },
  );
  expect(solve).toHaveBeenCalledOnce();
  expect(plan.shortfalls[0].causes[0].relief).toEqual({ amount: 1, checked: false });
});
