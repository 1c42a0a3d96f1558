import { roundMoney } from '../model/costs.js';
import { withBound } from '../model/plan-codec.js';
import type { Plan } from '../model/plan.js';
import { type Problem, withoutLookahead } from '../model/problem.js';
import type { Allowance } from './allowance.js';
import { backlogOf, beats, transplanted } from './ranking.js';
import type { LockCost } from './schema/published-plan.js';
import { counted, figure } from './words.js';

export const lockCount = (problem: Problem): number =>
  withoutLookahead(problem).pins.filter(({ source }) => source === 'lock').length;

/**
 * Solves without the locks, and then with them again from that result. What the first solve gained by
 * merely searching longer thus goes to the plan, and is not blamed on the locks.
 */
export async function priceLocks(
  problem: Problem,
  found: Plan,
  allowance: Allowance,
  share: number,
): Promise<{ plan: Plan; locks: LockCost }> {
  const count = lockCount(problem);
  const unlocked = { ...problem, pins: problem.pins.filter(({ source }) => source !== 'lock') };
  const free = await allowance.attempt(unlocked, { share: share / 2, start: found.periods });
  if (!free) {
    const message = `There was no time to work out what ${count === 1 ? 'the lock costs' : 'the locks cost'}.`;
    return { plan: found, locks: { count, cost: null, backlog: null, message } };
  }
  if (!beats(problem, free, found)) return { plan: found, locks: lockCostOf(count, found, found) };

  const relocked =
    transplanted(problem, free) ??
    (await allowance.attempt(problem, { share: share / (2 - share), start: free.periods }));
  const plan = relocked && beats(problem, relocked, found) ? withBound(relocked, found.bound) : found;
  return { plan, locks: lockCostOf(count, plan, beats(problem, free, plan) ? free : plan) };
}

function lockCostOf(count: number, plan: Plan, free: Plan): LockCost {
  const cost = roundMoney(plan.cost.total - free.cost.total);
  const backlog = backlogOf(plan) - backlogOf(free);
  const effects = [
    ...(cost === 0 ? [] : [`cost ${figure(Math.abs(cost))} ${cost > 0 ? 'less' : 'more'}`]),
    ...(backlog === 0
      ? []
      : [`be ${counted(Math.abs(backlog), 'unit')} ${backlog > 0 ? 'less' : 'more'} short`]),
  ];
  const without = `Without ${count === 1 ? 'the lock' : `the ${counted(count, 'lock')}`}`;
  const message =
    effects.length > 0
      ? `${without}, the plan would ${effects.join(' and ')}.`
      : `${without}, no better plan was found.`;
  return { count, cost, backlog, message };
}
