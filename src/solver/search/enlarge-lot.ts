import { TUNING } from '../tuning.js';
import { addCount } from './changes/counts.js';
import { movable, shiftUnits } from './changes/lots.js';
import { copyRoute, setRoute } from './changes/routes.js';
import { type Draft, EPSILON } from './draft.js';
import { disassembleFor } from './moves/disassembly.js';
import { freeHours, materialRoom, roomIn } from './moves/room.js';
import type { Tables } from './tables.js';

/** Adds up to `wanted` to a lot, with the material, machines and workers that takes. Returns how many it added. */
export function enlargeLot(draft: Draft, lot: number, t: number, wanted: number): number {
  const { tables } = draft;
  const { periods, firstOperation } = tables;
  const at = lot * periods + t;
  const before = draft.quantity[at];
  const units = Math.min(wanted, movable(draft, lot, periods, lot, t));
  if (units <= 0) return 0;
  const mark = draft.mark();
  shiftUnits(draft, lot, periods, lot, t, units);
  if (tables.isRemanufactured(lot)) supplyMaterial(draft, tables.partOf[lot], t);
  const lacking = Math.min(units, materialLacking(draft, lot, t));
  if (lacking > 0) shiftUnits(draft, lot, t, lot, periods, lacking);
  if (lacking < units) {
    const hasRoute = before > 0 || (isVast(tables) && copyLastRoute(draft, lot, t));
    if (!hasRoute) gatherInBestCell(draft, lot, t);
    for (let operation = firstOperation[lot]; operation < firstOperation[lot + 1]; operation++) {
      if (!hasRoute || !fitsRegularHours(draft, operation, t)) routeAndStaff(draft, operation, t);
    }
    cutToFit(draft, lot, t, before);
  }
  if (draft.quantity[at] <= before) draft.undo(mark);
  return draft.quantity[at] - before;
}

/** Cuts a lot back to its hours and material, but not below `least`. */
export function cutToFit(draft: Draft, lot: number, t: number, least: number): void {
  const { periods, minQuantity } = draft.tables;
  const at = lot * periods + t;
  const floor = Math.max(least, minQuantity[at]);
  // Two operations of one lot may share a worker, so the cut is found in steps.
  while (draft.quantity[at] > floor && roomIn(draft, lot, t) < 0) {
    const step = Math.ceil(-roomIn(draft, lot, t) / 4);
    shiftUnits(draft, lot, t, lot, periods, Math.min(step, draft.quantity[at] - floor));
  }
}

/** A lot may also have taken parts that were kept for a later period. */
function materialLacking(draft: Draft, lot: number, t: number): number {
  const { tables } = draft;
  const last = tables.keeps[tables.partOf[lot]] === 1 ? tables.periods - 1 : t;
  let lacking = 0;
  for (let u = t; u <= last; u++) lacking += Math.max(0, -materialRoom(draft, lot, u));
  return lacking;
}

/** Disassembles what a part lacks in a period and, where it can be kept, in later ones. */
export function supplyMaterial(draft: Draft, part: number, t: number): void {
  const { periods, keeps } = draft.tables;
  for (let u = t; u < (keeps[part] === 1 ? periods : t + 1); u++) {
    while (draft.unrecovered[part * periods + u] > EPSILON) {
      const link = cheapestOrigin(draft, part, u, draft.unrecovered[part * periods + u]);
      if (link >= 0) disassembleFor(draft, part, u, link);
      else break;
    }
  }
}

/** The link in `origins` to the product that gives a part's units cheapest, or -1 if none can be had. */
function cheapestOrigin(
  { tables, coreSupply, disassemble, productCost }: Draft,
  part: number,
  t: number,
  lacking: number,
): number {
  const { periods, origins } = tables;
  // An index that shares an array literal with a fraction becomes one in V8, and slows every function that it reaches.
  let least = Infinity;
  let best = -1;
  for (let link = origins.start[part]; link < origins.start[part + 1]; link++) {
    const product = origins.target[link];
    const supply = coreSupply[product];
    const offset = product * periods;
    const wanted = Math.ceil((lacking - EPSILON) / origins.amount[link]);
    const units = supply.linear ? wanted : Math.min(wanted, supply.spare(disassemble, offset, t));
    if (units <= 0) continue;
    const cost = supply.costOfMore(disassemble, offset, t, units, productCost[product]);
    const unitCost = cost / Math.min(lacking, units * origins.amount[link]);
    if (unitCost >= least) continue;
    least = unitCost;
    best = link;
  }
  return best;
}

/** Whether a plant is so large that its first plan takes the first choices that work. */
export const isVast = ({ operations, periods }: Tables): boolean =>
  operations * periods > TUNING.repair.vastRoutes;

function fitsRegularHours(draft: Draft, operation: number, t: number): boolean {
  const { periods, machineOf, options } = draft.tables;
  const cell = draft.cell[operation * periods + t] | 0;
  const worker = options.target[draft.option[operation * periods + t] | 0];
  return (
    Math.min(
      freeHours(draft, cell, machineOf[operation], t, false),
      freeHours(draft, cell, worker, t, false),
    ) >= 0
  );
}

function copyLastRoute(draft: Draft, lot: number, t: number): boolean {
  const { periods } = draft.tables;
  let last = t - 1;
  while (last >= 0 && draft.quantity[lot * periods + last] === 0) last--;
  if (last >= 0) copyRoute(draft, lot, last, lot, t);
  return last >= 0;
}

/** Starts a new lot's operations in the cell that has most of its machines, or had them the period before. */
function gatherInBestCell(draft: Draft, lot: number, t: number): void {
  const { tables } = draft;
  const [first, end] = [tables.firstOperation[lot], tables.firstOperation[lot + 1]];
  let most = -Infinity;
  let best = 0;
  for (let cell = 0; cell < tables.cells && first < end; cell++) {
    let score = -draft.groupTotal[cell * tables.periods + t] / (tables.groupMax[cell] + 1);
    for (let operation = first; operation < end; operation++) {
      const slot = tables.slot(cell, tables.machineOf[operation], t);
      if (draft.count[slot] > 0 || (t > 0 && draft.count[slot - 1] > 0)) score++;
    }
    if (score <= most) continue;
    most = score;
    best = cell;
  }
  for (let operation = first; operation < end; operation++) {
    setRoute(draft, operation, t, draft.option[operation * tables.periods + t] | 0, best);
  }
}

/**
 * Gives an operation the route that costs least once its cell has the machines and workers for it. In a
 * large plant it tries the operation's own cell, and a few others only until one has room.
 */
function routeAndStaff(draft: Draft, operation: number, t: number): void {
  const { tables } = draft;
  const { options, cells } = tables;
  const machine = tables.machineOf[operation];
  const take = (option: number, cell: number): boolean => {
    setRoute(draft, operation, t, option, cell);
    const hasMachine = staff(draft, cell, machine, t);
    return staff(draft, cell, options.target[option], t) && hasMachine;
  };
  const own = draft.cell[operation * tables.periods + t] | 0;
  const few = cells <= TUNING.repair.fewCells && !isVast(tables);
  let least = Infinity;
  let [bestOption, bestCell, fits, tried] = [options.start[operation], own, false, 0];
  for (let step = 0; step < cells && (few || tried < (fits ? 1 : TUNING.repair.fewCells)); step++) {
    const cell = (own + step) % cells;
    const hasHours = draft.overload[tables.slot(cell, machine, t)] < 0;
    const hasSpace = draft.groupTotal[cell * tables.periods + t] < tables.groupMax[cell];
    if (!few && step > 0 && !hasHours && !hasSpace) continue;
    tried++;
    for (let option = options.start[operation]; option < options.start[operation + 1]; option++) {
      const mark = draft.mark();
      fits = take(option, cell) || fits;
      const cost = draft.energy + options.amount[option] * EPSILON;
      draft.undo(mark);
      if (cost >= least) continue;
      least = cost;
      bestOption = option;
      bestCell = cell;
    }
  }
  take(bestOption, bestCell);
}

/** Adds what a slot's load needs, as far as the rules allow. Returns whether that was enough. */
function staff(draft: Draft, cell: number, type: number, t: number): boolean {
  const { tables } = draft;
  const slot = tables.slot(cell, type, t);
  if (draft.overload[slot] <= EPSILON) return true;
  const at = type * tables.periods + t;
  const group = tables.group(cell, type);
  const added = Math.min(
    tables.hours[at] > 0 ? Math.ceil((draft.overload[slot] - EPSILON) / tables.hours[at]) : 0,
    tables.supply[at] - draft.total[at],
    tables.maxCount[slot] - draft.count[slot],
    tables.groupMax[group] - draft.groupTotal[group * tables.periods + t],
  );
  if (added <= 0) return false;
  const mark = draft.mark();
  addCount(draft, cell, type, t, added);
  if (draft.broken) draft.undo(mark);
  return draft.overload[slot] <= EPSILON;
}
