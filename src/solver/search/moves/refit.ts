import { PLANT_LIMITS } from '../../../model/plant-limits.js';
import { addCount, countCost, transitionCost } from '../changes/counts.js';
import { hoursCost } from '../changes/hours.js';
import { type Draft, EPSILON } from '../draft.js';

/** How far one refit may take a count from where it stands. */
const REACH = 2;
const WIDTH = 2 * REACH + 1;
const MOST_PERIODS = 2 * PLANT_LIMITS.window;

// Scratch space, shared by every call on this thread.
const lowest = new Float64Array(MOST_PERIODS);
const choices = new Int32Array(MOST_PERIODS);
const cheapest = new Float64Array(MOST_PERIODS * WIDTH);
const cameFrom = new Uint8Array(MOST_PERIODS * WIDTH);
const chosen = new Float64Array(MOST_PERIODS);

/** Sets a cell's counts of one type, over all periods, to the cheapest for its load. Never harms. */
export function refit(draft: Draft, cell: number, type: number): void {
  const { tables } = draft;
  const { periods } = tables;
  const first = tables.slot(cell, type, 0);
  let isOverloaded = false;
  let peak = tables.opening[cell * tables.types + type];
  for (let slot = first; slot < first + periods; slot++) {
    isOverloaded ||= draft.overload[slot] > EPSILON;
    peak = Math.max(peak, draft.count[slot], draft.standing.count[slot], tables.published[slot]);
  }
  if (peak <= 0 && !isOverloaded) return;
  let least = Infinity;
  if (type >= tables.machines) {
    least = planRow(draft, cell, type, peak, Infinity, least);
  } else {
    // A purchase serves all later periods, so each fleet size near the present one is planned on its own.
    const bought = draft.bought[type];
    const mayBuy = (isOverloaded || tables.hasPremium[type] === 1) && isFleetInUse(draft, type);
    for (let purchases = Math.max(0, bought - 1); purchases <= bought + (mayBuy ? 1 : 0); purchases++) {
      const price = purchases * tables.purchaseCost[type];
      if (price < least)
        least = Math.min(least, price + planRow(draft, cell, type, peak, purchases, least - price));
    }
  }
  if (least === Infinity) return;
  const before = draft.energy;
  const mark = draft.mark();
  for (let t = 0; t < periods; t++) {
    if (chosen[t] !== draft.count[first + t])
      addCount(draft, cell, type, t, chosen[t] - draft.count[first + t]);
  }
  if (draft.broken || draft.energy > before) draft.undo(mark);
}

function isFleetInUse({ tables: { periods, paidFleet }, total, bought }: Draft, machine: number): boolean {
  for (let at = machine * periods; at < (machine + 1) * periods; at++)
    if (total[at] >= paidFleet[at] + bought[machine]) return true;
  return false;
}

/** The cost of a change in one cell's count, where the type's count in the others changes by `elsewhere`. */
function stepCost(draft: Draft, typePeriod: number, change: number, elsewhere: number): number {
  return (
    transitionCost(draft, typePeriod, change) +
    draft.tables.totalChangeCost[typePeriod] * Math.abs(change + elsewhere)
  );
}

/** A shortest path through the counts by period. It is kept in `chosen` if its cost is below `toBeat`. */
function planRow(
  draft: Draft,
  cell: number,
  type: number,
  peak: number,
  purchases: number,
  toBeat: number,
): number {
  const { tables } = draft;
  const { periods } = tables;
  const group = tables.group(cell, type);
  const opening = tables.opening[cell * tables.types + type];
  for (let t = 0; t < periods; t++) {
    const slot = tables.slot(cell, type, t);
    const at = type * periods + t;
    const now = draft.count[slot];
    const hours = tables.hours[at];
    const overload = draft.overload[slot];
    const inGroup = draft.groupTotal[group * periods + t];
    const supply =
      type < tables.machines
        ? Math.min(tables.supply[at], tables.paidFleet[at] + purchases)
        : tables.supply[at];
    const spare = Math.min(REACH, supply - draft.total[at], tables.groupMax[group] - inGroup);
    // Far more than the load needs, or far fewer, is never the cheapest.
    const needed = hours > 0 ? now + Math.ceil(overload / hours) : now;
    const high = Math.min(
      tables.maxCount[slot],
      now + spare,
      Math.max(peak, needed + tables.hasPremium[type]),
    );
    const low = Math.max(
      tables.minCount[slot],
      Math.min(now, needed) - 1 - (hours > 0 ? 0 : REACH),
      now - Math.min(REACH, Math.max(0, inGroup - tables.groupMin[group])),
    );
    if (high < low) return Infinity;
    const risen = draft.total[at] - (t > 0 ? draft.total[at - 1] : tables.openingTotal[type]);
    const elsewhere = risen - now + (t > 0 ? draft.count[slot - 1] : opening);
    lowest[t] = low;
    choices[t] = high - low + 1;
    for (let choice = 0; choice < choices[t]; choice++) {
      const count = low + choice;
      let least = t === 0 ? stepCost(draft, at, count - opening, elsewhere) : Infinity;
      for (let earlier = 0; t > 0 && earlier < choices[t - 1]; earlier++) {
        const cost =
          cheapest[(t - 1) * WIDTH + earlier] +
          stepCost(draft, at, count - lowest[t - 1] - earlier, elsewhere);
        if (cost >= least) continue;
        least = cost;
        cameFrom[t * WIDTH + choice] = earlier;
      }
      const penalty =
        hoursCost(draft, slot, type, overload - (count - now) * hours, count) +
        draft.standing.countCharge(slot, t, count);
      cheapest[t * WIDTH + choice] = least + countCost(draft, slot, at, count) + penalty;
    }
  }
  const last = (periods - 1) * WIDTH;
  let choice = 0;
  for (let other = 1; other < choices[periods - 1]; other++)
    if (cheapest[last + other] < cheapest[last + choice]) choice = other;
  const cost = cheapest[last + choice];
  for (let t = periods - 1; t >= 0 && cost < toBeat; t--) {
    chosen[t] = lowest[t] + choice;
    choice = cameFrom[t * WIDTH + choice];
  }
  return cost;
}
