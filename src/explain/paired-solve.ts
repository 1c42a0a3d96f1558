import { withBound } from '../model/plan-codec.js';
import { OPTIMAL_GAP } from '../model/gap.js';
import type { Plan } from '../model/plan.js';
import type { Problem } from '../model/problem.js';
import type { SolveOptions } from '../solver/solver.js';
import { alignCells } from './align-cells.js';
import { beats, scoreOf, transplanted } from './ranking.js';

export interface Pair<T = Plan> {
  base: T;
  scenario: T;
}

/** Solves with a share of a limit. Undefined where there was no time. */
export type SolveShare<Result = Plan | undefined> = (
  problem: Problem,
  share: number,
  options: Pick<SolveOptions, 'start' | 'bound'>,
) => Promise<Result>;

const OPENING_SHARE = 0.34;
const TURN_SHARES = [0.1, 0.04, 0.02];

/** Plans for two problems that differ only as the problems make them. */
export async function solvePair(
  solve: SolveShare<Plan>,
  problems: Pair<Problem>,
  start: SolveOptions['start'],
): Promise<Pair> {
  const base = await solve(problems.base, OPENING_SHARE, { start });
  if (problems.scenario === problems.base) return { base, scenario: base };
  const scenario = await solve(problems.scenario, OPENING_SHARE, { start: base.periods });
  const proven = base.status === 'optimal' && scenario.status === 'optimal';
  const pooled = await poolFindings(solve, problems, { base, scenario }, proven ? [] : TURN_SHARES);
  return { base: pooled.base, scenario: alignCells(problems.scenario, pooled.scenario, pooled.base) };
}

/**
 * Two separate searches differ by luck. Here each side starts in turn from the other's best plan, in ever
 * shorter solves, so that whatever one finds that has nothing to do with the difference, the other gets too.
 */
export async function poolFindings(
  solve: SolveShare,
  problems: Pair<Problem>,
  plans: Pair,
  turns: readonly number[],
): Promise<Pair> {
  let { base, scenario } = plans;
  const learn = async (problem: Problem, own: Plan, other: Plan, share: number): Promise<Plan> => {
    const adapted = await solve(problem, share, { start: other.periods, bound: false });
    return adapted && beats(problem, adapted, own) ? adapted : own;
  };
  for (const share of turns) {
    base = await learn(problems.base, base, scenario, share);
    scenario = await learn(problems.scenario, scenario, base, share);
  }

  // A side that does as well with the other's very decisions is not affected, so they end on one plan.
  const borrowed = transplanted(problems.base, scenario);
  if (borrowed && beats(problems.base, borrowed, base)) base = borrowed;
  const kept = transplanted(problems.scenario, base);
  if (kept && asGood(problems.scenario, kept, scenario)) scenario = kept;
  else if (borrowed && asGood(problems.base, borrowed, base)) base = borrowed;
  return { base: withBound(base, plans.base.bound), scenario: withBound(scenario, plans.scenario.bound) };
}

function asGood(problem: Problem, plan: Plan, other: Plan): boolean {
  const [ours, theirs] = [scoreOf(problem, plan), scoreOf(problem, other)];
  return ours.unmet === theirs.unmet
    ? ours.cost <= theirs.cost * (1 + OPTIMAL_GAP)
    : ours.unmet < theirs.unmet;
}
