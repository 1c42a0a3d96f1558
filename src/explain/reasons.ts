import { hoursPerUnit, type LedgerPeriod, TOLERANCE } from '../model/ledger.js';
import { across, sum } from '../model/lists.js';
import type { Pin, Problem } from '../model/problem.js';
import type { Step } from './actions.js';
import type { Reason } from './schema/action.js';
import { counted, figure, listed, roundHours } from './words.js';

const MOST_PARTS_NAMED = 3;

/** Why the plan buys or hires: the first load that would not fit otherwise, or else the rule that asks for it. */
export function reasonFor(problem: Problem, ledger: readonly LedgerPeriod[], step: Step): Reason {
  for (const now of ledger.slice(step.t)) {
    const reason = step.kind === 'buy' ? loadOnFleet(problem, now, step) : loadOnCrew(problem, now, step);
    if (reason) return reason;
    if (step.to !== undefined && hiresHaveLeft(ledger[step.t], ledger[now.t + 1], step.to, step)) break;
  }
  return ruleBehind(problem, ledger[step.t], step);
}

const hiresHaveLeft = (
  hired: LedgerPeriod,
  later: LedgerPeriod | undefined,
  cell: number,
  step: Step,
): boolean => !later || later.workers[cell][step.type] <= hired.workers[cell][step.type] - step.count;

function loadOnFleet(problem: Problem, now: LedgerPeriod, step: Step): Reason | undefined {
  const each = problem.machines[step.type].hours[now.t];
  const down = sum(problem.outages.map((o) => (o.t === now.t && o.machine === step.type ? o.count : 0)));
  const working = Math.max(0, now.fleet[step.type] - step.count - down);
  const loads = now.load.machines.map((hours) => hours[step.type]);
  const needed = sum(loads.map((hours) => (hours > TOLERANCE ? Math.ceil((hours - TOLERANCE) / each) : 0)));
  return needed > working ? loadReason(problem, now, step, sum(loads), working * each) : undefined;
}

function loadOnCrew(problem: Problem, now: LedgerPeriod, step: Step): Reason | undefined {
  const cell = step.to!;
  const hours = now.load.workers[cell][step.type];
  const without = (now.workers[cell][step.type] - step.count) * problem.workers[step.type].hours[now.t];
  return hours > without + TOLERANCE ? loadReason(problem, now, step, hours, without) : undefined;
}

function loadReason(problem: Problem, now: LedgerPeriod, step: Step, hours: number, without: number): Reason {
  const lots = new Map<number, number>();
  for (const route of now.routes) {
    const serves =
      step.kind === 'buy'
        ? route.machine === step.type
        : route.worker === step.type && route.cell === step.to;
    if (!serves) continue;
    const lot = now.production[route.part] * (hoursPerUnit(problem, route) ?? 0);
    lots.set(route.part, (lots.get(route.part) ?? 0) + lot);
  }
  const parts = [...lots]
    .sort(([, a], [, b]) => b - a)
    .slice(0, MOST_PARTS_NAMED)
    .map(([part, lot]) => ({ part: problem.parts[part].id, hours: roundHours(lot) }));

  const period = problem.firstPeriod + now.t;
  const names = listed(
    parts.map(({ part }) => part),
    lots.size,
  );
  const place = step.to === undefined ? '' : ` in ${problem.cells[step.to].id}`;
  const work = `${counted(roundHours(hours), 'hour')} of ${problem[step.resource][step.type].id}${place}`;
  const otherwise =
    hours > without + TOLERANCE
      ? `without this there would be ${without > 0 ? figure(without) : 'none'}`
      : 'that work is spread over cells, which cannot share a machine';
  return {
    need: 'load',
    message: `${names} ${lots.size === 1 ? 'needs' : 'need'} ${work} in period ${period}, and ${otherwise}.`,
    load: { period, hours: roundHours(hours), without: roundHours(without), parts },
  };
}

function ruleBehind(problem: Problem, now: LedgerPeriod, step: Step): Reason {
  const asksForIt = (pin: Pin): boolean =>
    pin.type === step.type &&
    pin.min > 0 &&
    (step.kind === 'buy'
      ? pin.kind === 'purchases'
        ? pin.t === step.t
        : pin.kind === 'machines' && pin.t >= step.t
      : pin.kind === 'workers' && pin.cell === step.to && pin.t === step.t);
  const pins = problem.pins.filter(asksForIt);
  const lock = pins.find(({ source }) => source === 'lock');
  if (lock) return { need: 'lock', message: `A lock in period ${problem.firstPeriod + lock.t} asks for it.` };
  if (step.kind === 'buy' && step.t < problem.machines[step.type].leadTime)
    return { need: 'order', message: 'It is already on order, though no work in the window needs it.' };
  if (pins.length > 0)
    return { need: 'commitment', message: 'It is committed, though no work in the window needs it.' };

  const cell = problem.cells.find(({ minMachines, minWorkers }, c) =>
    step.kind === 'buy'
      ? now.machines[c][step.type] > 0 &&
        sum(now.machines[c]) - step.count < minMachines &&
        across(now.machines, step.type) > now.fleet[step.type] - step.count
      : c === step.to && sum(now.workers[c]) - step.count < minWorkers,
  );
  return cell
    ? { need: 'minimum', message: `${cell.id} would be below its minimum of ${step.resource} without it.` }
    : { need: 'none', message: 'No work in the window needs it.' };
}
