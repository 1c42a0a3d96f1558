import { sum } from '../../model/lists.js';
import { type Draft, EPSILON } from './draft.js';
import { TUNE } from './tune.js';

/** What an hour, a recovered part and a finished part are roughly worth in this plant. */
interface Prices {
  hour: Float64Array;
  wage: Float64Array;
  hours: Float64Array;
  recovered: Float64Array;
  finished: number;
  /** More than it can cost to make one more unit of anything. */
  prohibitive: number;
  shortestOperation: number;
}

const known = new WeakMap<Draft, Prices>();

const mean = (values: Float64Array): number =>
  values.reduce((total, value) => total + value, 0) / Math.max(1, values.length);
const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, value), 0);

function pricesOf(draft: Draft): Prices {
  const cached = known.get(draft);
  if (cached) return cached;
  const { tables, sourcing } = draft;
  const { periods, types, machines, options, sources, problem } = tables;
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
    const once = ofType(tables.addCost, type) + (type < machines ? tables.purchaseCost[type] : 0);
    return Math.max(least, wage[type] + once / Math.min(periods, 4) / perPeriod);
  });
  const recovered = Float64Array.from({ length: tables.parts }, (_, part) => {
    let cheapest = Infinity;
    for (let link = sources.start[part]; link < sources.start[part + 1]; link++) {
      const { unitCost, setupCost } = sourcing[sources.target[link]];
      cheapest = Math.min(cheapest, mean(unitCost) / sources.amount[link] + mean(setupCost) / lot);
    }
    return Math.max(least * operationHours, cheapest < Infinity ? cheapest : 0);
  });
  const steps = Math.max(1, tables.operations / tables.parts);
  const finished =
    largest(tables.productionCost) + largest(recovered) + 2 * steps * operationHours * largest(hour);
  const newcomer =
    periods * (largest(tables.salary) + problem.changeCost) +
    largest(tables.addCost) +
    largest(tables.dropCost);
  const product = sourcing.reduce(
    (most, { unitCost, setupCost }) => Math.max(most, largest(unitCost) + largest(setupCost)),
    0,
  );
  const displaced =
    periods * (largest(tables.shortageCost) + largest(tables.holdingCost)) + largest(tables.intercellCost);
  const prohibitive =
    10 * (finished + product + lot * displaced + steps * (2 * newcomer + largest(tables.purchaseCost)));
  const shortestOperation = options.amount.reduce(
    (shortest, value) => (value > 0 ? Math.min(shortest, value) : shortest),
    1,
  );
  const prices = { hour, wage, hours, recovered, finished, prohibitive, shortestOperation };
  known.set(draft, prices);
  return prices;
}

/** `gentle` penalties let the search pass through overloads. With `prohibitive` ones, no gain outweighs one. */
export function resetPenalties(draft: Draft, level: 'gentle' | 'prohibitive'): void {
  const { penalties, tables } = draft;
  const prices = pricesOf(draft);
  const gentle = level === 'gentle';
  const perUnit = 4 * tables.periods * prices.prohibitive;
  penalties.unmet = gentle ? 3 * prices.finished : prices.prohibitive;
  penalties.unrecovered.fill(gentle ? 0 : perUnit);
  penalties.overload.fill(gentle ? 0 : perUnit / prices.shortestOperation);
  penalties.idleValue.fill(0);
  for (let type = 0; type < tables.types; type++) {
    penalties.overloadStep[type] = gentle ? TUNE.step * prices.hours[type] : prices.shortestOperation;
    penalties.curvature[type] = gentle ? TUNE.curve / prices.hours[type] : 0;
    penalties.absenceStep[type] = gentle ? TUNE.absent * prices.hours[type] : prices.shortestOperation;
  }
}

/**
 * Raises the penalty of each rule that is broken now and lowers the others, so that each hovers near what its
 * rule is worth. As `progress` goes from 0 to 1, the floor under them rises and they stop falling.
 */
export function adaptPenalties(draft: Draft, tooShort: boolean, progress: number, steps: number): void {
  const { penalties, tables } = draft;
  const { periods, types } = tables;
  const prices = pricesOf(draft);
  const closing = progress > 1 - TUNE.close;
  const rise = (1 + (closing ? TUNE.cup : TUNE.up)) ** steps;
  const fall = closing ? 1 : (1 - TUNE.dn) ** steps;
  const hourFloor = TUNE.w0 * (TUNE.w1 / TUNE.w0) ** progress;
  const machineFloor = TUNE.k0 * (TUNE.k1 / TUNE.k0) ** progress;
  const partFloor = TUNE.m0 * (TUNE.m1 / TUNE.m0) ** progress;
  const ceiling = 100 * periods * prices.prohibitive;
  for (let slot = 0; slot < penalties.overload.length; slot++) {
    const type = ((slot / periods) | 0) % types;
    const floor = prices.hour[type] * (type < tables.machines ? machineFloor : hourFloor);
    const adapted = penalties.overload[slot] * (draft.overload[slot] > EPSILON ? rise : fall);
    penalties.overload[slot] = Math.max(floor, Math.min(adapted, ceiling / prices.shortestOperation));
  }
  for (let at = 0; at < penalties.unrecovered.length; at++) {
    const adapted = penalties.unrecovered[at] * (draft.unrecovered[at] > EPSILON ? rise : fall);
    penalties.unrecovered[at] = Math.max(
      partFloor * prices.recovered[(at / periods) | 0],
      Math.min(adapted, ceiling),
    );
  }
  for (let type = 0; type < types; type++)
    penalties.idleValue[type] =
      Math.min(1, TUNE.idle) * Math.max(0, 1 - (progress / 0.9) ** TUNE.ipow) * prices.wage[type];
  const unmet = penalties.unmet * (tooShort ? Math.sqrt(rise) : fall);
  penalties.unmet = Math.max(
    3 * prices.finished,
    Math.min(
      unmet,
      3 * prices.finished * (prices.prohibitive / (3 * prices.finished)) ** (progress ** TUNE.ucap),
    ),
  );
}
