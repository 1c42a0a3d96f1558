import { expect, it, vi } from 'vitest';
import { auditPlan } from '../../src/model/plan-codec.js';
import { problemOf } from '../../src/model/problem-of.js';
import { withoutLookahead } from '../../src/model/problem.js';
import { Budget } from '../../src/solver/budget.js';
import { runTask } from '../../src/solver/task.js';
import { loadPlant } from '../support/plants.js';
import { randomProblem } from '../support/random-problem.js';
import { findingsOf, searchAlone } from './support.js';

const SEEDS = 40 * Number(process.env.EFFORT ?? 1);
const planIn = (findings) => findings.findLast(({ type }) => type === 'plan').plan;

it('keeps every rule when it starts from a plan that the news has overtaken', async () => {
  const statuses = new Set();
  for (let seed = 1; seed <= SEEDS; seed++) {
    const problem = randomProblem(seed, 'small');
    const start = (await searchAlone(problem, { seed, limit: { moves: 500 } })).periods;
    for (const [p, part] of problem.parts.entries())
      part.demand = part.demand.map((units, t) => units * ((seed + p + t) % 4));
    const plan = planIn(await findingsOf(problem, { seed, start, minGain: 0.01, limit: { moves: 6000 } }));
    expect(auditPlan(withoutLookahead(problem), plan.periods), `seed ${seed}`).toMatchObject({
      violations: [],
      cost: plan.cost,
    });
    statuses.add(plan.status);
  }
  expect(statuses).toEqual(new Set(['feasible', 'short']));
});

it('turns from the bound of a vast plant to its search once the other threads are taken away', async () => {
  const problem = problemOf(loadPlant('huge-1'));
  const movesMade = async (isLeftAlone: boolean) => {
    // A step of the bound takes 10 ms and a batch of moves 1 ms, whatever the machine.
    let clock = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (clock += 10));
    vi.spyOn(process.hrtime, 'bigint').mockImplementation(() => BigInt(1e6 * clock));
    const task = { problem, seed: 1, index: 0, threads: 2, minGain: 0, bound: true };
    let made = 0;
    const spend = Budget.prototype.spend;
    vi.spyOn(Budget.prototype, 'spend').mockImplementation(function (moves) {
      made += moves;
      clock += Math.sign(moves);
      return spend.call(this, moves);
    });
    await runTask(
      { ...task, limit: { deadline: 600 } },
      () => {},
      () => false,
      () => isLeftAlone,
    );
    vi.restoreAllMocks();
    return made;
  };
  expect(await movesMade(true)).toBeGreaterThan(2 * (await movesMade(false)));
});
