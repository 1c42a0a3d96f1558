import { sum } from '../model/lists.js';
import type { Problem } from '../model/problem.js';
import { forecastEnd, lastGiven } from './forecast.js';
import type { PlantState } from './state.js';

/** How many periods past the window steer the plan. */
export function lookaheadOf(state: PlantState): number {
  return state.plant.horizon.lookahead ?? 0;
}

/**
 * Where the forecast runs out past the window, the plant is taken to go on at the window's mean. A forecast
 * that ends inside the window says that the work ends, and is left alone.
 */
export function extendForecast(problem: Problem, state: PlantState): void {
  const window = problem.periods - problem.lookahead;
  if (problem.lookahead === 0 || forecastEnd(state) < state.period + window - 1) return;
  const extend = (values: number[], last: number): void => {
    const known = last - state.period + 1;
    if (known >= window)
      values.fill(Math.round(sum(values.slice(0, window)) / window), Math.min(known, values.length));
  };
  for (const [p, { demand }] of problem.parts.entries())
    extend(demand, lastGiven(state.plant.parts[p].demand, state.parts[p].demand));
  for (const [j, { arrivals }] of problem.products.entries())
    extend(arrivals, lastGiven(state.plant.products[j].arrivals, state.products[j].expected));
}
