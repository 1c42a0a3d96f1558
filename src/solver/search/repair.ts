import { TUNING } from '../tuning.js';
import { movable, shiftUnits } from './changes/lots.js';
import { type Draft, EPSILON } from './draft.js';
import { cutToFit, enlargeLot, isVast } from './enlarge-lot.js';
import { trim } from './moves/disassembly.js';
import { shiftIfBetter } from './moves/lots.js';
import { refit } from './moves/refit.js';
import { roomIn, shiftable } from './moves/room.js';
import { forbidViolations } from './penalties.js';
import { type Evaluation, recount } from './recount.js';

const MOST_PASSES = 5;

/**
 * Turns any draft into a valid plan: it cuts lots back to the hours and material at hand, then makes up what is
 * missing at the least cost that it can see. From an empty draft, this constructs the first plan. Once `isLate`,
 * it makes up no more.
 */
export function repair(draft: Draft, { toTargets = false, isLate = (): boolean => false } = {}): Evaluation {
  const { periods, parts, products, cells, types, stockTargets } = draft.tables;
  forbidViolations(draft);
  cutUntilValid(draft);
  for (let part = 0; part < parts; part++) dropSurplus(draft, part);
  makeFirmLots(draft);
  for (let t = 0; t < periods; t++) {
    for (let part = 0; part < parts; part++)
      if (draft.stock[part * periods + t] < 0 && !isLate()) makeUp(draft, part, t, 0);
    for (let part = 0; toTargets && part < parts && !isLate(); part++)
      makeUp(draft, part, t, Math.ceil(stockTargets.highest[part * periods + t]));
    for (let product = 0; product < products; product++) trim(draft, product, t);
    draft.commit();
  }
  for (let row = 0; row < cells * types; row++) {
    const mark = draft.mark();
    refit(draft, (row / types) | 0, row % types);
    if (draft.overload.subarray(row * periods, (row + 1) * periods).some((hours) => hours > EPSILON))
      draft.undo(mark);
    draft.commit();
  }
  return cutUntilValid(draft);
}

/** Joins split lots where that costs nothing, since each is one more to handle. The draft must be valid. */
export function joinLots(draft: Draft): void {
  const { tables, quantity } = draft;
  const { periods, lotsOfPart, methodOf } = tables;
  forbidViolations(draft);
  for (let lot = 0; lot < tables.lots; lot++) {
    const part = tables.partOf[lot];
    for (const other of lotsOfPart.target.subarray(lotsOfPart.start[part], lotsOfPart.start[part + 1])) {
      for (let t = 0; other !== lot && methodOf[other] === methodOf[lot] && t < periods; t++) {
        const units = quantity[lot * periods + t];
        if (units === 0 || quantity[other * periods + t] === 0 || movable(draft, lot, t, other, t) < units)
          continue;
        shiftUnits(draft, lot, t, other, t, units);
        if (draft.energy > EPSILON || roomIn(draft, other, t) < 0) draft.undo(0);
        draft.commit();
      }
    }
  }
}

/** With very large numbers, a recount can find an overload that the running sums had rounded away. */
function cutUntilValid(draft: Draft): Evaluation {
  const { periods, lots } = draft.tables;
  let evaluation = recount(draft);
  for (let pass = 0; pass < MOST_PASSES && evaluation.violations > 0; pass++) {
    for (let t = 0; t < periods; t++) {
      for (let lot = 0; lot < lots; lot++) cutToFit(draft, lot, t, 0);
      draft.commit();
    }
    evaluation = recount(draft);
  }
  return evaluation;
}

/** Stock beyond any target at the window's end was made for nothing, as when an order is cancelled. */
function dropSurplus(draft: Draft, part: number): void {
  const { periods, lotsOfPart, stockTargets } = draft.tables;
  const last = (part + 1) * periods - 1;
  const wanted = Math.max(0, Math.ceil(stockTargets.highest[last]));
  for (let t = periods - 1; t >= 0 && draft.stock[last] > wanted; t--) {
    for (let link = lotsOfPart.start[part + 1] - 1; link >= lotsOfPart.start[part]; link--) {
      const lot = lotsOfPart.target[link];
      const units = Math.min(draft.stock[last] - wanted, shiftable(draft, lot, t, lot, periods));
      if (units > 0) shiftIfBetter(draft, lot, t, lot, periods, units);
    }
  }
  draft.commit();
}

function makeFirmLots(draft: Draft): void {
  const { periods, lots, methodOf, firm } = draft.tables;
  for (let t = 0; t < periods; t++) {
    for (let lot = 0; lot < lots; lot++) {
      const at = methodOf[lot] * periods + t;
      if (draft.made[at] < firm[at]) enlargeLot(draft, lot, t, firm[at] - draft.made[at]);
    }
    draft.commit();
  }
}

/** Raises a part's closing stock to a level, each time by the lot and period that gain most for each unit. */
function makeUp(draft: Draft, part: number, t: number, level: number): void {
  const { periods, lotsOfPart } = draft.tables;
  const hasty = isVast(draft.tables);
  const lookBack = TUNING.repair.lookBack[hasty ? 'vast' : 'usual'];
  const at = part * periods + t;
  for (let rounds = 0; rounds < lookBack + lotsOfPart.size(part) && draft.stock[at] < level; rounds++) {
    const missing = level - draft.stock[at];
    const looksBack = !hasty && draft.made[at] > 0;
    let least = 0;
    let [bestLot, bestPeriod, enough] = [-1, -1, false];
    for (let when = t; when >= 0 && when >= t - lookBack && !enough; when--) {
      let triedEmpty = false;
      for (let link = lotsOfPart.start[part]; link < lotsOfPart.start[part + 1]; link++) {
        const lot = lotsOfPart.target[link];
        const isEmptySplit = draft.tables.isRemanufactured(lot) && draft.quantity[lot * periods + when] === 0;
        if (isEmptySplit && triedEmpty) continue;
        triedEmpty ||= isEmptySplit;
        const added = enlargeLot(draft, lot, when, missing);
        enough ||= added === missing && (!looksBack || when < t - 1);
        const isBest = added > 0 && draft.energy / added < least;
        if (isBest) {
          least = draft.energy / added;
          [bestLot, bestPeriod] = [lot, when];
        }
        // The last one to be tried need not be made again.
        if (isBest && enough && link + 1 === lotsOfPart.start[part + 1]) return draft.commit();
        draft.undo(0);
        draft.commit();
      }
      enough ||= level > 0;
    }
    if (bestLot < 0) break;
    enlargeLot(draft, bestLot, bestPeriod, missing);
    draft.commit();
  }
}
