import { TUNING } from '../../tuning.js';
import { addCount } from '../changes/counts.js';
import { loadCost } from '../changes/hours.js';
import { sharesCell } from '../changes/routes.js';
import { type Draft, EPSILON } from '../draft.js';
import type { Random } from '../random.js';
import { anyPeriod, periodNear } from './choices.js';
import { relieve } from './lots.js';
import { refit } from './refit.js';
import { cellWith, operationOn, routeBest, routeLot } from './routing.js';

/** The periods that a move on the shop covers. V8 would store `first` as a fraction, like a tuning number of that name. */
const run = { start: 0, end: 0 };

/** Rows that lost or gained load in the present move. */
const unloaded = new Set<number>();
const loaded = new Set<number>();

/** Picks a run around period `t`. Machines mostly stay where they are, so their runs are longer. */
function pickRun({ tables, focus }: Draft, random: Random, t: number, long: boolean): void {
  const toEdge = long ? 0.7 : 0.25;
  run.start = random.chance(toEdge) ? focus : t + 1 - random.step(t + 1 - focus);
  run.end = random.chance(toEdge) ? tables.periods : t + random.step(tables.periods - t);
}

/** Picks the run around `t` in which a row's count is no lower: one fewer there saves a hire and a release. */
function pickPeak({ tables, count }: Draft, firstSlot: number, t: number): void {
  const level = count[firstSlot + t];
  for (run.start = t; run.start > 0 && count[firstSlot + run.start - 1] >= level;) run.start--;
  for (run.end = t + 1; run.end < tables.periods && count[firstSlot + run.end] >= level;) run.end++;
}

function noteRows(draft: Draft, lot: number, t: number, rows: Set<number>): void {
  const { firstOperation, periods, types, machineOf, options } = draft.tables;
  for (let operation = firstOperation[lot]; operation < firstOperation[lot + 1]; operation++) {
    const cell = draft.cell[operation * periods + t] | 0;
    rows.add(cell * types + machineOf[operation]);
    rows.add(cell * types + options.target[draft.option[operation * periods + t] | 0]);
  }
}

/** Rows that lost load go first, since they free the machines, workers and space that the others may take. */
function refitNotedRows(draft: Draft): void {
  const { types } = draft.tables;
  for (const row of unloaded) if (!loaded.has(row)) refit(draft, (row / types) | 0, row % types);
  for (const row of loaded) refit(draft, (row / types) | 0, row % types);
  unloaded.clear();
  loaded.clear();
}

/** Eases a row's overloads over the run. It gives up, with false, once the periods so far show that to be in vain. */
function relieveRun(draft: Draft, random: Random, cell: number, type: number, mayGiveUp: boolean): boolean {
  const { tries, hope } = TUNING.relief;
  const first = draft.tables.slot(cell, type, 0);
  let ahead = 0;
  for (let t = run.start; t < run.end; t++) ahead += excessCost(draft, first + t, type);
  const [all, before] = [ahead, draft.energy];
  for (let t = run.start; t < run.end; t++) {
    const slot = first + t;
    if (draft.overload[slot] <= EPSILON) continue;
    ahead -= excessCost(draft, slot, type);
    for (
      let failed = 0, tried = 0;
      failed < tries && tried < 3 * tries && draft.overload[slot] > EPSILON;
      tried++
    ) {
      const energy = draft.energy;
      relieve(draft, random, cell, type, t, failed === 0 ? -1 : periodNear(draft, random, t));
      if (draft.energy >= energy) failed++;
    }
    const eased = Math.min(1, (before - draft.energy) / (all - ahead) + hope);
    if (mayGiveUp && draft.energy - eased * ahead > draft.threshold) return false;
  }
  return true;
}

function excessCost(draft: Draft, slot: number, type: number): number {
  return draft.overload[slot] > EPSILON ? -loadCost(draft, slot, type, -draft.overload[slot]) : 0;
}

export function refitRow(draft: Draft, random: Random): boolean {
  const type = random.below(draft.tables.types);
  const cell = cellWith(draft, random, type, anyPeriod(draft, random));
  refit(draft, cell < 0 || random.chance(0.2) ? random.below(draft.tables.cells) : cell, type);
  return true;
}

/** Takes one machine or worker out of a cell for a run, perhaps for another type or into another cell. */
export function replaceOne(draft: Draft, random: Random): boolean {
  const { tables } = draft;
  const type = random.chance(0.25)
    ? random.below(tables.machines)
    : tables.machines + random.below(tables.types - tables.machines);
  const anchor = anyPeriod(draft, random);
  const cell = cellWith(draft, random, type, anchor);
  if (cell < 0) return false;
  if (random.chance(0.5)) pickPeak(draft, tables.slot(cell, type, 0), anchor);
  else pickRun(draft, random, anchor, type < tables.machines);

  const choice = random.next();
  const otherCell = choice < 0.25 ? random.below(tables.cells) : cell;
  const otherType = choice < 0.25 ? type : choice < 0.7 ? standIn(draft, random, cell, type, anchor) : -1;
  if (otherCell === cell && otherType === type) return false;
  // Where there is no spare one, the newcomer is taken from a cell that gets the one who left.
  const exhausted =
    otherType >= 0 &&
    otherType !== type &&
    draft.total[otherType * tables.periods + anchor] >= tables.supply[otherType * tables.periods + anchor];
  const donor = exhausted ? cellWith(draft, random, otherType, anchor) : -1;
  for (let t = run.start; t < run.end; t++) {
    if (draft.count[tables.slot(cell, type, t)] === 0) continue;
    addCount(draft, cell, type, t, -1);
    if (otherType >= 0) addCount(draft, otherCell, otherType, t, 1);
    if (donor < 0 || draft.count[tables.slot(donor, otherType, t)] === 0) continue;
    addCount(draft, donor, otherType, t, -1);
    addCount(draft, donor, type, t, 1);
  }
  if (draft.broken) return false;
  return (
    relieveRun(draft, random, cell, type, donor < 0) &&
    (donor < 0 || relieveRun(draft, random, donor, otherType, true))
  );
}

/** Another type of the same kind: for a worker, mostly one who can take over some of the work. */
function standIn(draft: Draft, random: Random, cell: number, type: number, t: number): number {
  const { machines, types, options } = draft.tables;
  if (type < machines) return random.below(machines);
  const operation = random.chance(0.9) ? operationOn(draft, random, cell, type, t) : -1;
  if (operation < 0) return machines + random.below(types - machines);
  return options.target[options.start[operation] + random.below(options.size(operation))];
}

/** Moves a part to a cell for a run, perhaps in exchange for another, and fits the shop on both sides to it. */
export function movePart(draft: Draft, random: Random): boolean {
  const { tables } = draft;
  const operation = random.below(tables.operations);
  const machine = tables.machineOf[operation];
  const anchor = anyPeriod(draft, random);
  const cell = random.chance(0.8) ? cellWith(draft, random, machine, anchor) : random.below(tables.cells);
  if (cell < 0) return false;
  const from = draft.cell[operation * tables.periods + anchor] | 0;
  const other =
    from !== cell && random.chance(TUNING.swapShare) ? operationOn(draft, random, cell, machine, anchor) : -1;
  const all = random.chance(0.5);
  pickRun(draft, random, anchor, true);
  for (let t = run.start; t < run.end; t++) {
    sendLot(draft, operation, t, cell, all);
    if (other >= 0) sendLot(draft, other, t, from, all);
  }
  if (loaded.size === 0) return false;
  refitNotedRows(draft);
  return true;
}

function sendLot(draft: Draft, operation: number, t: number, cell: number, all: boolean): void {
  const { periods, lotOf } = draft.tables;
  const lot = lotOf[operation];
  const at = lot * periods + t;
  if (draft.quantity[at] === 0 || (draft.visits[at] === 1 && draft.cell[operation * periods + t] === cell))
    return;
  noteRows(draft, lot, t, unloaded);
  routeLot(draft, lot, t, cell, all);
  noteRows(draft, lot, t, loaded);
}

/** Puts a bought or moved machine in a cell for a run, and draws work to it. A full cell gives up another for it. */
export function addMachine(draft: Draft, random: Random): boolean {
  const { tables } = draft;
  const { periods, users } = tables;
  const operation = random.below(tables.operations);
  const machine = tables.machineOf[operation];
  const anchor = anyPeriod(draft, random);
  const first = tables.firstOperation[tables.lotOf[operation]];
  const sibling = first + random.below(tables.firstOperation[tables.lotOf[operation] + 1] - first);
  const cell = draft.cell[sibling * periods + anchor] | 0;
  const donor = random.chance(0.6) ? cellWith(draft, random, machine, anchor) : -1;
  if (donor === cell) return false;
  pickRun(draft, random, anchor, true);
  const isFull = draft.groupTotal[cell * periods + anchor] >= tables.groupMax[cell];
  const evicted = isFull ? machineIn(draft, random, cell, anchor, machine) : -1;
  const refuge = donor >= 0 || evicted < 0 ? donor : random.below(tables.cells);
  for (let t = run.start; t < run.end; t++) {
    addCount(draft, cell, machine, t, 1);
    if (donor >= 0 && draft.count[tables.slot(donor, machine, t)] > 0) addCount(draft, donor, machine, t, -1);
    if (evicted < 0 || draft.count[tables.slot(cell, evicted, t)] === 0) continue;
    addCount(draft, cell, evicted, t, -1);
    if (refuge !== cell) addCount(draft, refuge, evicted, t, 1);
  }
  if (draft.broken) return false;
  for (let link = users.start[machine]; link < users.start[machine + 1]; link++) {
    const user = users.target[link];
    const lot = tables.lotOf[user];
    for (let t = run.start; t < run.end; t++) {
      const at = user * periods + t;
      if (
        draft.quantity[lot * periods + t] === 0 ||
        draft.cell[at] === cell ||
        !sharesCell(draft, user, t, cell)
      )
        continue;
      const lotHours = draft.quantity[lot * periods + t] * tables.options.amount[draft.option[at] | 0];
      if (draft.overload[tables.slot(cell, machine, t)] + lotHours / 2 > 0) continue;
      noteRows(draft, lot, t, unloaded);
      routeBest(draft, user, t, cell);
      noteRows(draft, lot, t, loaded);
    }
  }
  if (donor >= 0) relieveRun(draft, random, donor, machine, false);
  if (evicted >= 0) relieveRun(draft, random, cell, evicted, false);
  loaded.add(cell * tables.types + machine);
  refitNotedRows(draft);
  return true;
}

/** Moves all of a cell's machines of one type, with their work, to another cell, perhaps in exchange. */
export function moveMachines(draft: Draft, random: Random): boolean {
  const { tables } = draft;
  const machine = random.below(tables.machines);
  const anchor = anyPeriod(draft, random);
  const from = cellWith(draft, random, machine, anchor);
  const to = random.below(tables.cells);
  if (from < 0 || from === to) return false;
  pickRun(draft, random, anchor, true);
  const keep = random.chance(0.3) ? 0 : 1;
  transfer(draft, machine, from, to, keep);
  if (draft.broken || random.chance(0.3)) {
    const swaps = draft.broken || random.chance(0.5);
    const other = machineIn(draft, random, swaps ? to : from, anchor, machine);
    if (other >= 0) transfer(draft, other, swaps ? to : from, swaps ? from : to, 1);
  }
  if (draft.broken) {
    unloaded.clear();
    loaded.clear();
    return false;
  }
  refitNotedRows(draft);
  return true;
}

/** A random machine type that stands in this cell, or -1. */
function machineIn(
  { tables, count }: Draft,
  random: Random,
  cell: number,
  t: number,
  except: number,
): number {
  let [chosen, seen] = [-1, 0];
  for (let machine = 0; machine < tables.machines; machine++) {
    if (machine !== except && count[tables.slot(cell, machine, t)] > 0 && random.below(++seen) === 0)
      chosen = machine;
  }
  return chosen;
}

/** Moves the work of a machine type between cells, and the machines too if `keep` is 1. */
function transfer(draft: Draft, machine: number, from: number, to: number, keep: number): void {
  const { tables } = draft;
  const { periods, users, options, types } = tables;
  for (let t = run.start; t < run.end; t++) {
    const count = draft.count[tables.slot(from, machine, t)];
    if (count === 0) continue;
    addCount(draft, from, machine, t, -count);
    addCount(draft, to, machine, t, count * keep);
    for (let link = users.start[machine]; link < users.start[machine + 1]; link++) {
      const operation = users.target[link];
      const at = operation * periods + t;
      if (draft.cell[at] !== from || draft.quantity[tables.lotOf[operation] * periods + t] === 0) continue;
      unloaded.add(from * types + options.target[draft.option[at] | 0]);
      routeBest(draft, operation, t, to);
      loaded.add(to * types + options.target[draft.option[at] | 0]);
    }
  }
  loaded.add(to * types + machine);
}
