import { OPTIMAL_GAP } from '../../model/gap.js';
import { type Problem, withoutLookahead } from '../../model/problem.js';
import type { Limits } from '../highs/run.js';
import { Allowance } from './allowance.js';
import { Ascent } from './ascent.js';
import { branchedBounds } from './branching.js';
import { linksOf } from './market.js';
import { pooled } from './pooled.js';
import { supplyOf } from './supply.js';

export interface BoundOptions extends Omit<Limits, 'nodes'> {
  /**
   * The bound holds for plans that leave at most this much demand unmet that must be met. Pass that of a known
   * plan, or Infinity for a weaker bound that holds for every plan.
   */
  unmet: number;
  /** The cost of such a plan. Work ends once it is proven optimal. */
  target?: number;
  /** Called whenever the bound rises. */
  onBound?: (bound: number) => void;
}

/** Past this many links, about 50 MB and 0.05 s a step, the cells are merged. */
const MOST_LINKS = 700_000;

/** Past this many, one rounded count is too small a share of the cost to be worth a split. */
const MOST_LINKS_TO_BRANCH = 15_000;

/** Rounds get longer and their steps shorter, until one gains less than this share. */
const SETTLED = { beforeBranching: 1e-3, atLast: 3e-4 };

/**
 * A proven lower bound on `cost.total` of the window without its lookahead, or null if the limits allow none.
 * It returns early once more work would gain little. `iterations` counts steps of the ascent.
 */
export function lowerBound(problem: Problem, options: BoundOptions): number | null {
  const { unmet, target = Infinity, onBound } = options;
  const allowance = new Allowance(options);
  let best: number | null = null;
  for (const found of bounds(withoutLookahead(problem), unmet, allowance)) {
    // An infinite bound says that there is no such plan. The margin covers rounding and the audit's tolerance.
    if (found === Infinity) break;
    const bound = Math.max(0, found * (1 - 1e-7));
    if (Number.isFinite(found) && bound > (best ?? -1)) {
      best = bound;
      onBound?.(bound);
    }
    if (bound >= target * (1 - OPTIMAL_GAP)) break;
  }
  return best;
}

function* bounds(problem: Problem, unmet: number, allowance: Allowance): Generator<number> {
  if (allowance.isOver()) return;
  const links = linksOf(problem);
  const supply = supplyOf(links > MOST_LINKS ? pooled(problem) : problem, unmet);
  if (allowance.isOver()) return;
  const ascent = new Ascent(supply, allowance);
  const branches = links <= MOST_LINKS_TO_BRANCH;
  const leastGain = branches ? SETTLED.beforeBranching : SETTLED.atLast;
  let best = ascent.current();
  yield best;
  for (let round = 0; !allowance.isSpent(); round++) {
    const bound = ascent.round(Math.round(30 * 1.4 ** round), 0.55 * 0.76 ** round);
    yield bound;
    const settled = round >= 15 || (round >= 4 && Math.abs(bound - best) <= leastGain * Math.abs(best));
    best = Math.max(best, bound);
    if (settled) break;
  }
  if (branches) yield* branchedBounds(ascent, supply, best, allowance);
}
