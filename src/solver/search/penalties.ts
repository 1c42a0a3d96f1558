import { type Draft, EPSILON } from './draft.js';
import { pricesOf } from './prices.js';
import { floorsAt, idleRefundAt, ratesAt, unmetCeilingAt } from './schedule.js';

/** `gentle` penalties let the search pass through overloads. With `prohibitive` ones, no gain outweighs one. */
export function resetPenalties(draft: Draft, level: 'gentle' | 'prohibitive'): void {
  const { penalties, tables } = draft;
  const prices = pricesOf(draft);
  const gentle = level === 'gentle';
  const perUnit = 4 * tables.periods * prices.prohibitive;
  penalties.unmet = gentle ? prices.unmet : prices.prohibitive;
  penalties.unrecovered.fill(gentle ? 0 : perUnit);
  penalties.overload.fill(gentle ? 0 : perUnit / prices.shortestOperation);
  penalties.idleValue.fill(0);
  penalties.departure = 0;
  for (let type = 0; type < tables.types; type++) {
    penalties.overloadStep[type] = gentle ? 0.006 * prices.hours[type] : prices.shortestOperation;
    penalties.curvature[type] = gentle ? 0.2 / prices.hours[type] : 0;
    penalties.absenceStep[type] = gentle ? 0.65 * prices.hours[type] : prices.shortestOperation;
  }
}

/**
 * Raises the penalty of each rule that is broken now and lowers the others, so that each hovers near what its
 * rule is worth.
 */
export function adaptPenalties(draft: Draft, tooShort: boolean, progress: number, epochs: number): void {
  const { penalties, tables } = draft;
  const { periods, types } = tables;
  const prices = pricesOf(draft);
  const [floors, rates] = [floorsAt(progress), ratesAt(progress)];
  const [rise, fall] = [rates.rise ** epochs, rates.fall ** epochs];
  const ceiling = 100 * periods * prices.prohibitive;
  for (let slot = 0; slot < penalties.overload.length; slot++) {
    const type = ((slot / periods) | 0) % types;
    const floor = prices.hour[type] * (type < tables.machines ? floors.machine : floors.worker);
    const adapted = penalties.overload[slot] * (draft.overload[slot] > EPSILON ? rise : fall);
    penalties.overload[slot] = Math.max(floor, Math.min(adapted, ceiling / prices.shortestOperation));
  }
  for (let at = 0; at < penalties.unrecovered.length; at++) {
    const floor = floors.part * prices.recovered[(at / periods) | 0];
    const adapted = penalties.unrecovered[at] * (draft.unrecovered[at] > EPSILON ? rise : fall);
    penalties.unrecovered[at] = Math.max(floor, Math.min(adapted, ceiling));
  }
  for (let type = 0; type < types; type++)
    penalties.idleValue[type] = idleRefundAt(progress) * prices.wage[type];
  // It rises more slowly than the others, so that a plant that is short ends with a backlog and no overload.
  const unmet = penalties.unmet * (tooShort ? Math.sqrt(rise) : fall);
  penalties.unmet = Math.max(
    prices.unmet,
    Math.min(unmet, unmetCeilingAt(progress, prices.unmet, prices.prohibitive)),
  );
}
