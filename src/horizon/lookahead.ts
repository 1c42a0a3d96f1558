import { sum } from '../model/lists.js';
import type { Plant } from '../model/plant.js';
import type { Problem } from '../model/problem.js';
import type { Series } from '../model/series.js';
import { forecastEnd, lastGiven } from './forecast.js';
import type { ByPeriod, PlantState } from './state.js';
import type { Tally } from './tally.js';

/** Most of the gain comes with two periods, and more of them thin out the search. */
const USUAL_LOOKAHEAD = 2;

/** The most periods past the window that can steer a plan. */
export const longestLookahead = ({ horizon }: Plant): number => horizon.lookahead ?? USUAL_LOOKAHEAD;

/**
 * A window's end tempts the solver to release workers and to skip purchases that pay later. Unless the plant
 * says otherwise, extra periods counter that once it is rolling and its forecast reaches the window's end.
 * The first plan is thus that of the file alone.
 */
export function lookaheadOf(state: PlantState): number {
  const { plant, period } = state;
  const goesOn = period > 1 && forecastEnd(state) >= period + plant.horizon.window - 1;
  return plant.horizon.lookahead ?? (goesOn ? longestLookahead(plant) : 0);
}

/**
 * Past the window, a period without a forecast is taken to be like the window's mean. A forecast that ends
 * inside the window says that the work ends, and is left alone.
 */
export function extendForecast(problem: Problem, { plant, period, parts, products }: PlantState): void {
  if (problem.lookahead === 0) return;
  const window = problem.periods - problem.lookahead;
  const extend = (values: number[], fromFile: Series, tallies: ByPeriod<Tally>): void => {
    if (lastGiven(fromFile, tallies) < period + window - 1) return;
    const [mean, lastInFile] = [Math.round(sum(values.slice(0, window)) / window), lastGiven(fromFile, {})];
    for (let t = window; t < values.length; t++) {
      // Early orders are part of what is to come, and not all of it.
      if (period + t > lastInFile && tallies[period + t]?.set === undefined)
        values[t] = Math.max(values[t], mean);
    }
  };
  for (const [p, { demand }] of problem.parts.entries())
    extend(demand, plant.parts[p].demand, parts[p].demand);
  for (const [j, { arrivals }] of problem.products.entries())
    extend(arrivals, plant.products[j].arrivals, products[j].expected);
}
