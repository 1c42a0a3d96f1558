import { sum } from '../../model/lists.js';
import { along, TUNING } from '../tuning.js';
import type { Draft } from './draft.js';
import { recount } from './recount.js';

/** What an hour, a recovered part and a finished part are roughly worth in this plant. */
export interface Estimates {
  /** By type: an hour with its share of hiring or buying, an hour's wage alone, and the hours in a period. */
  hour: Float64Array;
  wage: Float64Array;
  hours: Float64Array;
  recovered: Float64Array;
  /** A gentle price for a unit of demand that must be met. */
  unmet: number;
  /** More than it can cost to make one more unit of anything. */
  prohibitive: number;
  shortestOperation: number;
  /** A part's mean demand in a period. */
  lot: number;
}

const known = new WeakMap<Draft, Estimates>();

const mean = (values: Float64Array): number =>
  values.reduce((total, value) => total + value, 0) / Math.max(1, values.length);
const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, value), 0);

/** What a typical lot of this valid draft costs. Where travel is all there is to save, many of its trips. */
export function typicalLotCost(draft: Draft): number {
  const { periods, partOf, intercellCost, cells } = draft.tables;
  const { steerable } = recount(draft);
  let [lots, oneTripEach, travel] = [0, 0, 0];
  for (const [at, units] of draft.quantity.entries()) {
    const trip = units * intercellCost[partOf[(at / periods) | 0]];
    if (units > 0) lots++;
    oneTripEach += trip;
    travel += trip * (draft.visits[at] - 1);
  }
  const trips = cells > 1 ? along(TUNING.leastTrips, steerable > 0 ? (travel / steerable) ** 2 : 1) : 0;
  return Math.max(steerable, trips * oneTripEach) / Math.max(1, lots) || 1;
}

export function estimatesOf(draft: Draft): Estimates {
  const cached = known.get(draft);
  if (cached) return cached;
  const { tables, coreSupply } = draft;
  const { periods, types, machines, options, origins, problem } = tables;
  const ofType = (table: Float64Array, type: number): number =>
    mean(table.subarray(type * periods, (type + 1) * periods));
  const operationHours = mean(options.amount) || 1;
  const lot = Math.max(
    1,
    sum(problem.parts.map((part) => sum(part.demand.slice(0, periods)))) / (tables.parts * periods),
  );
  // Where capacity is free, an hour is still worth the travel or stock that it saves.
  const least = (0.25 * (mean(tables.intercellCost) + mean(tables.holdingCost)) || 1e-3) / operationHours;
  const hours = Float64Array.from(
    { length: types },
    (_, type) => ofType(tables.hours, type) || lot * operationHours,
  );
  const wage = hours.map((perPeriod, type) => ofType(tables.salary, type) / perPeriod);
  const hour = hours.map((perPeriod, type) => {
    const once =
      ofType(tables.addCost, type) +
      ofType(tables.totalChangeCost, type) +
      (type < machines ? tables.purchaseCost[type] : 0);
    return Math.max(
      least,
      wage[type] +
        once /
          Math.min(periods, Math.max(TUNING.payback.periods, TUNING.payback.share * periods)) /
          perPeriod,
    );
  });
  const recovered = Float64Array.from({ length: tables.parts }, (_, part) => {
    let cheapest = Infinity;
    for (let link = origins.start[part]; link < origins.start[part + 1]; link++) {
      const { unitCost, setupCost } = coreSupply[origins.target[link]];
      cheapest = Math.min(cheapest, mean(unitCost) / origins.amount[link] + mean(setupCost) / lot);
    }
    return Math.max(least * operationHours, cheapest < Infinity ? cheapest : 0);
  });
  const steps = Math.max(1, tables.operations / tables.lots);
  const finished = largest(tables.unitCost) + largest(recovered) + 2 * steps * operationHours * largest(hour);
  const newcomer =
    periods * (largest(tables.salary) + problem.changeCost) +
    2 * largest(tables.totalChangeCost) +
    largest(tables.addCost) +
    largest(tables.dropCost);
  const product = coreSupply.reduce(
    (most, { unitCost, setupCost }) => Math.max(most, largest(unitCost) + largest(setupCost)),
    0,
  );
  const displaced =
    periods *
      (largest(tables.shortageCost) +
        largest(tables.holdingCost) +
        largest(tables.keepCost) +
        largest(tables.stockTargets.cost)) +
    largest(tables.intercellCost);
  const longest = largest(options.amount) + largest(tables.setupHours);
  const premiums = 2 * longest * (largest(tables.overtimeCost) + largest(tables.freeShares.cost));
  const prohibitive =
    10 *
    (finished +
      product +
      largest(tables.setupCost) +
      lot * displaced +
      steps * (2 * newcomer + premiums + largest(tables.purchaseCost)));
  const shortestOperation = options.amount.reduce(
    (shortest, value) => (value > 0 ? Math.min(shortest, value) : shortest),
    1,
  );
  const estimates = {
    hour,
    wage,
    hours,
    recovered,
    unmet: 3 * finished,
    prohibitive,
    shortestOperation,
    lot,
  };
  known.set(draft, estimates);
  return estimates;
}
