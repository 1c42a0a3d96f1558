import { createHash } from 'node:crypto';
import { scoreOf } from '../explain/ranking.js';
import type { PublishedPlan } from '../explain/schema/published-plan.js';
import type { PlantState } from '../horizon/state.js';
import { windowOf } from '../horizon/window.js';
import { sum } from '../model/lists.js';
import type { Problem } from '../model/problem.js';

export const DEFAULT_MIN_GAIN = 0.01;

/** A window in brief: its demand, stocks and arrivals, and a digest of all else. */
export type Baseline = NonNullable<PlantState['baseline']>;

const QUANTITIES = new Set(['stock', 'recoveredStock', 'demand', 'arrivals', 'minAcquire']);
/** These follow from the last plan and from the quantities. */
const DERIVED = new Set(['published', 'buffers']);

function baselineOf(problem: Problem): Baseline {
  const quantities: number[] = [];
  const terms = JSON.stringify(problem, (key, value: unknown) => {
    if (!QUANTITIES.has(key)) return DERIVED.has(key) ? undefined : value;
    quantities.push(...[value as number | number[]].flat());
    return undefined;
  });
  return { terms: createHash('sha256').update(terms).digest('base64'), quantities };
}

/** The share of its quantities by which a window has moved. Infinity where anything else about it has. */
function driftOf(before: Baseline | undefined, now: Baseline): number {
  if (before?.terms !== now.terms) return Infinity;
  const moved = sum(now.quantities.map((quantity, at) => Math.abs(quantity - before.quantities[at])));
  return moved === 0 ? 0 : moved / sum(before.quantities.map(Math.abs));
}

/**
 * Whether the standing plan only needs repair, and the state's baseline once it is solved. Drift is judged
 * against the last free search and not the last version, so that small changes add up.
 */
export function judgeDrift(
  state: PlantState,
  problem: Problem,
  minGain: number,
): { repairOnly: boolean; baseline: Baseline } {
  const { baseline, seen } = state;
  const now = baselineOf(problem);
  // Without an event since the last solve, this one was asked for in the hope of a better plan.
  const repairOnly = baseline?.seen !== seen.newest && driftOf(baseline, now) < minGain;
  return { repairOnly, baseline: { ...(repairOnly ? baseline! : now), seen: seen.newest } };
}

/** Whether the standing plan has been repaired for changes that no free search has seen. */
export function hasDrifted(state: PlantState): boolean {
  const drift = driftOf(state.baseline, baselineOf(windowOf(state)));
  return drift > 0 && drift < Infinity;
}

/** The share of the standing plan's cost that a plan for the same window saves. Unmet demand outweighs any cost. */
export function gainOf(state: PlantState, standing: PublishedPlan, found: PublishedPlan): number {
  const problem = windowOf(state);
  // The standing plan's changes are made already.
  const [was, is] = [scoreOf(problem, { ...standing, changeCost: 0 }), scoreOf(problem, found)];
  if (is.unmet !== was.unmet) return is.unmet < was.unmet ? Infinity : -Infinity;
  return (was.cost - is.cost) / (standing.cost.total || 1);
}
