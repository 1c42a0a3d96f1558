import { loadCost } from '../changes/hours.js';
import { setRoute, sharesCell } from '../changes/routes.js';
import { type Draft, EPSILON } from '../draft.js';
import type { Random } from '../random.js';
import { anyPeriod } from './choices.js';

/** A random operation that loads this slot, or -1. */
export function operationOn(draft: Draft, random: Random, cell: number, type: number, t: number): number {
  const { users, periods, machines, options, lotOf } = draft.tables;
  const first = users.start[type];
  const end = users.start[type + 1];
  let link = first + random.below(end - first);
  for (let left = end - first; left > 0; left--) {
    const operation = users.target[link];
    const at = operation * periods + t;
    if (
      draft.cell[at] === cell &&
      (type < machines || options.target[draft.option[at] | 0] === type) &&
      draft.quantity[lotOf[operation] * periods + t] > 0
    ) {
      return operation;
    }
    if (++link === end) link = first;
  }
  return -1;
}

/** Gives an operation its cheapest worker, in `onlyCell` or, with -1, in any cell that has the machine. */
export function routeBest(draft: Draft, operation: number, t: number, onlyCell: number): void {
  const { tables, standing } = draft;
  const { periods, options } = tables;
  const lot = tables.lotOf[operation];
  const machine = tables.machineOf[operation];
  const quantity = draft.quantity[lot * periods + t];
  const setup = quantity > 0 ? tables.setupHours[operation] : 0;
  const oldOption = draft.option[operation * periods + t] | 0;
  const oldCell = draft.cell[operation * periods + t] | 0;
  const oldHours = quantity * options.amount[oldOption] + setup;
  const oldMachineSlot = tables.slot(oldCell, machine, t);
  const oldWorkerSlot = tables.slot(oldCell, options.target[oldOption], t);

  // The operation is lifted off its slots while the choices are priced, so that staying is priced like leaving.
  const machineOverload = draft.overload[oldMachineSlot];
  const workerOverload = draft.overload[oldWorkerSlot];
  draft.overload[oldMachineSlot] -= oldHours;
  draft.overload[oldWorkerSlot] -= oldHours;
  let least = Infinity;
  let bestOption = oldOption;
  let bestCell = oldCell;
  // Its own cell comes first, because the trip to most others then costs more than staying does.
  for (let step = 0; step < (onlyCell < 0 ? tables.cells : 1); step++) {
    let cell = onlyCell < 0 ? oldCell + step : onlyCell;
    if (cell >= tables.cells) cell -= tables.cells;
    const machineSlot = tables.slot(cell, machine, t);
    if (onlyCell < 0 && cell !== oldCell && draft.count[machineSlot] === 0) continue;
    const travel =
      onlyCell >= 0 || sharesCell(draft, operation, t, cell)
        ? 0
        : quantity * tables.intercellCost[tables.partOf[lot]];
    if (travel > least) continue;
    for (let option = options.start[operation]; option < options.start[operation + 1]; option++) {
      const worker = options.target[option];
      const workerSlot = tables.slot(cell, worker, t);
      if (onlyCell < 0 && draft.count[workerSlot] === 0 && workerSlot !== oldWorkerSlot) continue;
      const hours = quantity * options.amount[option] + setup;
      let cost = travel + loadCost(draft, workerSlot, worker, hours) + hours * EPSILON;
      if (cost >= least) continue;
      cost += loadCost(draft, machineSlot, machine, hours);
      if (standing.priced) cost += standing.routeCharge(operation * periods + t, t, option, cell);
      if (cost >= least) continue;
      least = cost;
      bestOption = option;
      bestCell = cell;
    }
  }
  draft.overload[oldMachineSlot] = machineOverload;
  draft.overload[oldWorkerSlot] = workerOverload;
  if (bestOption !== oldOption || bestCell !== oldCell) setRoute(draft, operation, t, bestOption, bestCell);
}

/** Sends a lot's operations to a cell. Unless `all`, those whose machine is not there go where they fit best. */
export function routeLot(draft: Draft, lot: number, t: number, cell: number, all: boolean): void {
  const { tables } = draft;
  const first = tables.firstOperation[lot];
  const end = tables.firstOperation[lot + 1];
  let left = false;
  for (let operation = first; operation < end; operation++) {
    if (all || draft.count[tables.slot(cell, tables.machineOf[operation], t)] > 0)
      routeBest(draft, operation, t, cell);
    else left = true;
  }
  for (let operation = first; left && operation < end; operation++) {
    if (draft.cell[operation * tables.periods + t] !== cell) routeBest(draft, operation, t, -1);
  }
}

/** A random cell that has this type, or -1. */
export function cellWith({ tables, count }: Draft, random: Random, type: number, t: number): number {
  let cell = random.below(tables.cells);
  for (let left = tables.cells; left > 0; left--) {
    if (count[tables.slot(cell, type, t)] > 0) return cell;
    if (++cell === tables.cells) cell = 0;
  }
  return -1;
}

/** Gives one operation another worker or cell. If that overloads the worker, another operation makes way. */
export function reroute(draft: Draft, random: Random): boolean {
  return rerouteAtRandom(draft, random, random.below(draft.tables.operations), anyPeriod(draft, random));
}

export function rerouteAtRandom(draft: Draft, random: Random, operation: number, t: number): boolean {
  const { tables } = draft;
  const { periods, options } = tables;
  if (draft.quantity[tables.lotOf[operation] * periods + t] === 0) return false;
  const at = operation * periods + t;
  const oldCell = draft.cell[at] | 0;
  const cell = random.chance(0.75) ? oldCell : cellWith(draft, random, tables.machineOf[operation], t);
  const option = options.start[operation] + random.below(options.size(operation));
  if (cell < 0 || (cell === oldCell && option === draft.option[at])) return false;
  const worker = options.target[option];
  const slot = tables.slot(cell, worker, t);
  if (draft.count[slot] === 0) return false;
  setRoute(draft, operation, t, option, cell);
  if (draft.overload[slot] > EPSILON && draft.energy > draft.threshold) {
    const other = operationOn(draft, random, cell, worker, t);
    if (other >= 0 && other !== operation) routeBest(draft, other, t, -1);
  }
  return true;
}

/** Moves one lot to another cell. */
export function moveLot(draft: Draft, random: Random): boolean {
  const { tables } = draft;
  const operation = random.below(tables.operations);
  const t = anyPeriod(draft, random);
  const lot = tables.lotOf[operation];
  const at = lot * tables.periods + t;
  const cell = cellWith(draft, random, tables.machineOf[operation], t);
  if (draft.quantity[at] === 0 || cell < 0) return false;
  if (draft.visits[at] === 1 && draft.cell[operation * tables.periods + t] === cell) return false;
  routeLot(draft, lot, t, cell, false);
  return true;
}
