import { forecastOf } from '../horizon/forecast.js';
import { outagesOf } from '../horizon/outages.js';
import { initialState, WORKER_TERMS } from '../horizon/state.js';
import { conflictsOf } from '../model/conflicts.js';
import { lookup } from '../model/ids.js';
import type { Problem } from '../model/problem.js';
import type { Closing } from './rolling.js';

/**
 * All the closed periods as one window, with the demand, returns, workforce and breakdowns that they turned
 * out to have. Undefined where the master data changed on the way, which one window cannot express.
 */
export function hindsightOf(closings: readonly Closing[]): Problem | undefined {
  const { plant, definition } = closings[0].before;
  if (closings.some(({ before }) => before.definition !== definition)) return undefined;
  const problem = forecastOf(initialState(plant), closings.length);
  problem.changeCost = 0;

  for (const [t, { before, booked }] of closings.entries()) {
    const offset = booked.period - before.period;
    const known = forecastOf(before, offset + 1);
    for (const part of problem.parts) part.demand[t] = lookup(booked.demand, part.id) ?? 0;
    for (const product of problem.products) product.arrivals[t] = lookup(booked.arrivals, product.id) ?? 0;
    for (const [w, worker] of problem.workers.entries()) {
      for (const term of WORKER_TERMS) worker[term][t] = known.workers[w][term][offset];
    }
    for (const outage of outagesOf(before, known))
      if (outage.t === offset) problem.outages.push({ ...outage, t });
  }
  return conflictsOf(problem).length === 0 ? problem : { ...problem, outages: [] };
}
