import type { Allowance } from './allowance.js';
import type { Ascent } from './ascent.js';
import type { Supply } from './supply.js';

/** A limit that a branch puts on one column. */
type Restriction = [side: 'lower' | 'upper', column: number, value: number];

interface Branch {
  bound: number;
  restrictions: Restriction[];
  /** The ascent's state when it left this branch. */
  state: Float32Array[];
  /** The column to split next and its fractional value, unless all are whole. */
  split?: { column: number; value: number };
}

/** The most numbers that the open branches may keep: 32 MB. */
const MEMORY = 8e6;

/** When this many splits gain less than this share, the time is better spent on the search. */
const STALL = { splits: 12, gain: 3e-4 };

/**
 * Splits the weakest branch on a purchase, a count or a setup, over and over. The least of the open branches'
 * bounds holds for every plan, and is yielded after each split.
 */
export function* branchedBounds(
  ascent: Ascent,
  frame: Supply,
  rootBound: number,
  allowance: Allowance,
): Generator<number> {
  const { model } = frame;
  const stakes = stakesOf(frame);
  const branchHere = (bound: number, restrictions: Restriction[]): Branch => ({
    bound,
    restrictions,
    state: ascent.state.map((values) => Float32Array.from(values)),
    split: mostTelling(ascent, stakes),
  });
  const explore = (parent: Branch, restriction: Restriction): Branch => {
    const restrictions = [...parent.restrictions, restriction];
    ascent.supply.lower.set(model.lower);
    ascent.supply.upper.set(model.upper);
    for (const [side, column, value] of restrictions) ascent.supply[side][column] = value;
    ascent.state.forEach((values, at) => values.set(parent.state[at]));
    const bounds = [ascent.round(25, 0.2), ascent.round(40, 0.06)];
    return branchHere(Math.max(parent.bound, ...bounds), restrictions);
  };

  const open = [branchHere(rootBound, [])];
  const mostOpen = MEMORY / ascent.state.reduce((total, values) => total + values.length, 0);
  const history = [rootBound];
  while (open[0].split && open.length < mostOpen && !allowance.isSpent()) {
    const { column, value } = open[0].split;
    const [parent] = open.splice(0, 1);
    open.push(
      explore(parent, ['upper', column, Math.floor(value)]),
      explore(parent, ['lower', column, Math.ceil(value)]),
    );
    const [{ bound }] = open.sort((a, b) => a.bound - b.bound);
    yield bound;
    if (bound <= (history[history.push(bound) - 1 - STALL.splits] ?? -Infinity) * (1 + STALL.gain)) return;
  }
}

/** By whole-number column, roughly what it costs to round it. Workers weigh little: another type steps in. */
function stakesOf({ problem, model, periods }: Supply): Map<number, number> {
  const stakes = new Map<number, number>();
  for (const { purchases, setup, machines, workers } of periods) {
    for (const column of [...purchases, ...setup]) stakes.set(column, model.cost[column]);
    for (const column of workers.flat()) stakes.set(column, model.cost[column] / 4);
    for (const [m, { purchaseCost, installCost, removeCost }] of problem.machines.entries())
      for (const columns of machines) stakes.set(columns[m], purchaseCost / 3 + installCost + removeCost);
  }
  return stakes;
}

/** The column that is furthest from a whole number, weighted by its stake. */
function mostTelling({ meanValues, supply }: Ascent, stakes: Map<number, number>): Branch['split'] {
  let best: Branch['split'];
  let most = 0;
  for (const [column, stake] of stakes) {
    const value = meanValues[column];
    const distance = Math.abs(value - Math.round(value));
    const inside = value > supply.lower[column] && value < supply.upper[column];
    if (inside && distance > 0.02 && distance * stake > most)
      [best, most] = [{ column, value }, distance * stake];
  }
  return best;
}
