import { unavailableIn } from '../model/capacity.js';
import type { Route } from '../model/decisions.js';
import { exceeds, type LedgerPeriod, TOLERANCE } from '../model/ledger.js';
import { across, sum } from '../model/lists.js';
import { hoursFor } from '../model/lots.js';
import { cellMinimums, type Resource, RESOURCES } from '../model/minimums.js';
import type { Pin, Problem } from '../model/problem.js';
import type { Step } from './actions.js';
import type { Reason } from './schema/action.js';
import { counted, figure, listed, roundHours, spelt } from './words.js';

const MOST_PARTS_NAMED = 3;

/**
 * Why the plan takes a step. For one that brings hours: the first load that would not fit otherwise, or else the
 * rule that asks for it. For one that takes them away: the rule, or else that they are not needed.
 */
export function reasonFor(problem: Problem, ledger: readonly LedgerPeriod[], step: Step): Reason {
  const { kind, resource, t, type, count, to } = step;
  if (kind !== 'buy' && to === undefined) return reasonToLeave(problem, ledger[t], step);
  for (const now of ledger.slice(t)) {
    const haveLeft = to !== undefined && now[resource][to][type] <= ledger[t][resource][to][type] - count;
    if (haveLeft) break;
    const reason = to === undefined ? loadOnFleet(problem, now, step) : loadInCell(problem, now, step, to);
    if (reason) return reason;
  }
  return ruleBehind(problem, ledger[t], step);
}

function loadOnFleet(problem: Problem, now: LedgerPeriod, step: Step): Reason | undefined {
  const each = problem.machines[step.type].hours[now.t];
  const down = across(unavailableIn(problem, now.t).machines, step.type);
  const working = Math.max(0, now.fleet[step.type] - step.count - down);
  const loads = now.load.machines.map((hours) => hours[step.type]);
  const needed = sum(
    loads.map((hours, c) =>
      hours > TOLERANCE ? Math.min(now.machines[c][step.type], Math.ceil((hours - TOLERANCE) / each)) : 0,
    ),
  );
  return needed > working ? loadReason(problem, now, step, sum(loads), working * each) : undefined;
}

function loadInCell(problem: Problem, now: LedgerPeriod, step: Step, cell: number): Reason | undefined {
  const { resource, type, count } = step;
  const hours = now.load[resource][cell][type];
  const without = Math.max(
    0,
    now.capacity[resource][cell][type] - count * problem[resource][type].hours[now.t],
  );
  return exceeds(hours, without) ? loadReason(problem, now, step, hours, without) : undefined;
}

type Work = { route: Route; quantity: number };

/** A large plan has thousands of steps, too many for each to look through all of a period's routes. */
const workByRow = new WeakMap<LedgerPeriod, Record<Resource, Work[][][]>>();

/** The routes on a step's type, in its cell or, for a purchase, in all. */
function workOn(problem: Problem, now: LedgerPeriod, { resource, type, to }: Step): Work[] {
  if (!workByRow.has(now)) {
    const [machines, workers] = RESOURCES.map((kind) => problem[kind].map((): Work[][] => []));
    for (const { quantity, routes } of now.lots) {
      for (const route of routes)
        for (const byCell of [machines[route.machine], workers[route.worker]])
          (byCell[route.cell] ??= []).push({ route, quantity });
    }
    workByRow.set(now, { machines, workers });
  }
  const byCell = workByRow.get(now)![resource][type];
  return to === undefined ? byCell.flat() : (byCell[to] ?? []);
}

function loadReason(problem: Problem, now: LedgerPeriod, step: Step, hours: number, without: number): Reason {
  const lots = new Map<number, number>();
  for (const { route, quantity } of workOn(problem, now, step))
    lots.set(route.part, (lots.get(route.part) ?? 0) + hoursFor(problem, route, quantity));
  const parts = [...lots]
    .sort(([, a], [, b]) => b - a)
    .slice(0, MOST_PARTS_NAMED)
    .map(([part, lot]) => ({ part: problem.parts[part].id, hours: roundHours(lot) }));

  const period = problem.firstPeriod + now.t;
  const names = listed(
    parts.map(({ part }) => part),
    lots.size,
  );
  const { id, overtimeHours } = problem[step.resource][step.type];
  const place = step.to === undefined ? '' : ` in ${problem.cells[step.to].id}`;
  const work = `${counted(roundHours(hours), 'hour')} of ${id}${place}`;
  const left =
    without > 0 ? `${figure(without)}${overtimeHours[now.t] > 0 ? ' before overtime' : ''}` : 'none';
  const otherwise = exceeds(hours, without)
    ? `without this there would be ${left}`
    : 'that work is spread over cells, which cannot share a machine';
  return {
    need: 'load',
    message: `${names} ${lots.size === 1 ? 'needs' : 'need'} ${work} in period ${period}, and ${otherwise}.`,
    load: { period, hours: roundHours(hours), without: roundHours(without), parts },
  };
}

const lockedIn = (problem: Problem, { t }: Pin): Reason => ({
  need: 'lock',
  message: `A lock in period ${problem.firstPeriod + t} asks for it.`,
});

/** The pins that keep a step's own cells from staying as they were. */
const pinsBehind = ({ pins }: Problem, now: LedgerPeriod, { resource, type, count, from, to }: Step): Pin[] =>
  pins.filter((pin) => {
    if (pin.t !== now.t || pin.kind !== resource || pin.type !== type) return false;
    const planned = now[resource][pin.cell][type];
    return (pin.cell === to && pin.min > planned - count) || (pin.cell === from && pin.max < planned + count);
  });

function ruleBehind(problem: Problem, now: LedgerPeriod, step: Step): Reason {
  const { kind, resource, t, type, count, to } = step;
  const needsPurchase = (pin: Pin): boolean =>
    pin.type === type &&
    pin.min > 0 &&
    (pin.kind === 'purchases' ? pin.t === t : pin.kind === 'machines' && pin.t >= t);
  const pins = kind === 'buy' ? problem.pins.filter(needsPurchase) : pinsBehind(problem, now, step);
  const lock = pins.find(({ source }) => source === 'lock');
  if (lock) return lockedIn(problem, lock);
  if (kind === 'buy' && t < problem.machines[type].leadTime)
    return { need: 'order', message: 'It is already on order, though no work in the window needs it.' };
  if (pins.length > 0)
    return { need: 'commitment', message: 'It is committed, though no work in the window needs it.' };

  const minimums = cellMinimums(problem, resource);
  const isFilledByIt = (c: number): boolean =>
    kind === 'buy'
      ? now.machines[c][type] > 0 && across(now.machines, type) > now.fleet[type] - count
      : c === to;
  const cell = problem.cells.find((_, c) => isFilledByIt(c) && sum(now[resource][c]) - count < minimums[c]);
  if (cell)
    return { need: 'minimum', message: `${cell.id} would be below its minimum of ${resource} without it.` };
  return roomMade(problem, now, step) ?? { need: 'none', message: 'No work in the window needs it.' };
}

function roomMade(
  { cells }: Problem,
  now: LedgerPeriod,
  { resource, count, from }: Step,
): Reason | undefined {
  if (resource !== 'machines' || from === undefined) return undefined;
  const { id, maxMachines } = cells[from];
  if (sum(now.machines[from]) + count <= maxMachines) return undefined;
  return {
    need: 'room',
    message: `${id} holds at most ${counted(maxMachines, 'machine')}, and others take its place.`,
  };
}

function reasonToLeave(problem: Problem, now: LedgerPeriod, step: Step): Reason {
  const { resource, t, type, count } = step;
  const [cell, { id }, period] = [step.from!, problem[resource][type], problem.firstPeriod + t];
  const pins = pinsBehind(problem, now, step);
  const lock = pins.find(({ source }) => source === 'lock');
  if (lock) return lockedIn(problem, lock);
  const worker = resource === 'workers' ? problem.workers[type] : undefined;
  if (worker && across(now.workers, type) + count > worker.available[t])
    return {
      need: 'availability',
      message: `No more than ${figure(worker.available[t])} of ${id} can be employed in period ${period}.`,
    };
  const room = roomMade(problem, now, step);
  if (room) return room;

  const [hours, overtime] = [now.load, now.overtime].map((of) => roundHours(of[resource][cell][type]));
  const staying = now[resource][cell][type];
  const place = `${problem.cells[cell].id} in period ${period}`;
  const work =
    hours === 0
      ? `There is no work for ${id} in ${place}`
      : `${id} has ${counted(hours, 'hour')} of work in ${place}, which the ${spelt(staying)} left can do` +
        (overtime > 0 ? ` with ${counted(overtime, 'hour')} of overtime` : '');
  const saving = worker?.salary[t] ? ` It saves ${figure(count * worker.salary[t])} in salary a period.` : '';
  return { need: 'spare', message: `${work}.${saving}` };
}
