import { conflictsOf } from '../../model/conflicts.js';
import { sum } from '../../model/lists.js';
import type { Plan, PlanPeriod } from '../../model/plan.js';
import { type Problem, withoutLookahead } from '../../model/problem.js';
import type { Allowance } from '../allowance.js';
import { backlogOf } from '../ranking.js';
import type { Limit } from '../schema/cause.js';
import { type Relief, subjectOf, withReliefs } from './relief.js';
import { hasSource, periodsOf, type Repair } from './repair.js';

const MOST_TRIMS = 12;
/** Rearranging the shop most often gets round these, so they are the first to be tried without. */
const FIRST_DROPPED: readonly Limit[] = ['cellSize', 'commitment', 'leadTime'];

export interface Check {
  /** The fewest and smallest that were found to do. */
  reliefs: Relief[];
  /** Solved with those reliefs, and with priced shortage forbidden. Undefined where time ran out. */
  cured?: Plan;
  /** Solved with the reliefs, and with shortage at its price. Undefined where that was not needed or done. */
  priced?: Plan;
  /** Plans that were given too little relief to cure, or none. One may be better for the plant as it is. */
  rivals: Plan[];
}

/** Solves again with the repair's reliefs, and then with fewer and smaller ones for as long as they still cure. */
export async function checkReliefs(
  problem: Problem,
  plan: Plan,
  repair: Repair,
  allowance: Allowance,
): Promise<Check> {
  if (!allowance.hasTime) return { reliefs: repair.reliefs, rivals: [] };
  const short = new Set(plan.shortfalls.map(({ part }) => part));
  const anyPriced = problem.parts.some(({ id, shortageCost }) => shortageCost && short.has(id));
  const strict = { ...problem, parts: problem.parts.map((part) => ({ ...part, shortageCost: null })) };
  const repaired = periodsOf(problem, repair);
  let { reliefs } = repair;
  // With nothing to relieve, the question is what meeting the demand costs, which needs a whole search.
  if (reliefs.length === 0) {
    const parts = problem.parts.map((part, p) => (short.has(part.id) ? strict.parts[p] : part));
    const cured = await allowance.attempt({ ...problem, parts }, { share: 0.8, start: repaired });
    return { reliefs, cured, rivals: cured ? [cured] : [] };
  }

  const hopeless = new Set(
    problem.parts.flatMap(({ id }, p) => (short.has(id) && !hasSource(problem, p) ? [id] : [])),
  );
  const enough = sum(plan.shortfalls.map(({ part, quantity }) => (hopeless.has(part) ? quantity : 0)));
  // No part may be short here, or a limit would seem not to bind when the shortage merely moved to another part.
  const solveWith = async (
    granted: Relief[],
    start: PlanPeriod[],
    share: number,
  ): Promise<Plan | undefined> => {
    const eased = withReliefs(withoutLookahead(strict), granted);
    return conflictsOf(eased).length > 0 ? undefined : allowance.attempt(eased, { share, start, enough });
  };

  let cured = await solveWith(reliefs, repaired, 0.5);
  if (!cured) return { reliefs, rivals: [] };
  const priced = anyPriced
    ? await allowance.attempt(withReliefs(problem, reliefs), { share: 0.4, start: cured.periods })
    : undefined;

  const rivals: Plan[] = [];
  const trims = trimsOf(reliefs);
  for (let trim = trims.next(), tried = 0; !trim.done && tried < MOST_TRIMS && allowance.hasTime; tried++) {
    const found = await solveWith(trim.value, cured.periods, 0.35);
    const cures: boolean = found !== undefined && backlogOf(found) <= backlogOf(cured);
    if (found && cures) [reliefs, cured] = [trim.value, found];
    if (found && (!cures || reliefs.length === 0)) rivals.push(found);
    trim = trims.next(cures);
  }
  return { reliefs, cured, priced, rivals };
}

/** Proposes smaller sets of reliefs and is told whether each cured: without a limit, then with less of each. */
export function* trimsOf(first: readonly Relief[]): Generator<Relief[], void, boolean> {
  let reliefs = [...first];
  const rank = ({ limit }: Relief): number => Number(!FIRST_DROPPED.includes(limit));
  const subjects = new Set(first.toSorted((a, b) => rank(a) - rank(b)).map(subjectOf));
  for (const subject of subjects) {
    const without = reliefs.filter((relief) => subjectOf(relief) !== subject);
    if (yield without) reliefs = without;
  }

  for (let relief of [...reliefs]) {
    const alone = reliefs.filter((other) => subjectOf(other) === subjectOf(relief)).length === 1;
    let tooLittle = alone ? 0 : -1;
    // The repair's amount is usually the least, so one less is tried before the range is halved.
    for (let amount = Math.ceil(relief.amount) - 1; amount > tooLittle;) {
      const less = { ...relief, amount };
      const trimmed = reliefs.flatMap((other) => (other !== relief ? [other] : amount > 0 ? [less] : []));
      if (yield trimmed) [reliefs, relief] = [trimmed, less];
      else tooLittle = amount;
      amount = Math.floor((tooLittle + Math.ceil(relief.amount)) / 2);
    }
  }
}
