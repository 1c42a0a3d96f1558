import { hoursPerUnit } from '../model/ledger.js';
import { sum } from '../model/lists.js';
import { cellMinimums, type Resource, RESOURCES } from '../model/minimums.js';
import { decodePeriod } from '../model/plan-codec.js';
import type { Pin, Problem } from '../model/problem.js';
import { indexOf } from './addressing.js';
import type { Leeway } from './releases.js';
import { countIn, headsAfter } from './shop.js';
import type { Commitment, PlantState } from './state.js';

/** One committed count in one period, and the range that the facts leave it. */
interface Held {
  kind: Resource;
  cell: number;
  type: number;
  promised: number;
  min: number;
  max: number;
  /** Machines that are down cannot leave. */
  floor: number;
  /** The hours that the last published plan routes here. */
  load: number;
  why?: Pick<Leeway, 'cause' | 'reason'>;
}

/** By cell, then by type. */
type Holds = Record<Resource, Held[][]>;

/** The commitments as pins that can all hold, each loosened no further than the facts demand. */
export function commitmentPins(state: PlantState, problem: Problem): { pins: Pin[]; leeway: Leeway[] } {
  const [pins, leeway]: [Pin[], Leeway[]] = [[], []];
  const source = 'commitment';
  let fleet = problem.machines.map(({ owned }) => owned);
  let heads = problem.workers.map((_, w) => sum(problem.cells.map((cell) => cell.workers[w])));

  for (const [t, commitment] of state.commitments.slice(0, problem.periods).entries()) {
    const { period } = commitment;
    const holds = holdsOf(state, problem, commitment);
    followStaff(state, holds);
    const down = followBreakdowns(problem, t, holds);
    fleet = fleet.map((owned, m) => owned + problem.machines[m].onOrder[t]);
    fitMachines(problem, t, holds, fleet);
    heads = fitWorkers(problem, t, holds, heads);

    for (const { kind, cell, type, promised, min, max, why } of RESOURCES.flatMap((of) => holds[of].flat())) {
      pins.push({ t, kind, cell, type, min, max, source });
      if (why)
        leeway.push({
          period,
          kind,
          cell: problem.cells[cell].id,
          type: problem[kind][type].id,
          source,
          promised,
          ...why,
        });
    }
    for (const [m, { id, onOrder, leadTime }] of problem.machines.entries()) {
      const [promised, extra] = [onOrder[t], t < leadTime ? 0 : down[m]];
      pins.push({ t, kind: 'purchases', type: m, min: promised, max: promised + extra, source });
      const reason = `${down[m]} of ${id} down`;
      if (extra > 0)
        leeway.push({ period, kind: 'purchases', type: id, source, promised, cause: 'machine_down', reason });
    }
  }
  return { pins, leeway };
}

function holdsOf(state: PlantState, problem: Problem, { period, cells }: Commitment): Holds {
  const [machines, workers] = RESOURCES.map((kind) =>
    problem.cells.map(({ id: cellId }, cell) =>
      problem[kind].map(({ id }, type): Held => {
        const promised = countIn(cells, kind, cellId, id);
        return { kind, cell, type, promised, min: promised, max: promised, floor: 0, load: 0 };
      }),
    ),
  );
  const planned = state.published?.periods.find((candidate) => candidate.period === period);
  const decided = planned && decodePeriod(problem, planned);
  for (const route of decided?.routes ?? []) {
    const hours = decided!.production[route.part] * (hoursPerUnit(problem, route) ?? 0);
    machines[route.cell][route.machine].load += hours;
    workers[route.cell][route.worker].load += hours;
  }
  return { machines, workers };
}

/** One who left may be replaced and need not be. One who joined stays. */
function followStaff({ plant, shop, staffChanges }: PlantState, { workers }: Holds): void {
  for (const { cell, worker, net } of staffChanges) {
    const held = workers[indexOf(plant, 'cells').get(cell)!][indexOf(plant, 'workers').get(worker)!];
    held.min = headsAfter(held.promised, net, countIn(shop, 'workers', cell, worker));
    held.max = Math.max(held.max, held.min);
    held.why =
      net > 0
        ? { cause: 'worker_joined', reason: `${net} of ${worker} joined ${cell}` }
        : { cause: 'worker_left', reason: `${-net} of ${worker} left ${cell}` };
  }
}

/** A machine that is down stays where it is, and may get a stand-in. Returns how many of each type are down. */
function followBreakdowns(problem: Problem, t: number, { machines }: Holds): number[] {
  const down = problem.machines.map(() => 0);
  for (const { cell, machine, count } of problem.outages.filter((outage) => outage.t === t)) {
    const held = machines[cell][machine];
    held.floor = count;
    held.min = Math.max(held.promised, count);
    held.max = held.promised + count;
    held.why = {
      cause: 'machine_down',
      reason: `${count} of ${problem.machines[machine].id} down in ${problem.cells[cell].id}`,
    };
    down[machine] += count;
  }
  return down;
}

function fitMachines(problem: Problem, t: number, holds: Holds, fleet: readonly number[]): void {
  for (const [c, { id, maxMachines }] of problem.cells.entries()) {
    const stuck = holds.machines[c].some((held) => held.floor > held.promised);
    const reason = `${id} holds at most ${maxMachines} machines${stuck ? ', and one that is down cannot leave' : ''}`;
    shed(problem, t, holds, holds.machines[c], maxMachines, {
      cause: stuck ? 'machine_down' : 'no_room',
      reason,
    });
  }
  for (const [m, { id }] of problem.machines.entries()) {
    const column = holds.machines.map((row) => row[m]);
    const stuck = column.some((held) => held.floor > held.promised);
    const reason = `the plant owns ${fleet[m]} of ${id}${stuck ? ', and one that is down cannot be moved' : ''}`;
    shed(problem, t, holds, column, fleet[m], { cause: stuck ? 'machine_down' : 'not_owned', reason });
  }
}

/** Takes the most workers of each type that the period before could have, and returns the same for this one. */
function fitWorkers(problem: Problem, t: number, holds: Holds, before: readonly number[]): number[] {
  return problem.workers.map(({ id, available, leadTime, onOrder }, w) => {
    const column = holds.workers.map((row) => row[w]);
    const supply = Math.min(available[t], t < leadTime ? before[w] + onOrder[t] : Infinity);
    const reason = `only ${supply} of ${id} ${supply < available[t] ? 'can be had within the lead time' : 'available'}`;
    shed(problem, t, holds, column, supply, { cause: 'not_available', reason });
    return Math.min(supply, sum(column.map((held) => held.max)));
  });
}

/**
 * Lowers the minimums until they fit a limit, one at a time, each where it does the least harm: sparing a
 * cell's minimum first, then the routed hours, then those already in place.
 */
function shed(
  problem: Problem,
  t: number,
  holds: Holds,
  group: Held[],
  limit: number,
  why: Held['why'],
): void {
  const harm = ({ kind, cell, type, min, load }: Held): number[] => [
    Number(sum(holds[kind][cell].map((held) => held.min)) <= cellMinimums(problem, kind)[cell]),
    Math.max(0, load - (min - 1) * problem[kind][type].hours[t]),
    Number(min <= problem.cells[cell][kind][type]),
  ];
  for (let excess = sum(group.map((held) => held.min)) - limit; excess > 0; excess--) {
    const [least] = group
      .filter((held) => held.min > held.floor)
      .map((held) => ({ held, harm: harm(held) }))
      .sort((a, b) => a.harm[0] - b.harm[0] || a.harm[1] - b.harm[1] || a.harm[2] - b.harm[2]);
    least.held.min--;
    least.held.why = why;
  }
}

/** Orders past the committed periods that a shortened lead time no longer holds in place. */
export function orderPins(state: PlantState, problem: Problem): Pin[] {
  return problem.machines.flatMap(({ onOrder, leadTime }, type) =>
    onOrder.flatMap((min, t): Pin[] =>
      min > 0 && t >= Math.max(leadTime, state.commitments.length)
        ? [{ t, kind: 'purchases', type, min, max: Infinity, source: 'commitment' }]
        : [],
    ),
  );
}
