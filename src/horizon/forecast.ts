import { times } from '../model/lists.js';
import { type Problem, problemOf } from '../model/problem.js';
import { quantityAt, type Series } from '../model/series.js';
import { type ByPeriod, type PlantState, WORKER_TERMS } from './state.js';
import { type Tally, valueOf } from './tally.js';
import { termAt } from './timeline.js';

export const demandAt = ({ plant, parts }: PlantState, p: number, period: number): number =>
  valueOf(parts[p].demand[period], quantityAt(plant.parts[p].demand, period));

const expectedAt = ({ plant, products }: PlantState, j: number, period: number): number =>
  valueOf(products[j].expected[period], quantityAt(plant.products[j].arrivals, period));

/** While a period is open, more may still come. */
export const openArrivalsAt = (state: PlantState, j: number, period: number): number =>
  Math.max(expectedAt(state, j, period), state.products[j].arrived[period] ?? 0);

/** Once it closes, the forecast counts only where nothing was reported. */
export const closedArrivalsAt = (state: PlantState, j: number, period: number): number =>
  state.products[j].arrived[period] ?? expectedAt(state, j, period);

/** The last period for which the file or an event gives a quantity. */
export function lastGiven(fromFile: Series, tallies: ByPeriod<Tally>): number {
  const inFile = typeof fromFile === 'number' ? (fromFile > 0 ? Infinity : 0) : fromFile.length;
  return Math.max(inFile, ...Object.keys(tallies).map(Number));
}

/** The last period for which any demand is given. Infinity where some part's demand is constant. */
export const forecastEnd = ({ plant, parts }: PlantState): number =>
  Math.max(...plant.parts.map(({ demand }, p) => lastGiven(demand, parts[p].demand)));

/** The coming periods as the master data and the events describe them, with nothing pinned. */
export function forecastOf(state: PlantState, periods: number): Problem {
  const { plant, period } = state;
  const cells = plant.cells.map((cell) => ({ ...cell, ...state.shop[cell.id] }));
  const problem = problemOf({ ...plant, cells }, period, periods);
  const ahead = (valueAt: (period: number) => number): number[] => times(periods, (t) => valueAt(period + t));

  for (const [m, machine] of problem.machines.entries()) {
    machine.owned = state.machines[m].owned;
    machine.onOrder = ahead((at) => state.machines[m].onOrder[at] ?? 0);
  }
  for (const [w, worker] of problem.workers.entries()) {
    for (const term of WORKER_TERMS)
      worker[term] = ahead((at) => termAt(state.workers[w][term], plant.workers[w][term], at));
    worker.onOrder = ahead((at) => state.workers[w].onOrder[at] ?? 0);
  }
  for (const [p, part] of problem.parts.entries()) {
    part.stock = state.parts[p].stock - state.parts[p].backlog;
    part.demand = ahead((at) => demandAt(state, p, at));
  }
  for (const [j, product] of problem.products.entries()) {
    product.stock = state.products[j].stock;
    product.arrivals = ahead((at) => openArrivalsAt(state, j, at));
    product.minAcquire = ahead((at) => state.products[j].delivered[at] ?? 0);
    product.maxAcquire = product.maxAcquire.map((limit, t) => Math.max(limit, product.minAcquire[t]));
  }
  return problem;
}
