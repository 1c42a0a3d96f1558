import type { Route } from '../decisions.js';
import { TOLERANCE } from '../ledger.js';
import { RESOURCES } from '../minimums.js';
import type { Operation } from '../problem.js';
import { downIn, type Frame } from './columns.js';
import { type Term, termsOf } from './linear-model.js';

/** One way to do an operation in a period. */
export interface Option extends Route {
  hours: number;
  /** The column of the units that go this way. */
  flow: number;
  /** The column of the yes or no. There is none where lots are or there is no other way. */
  chosen?: number;
}

/** By part, then by operation. */
export type Options = Option[][][];

/** A period's routes with all their rows. */
export function routing(frame: Frame, t: number): Options {
  const down = downIn(frame.problem, t);
  const options = frame.problem.parts.map(({ operations }, p) =>
    frame.volumes.parts[p].maxLot[t] > 0
      ? operations.map((operation) => wholeLot(frame, t, p, operation, down))
      : [],
  );
  hours(frame, t, options.flat(2), down);
  for (const [p, operations] of options.entries()) {
    intercell(frame, t, p, operations);
    for (const ways of operations) presence(frame, t, ways, down);
  }
  return options;
}

/** Σ flow = production, flow ≤ the largest lot × chosen, and Σ chosen ≤ 1, for one operation. */
function wholeLot(
  frame: Frame,
  t: number,
  part: number,
  { machine, qualified }: Operation,
  down: number[][],
): Option[] {
  const { problem, model, periods, name } = frame;
  const now = periods[t];
  const ids = [problem.parts[part].id, problem.machines[machine].id];
  const ways = problem.cells
    .flatMap((_, cell) =>
      qualified.map(({ worker, hours }) => {
        const most = Math.min(
          (model.upper[now.machines[cell][machine]] - down[cell][machine]) *
            problem.machines[machine].hours[t],
          model.upper[now.workers[cell][worker]] * problem.workers[worker].hours[t],
        );
        const fits = hours > 0 ? Math.floor((most + TOLERANCE) / hours) : Infinity;
        return { cell, worker, hours, upper: Math.min(fits, model.upper[now.production[part]]) };
      }),
    )
    .filter(({ upper }) => upper > 0);
  const options = ways.map(({ cell, worker, hours, upper }): Option => {
    const way = [...ids, problem.workers[worker].id, problem.cells[cell].id];
    const flow = model.column({ upper, name: name('flow', t, ...way) });
    if (ways.length === 1) return { part, machine, worker, cell, hours, flow };
    const chosen = model.column({ upper: 1, integer: true, name: name('route', t, ...way) });
    model.atMost(
      [
        [flow, 1],
        [chosen, -upper],
      ],
      0,
      name('flowOnRoute', t, ...way),
    );
    return { part, machine, worker, cell, hours, flow, chosen };
  });
  model.equal(
    [...termsOf(options.map(({ flow }) => flow)), [now.production[part], -1]],
    0,
    name('wholeLot', t, ...ids),
  );
  const choices = options.flatMap(({ chosen }) => chosen ?? []);
  if (choices.length > 0) model.atMost(termsOf(choices), 1, name('oneRoute', t, ...ids));
  return options;
}

/** Σ hours per unit × flow ≤ hours × (count − down), for each cell and each machine and worker type. */
function hours(
  { problem, model, periods, name }: Frame,
  t: number,
  options: Option[],
  down: number[][],
): void {
  for (const kind of RESOURCES) {
    const loads = problem.cells.map(() => problem[kind].map((): Term[] => []));
    for (const { cell, machine, worker, flow, hours } of options)
      if (hours > 0) loads[cell][kind === 'machines' ? machine : worker].push([flow, hours]);
    for (const [c, cell] of problem.cells.entries()) {
      for (const [type, { id, hours }] of problem[kind].entries()) {
        if (loads[c][type].length === 0) continue;
        const lost = kind === 'machines' ? down[c][type] * hours[t] : 0;
        model.atMost(
          [...loads[c][type], [periods[t][kind][c][type], -hours[t]]],
          -lost,
          name(`${kind}Hours`, t, cell.id, id),
        );
      }
    }
  }
}

/** Σ chosen ≤ count − down: whole numbers imply that a route needs its machine and worker, but fractions do not. */
function presence(
  { problem, model, periods, name }: Frame,
  t: number,
  options: Option[],
  down: number[][],
): void {
  const used = ({ chosen, flow }: Option): Term =>
    chosen === undefined ? [flow, 1 / model.upper[flow]] : [chosen, 1];
  for (const [c, cell] of problem.cells.entries()) {
    const here = options.filter((option) => option.cell === c && option.hours > 0);
    if (here.length === 0) continue;
    const [{ part, machine }] = here;
    const ids = [problem.parts[part].id, problem.machines[machine].id, cell.id];
    model.atMost(
      [...here.map(used), [periods[t].machines[c][machine], -1]],
      -down[c][machine],
      name('machinePresent', t, ...ids),
    );
    for (const option of here) {
      const { id } = problem.workers[option.worker];
      model.atMost(
        [used(option), [periods[t].workers[c][option.worker], -1]],
        0,
        name('workerPresent', t, ...ids, id),
      );
    }
  }
}

/** visiting ≥ each operation's flow in the cell. The intercell cost is paid on Σ visiting − production. */
function intercell(
  { problem, model, periods, name }: Frame,
  t: number,
  p: number,
  operations: Option[][],
): void {
  const { id, intercellCost } = problem.parts[p];
  if (intercellCost === 0 || operations.length < 2 || problem.cells.length < 2) return;
  const production = periods[t].production[p];
  model.cost[production] -= intercellCost;
  for (const [c, cell] of problem.cells.entries()) {
    const visiting = model.column({
      cost: intercellCost,
      upper: model.upper[production],
      name: name('visiting', t, id, cell.id),
    });
    for (const options of operations) {
      const here = options.filter((option) => option.cell === c);
      if (here.length === 0) continue;
      const label = name('visit', t, id, problem.machines[here[0].machine].id, cell.id);
      model.atMost([...termsOf(here.map(({ flow }) => flow)), [visiting, -1]], 0, label);
    }
  }
}
