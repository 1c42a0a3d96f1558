import { type LedgerPeriod, TOLERANCE } from '../../model/ledger.js';
import { across, sum } from '../../model/lists.js';
import type { Problem } from '../../model/problem.js';
import type { Cause } from '../schema/cause.js';
import { capitalised, counted, figure, roundHours, spelt } from '../words.js';
import type { Relief } from './relief.js';

export const UNCHECKED = 'This was not confirmed by a solve in the time allowed.';

/** One period of the plan, and the same period with every short lot made. */
interface Evidence {
  planned: LedgerPeriod;
  repaired: LedgerPeriod;
}

/** A relief in the plant's words: what binds, and the remedy as the subject of a sentence. */
export interface Told {
  place: Pick<Cause, 'limit' | 'period' | 'cell' | 'machine' | 'worker' | 'product' | 'hours'>;
  fact: string;
  remedy: string;
}

export function tell(problem: Problem, relief: Relief, evidence: Evidence): Told {
  const { limit, t, amount } = relief;
  const period = problem.firstPeriod + t;
  const more = `${spelt(amount)} more`;
  if (relief.limit === 'acquisition') {
    const { id, maxAcquire } = problem.products[relief.product];
    return {
      place: { limit, period, product: id },
      fact: `Too few returned products can be had in period ${period}: ${maxAcquire[t] > 0 ? `at most ${figure(maxAcquire[t])}` : 'none'} of ${id} can be acquired`,
      remedy: `${more} ${id}`,
    };
  }

  const { resource, type } = relief.station;
  const { id, leadTime } = problem[resource][type];
  const cell = problem.cells[relief.station.cell];
  const inCell = ['cellSize', 'outage', 'commitment', 'lock'].includes(limit);
  const { hours, text: lacks } = lackOf(problem, relief, evidence, inCell);
  const told = (fact: string, remedy: string): Told => ({
    place: {
      limit,
      period,
      ...(inCell && { cell: cell.id }),
      ...(resource === 'machines' ? { machine: id } : { worker: id }),
      ...(hours > 0 && { hours }),
    },
    fact: `${lacks}${fact}`,
    remedy,
  });

  switch (relief.limit) {
    case 'availability': {
      const { available, hours: each } = problem.workers[type];
      const given = roundHours(available[t] * each[t]);
      if (available[t] === 0) return told(', and none is available', `${spelt(amount)} ${id}`);
      const overall = Math.abs(across(evidence.repaired.load.workers, type) - given - hours) < TOLERANCE;
      const fact = overall
        ? `: the work needs ${counted(given + hours, 'hour')}, and the ${spelt(available[t])} available ${available[t] === 1 ? 'gives' : 'give'} ${figure(given)}`
        : `, and no more than ${spelt(available[t])} can be employed`;
      return told(fact, `${more} ${id}`);
    }
    case 'workerHours':
    case 'machineHours':
      return told(', when it gives no hours at all', `${counted(amount, 'hour')} from each ${id}`);
    case 'cellSize':
      return told(
        `, and ${cell.id} holds at most ${counted(cell.maxMachines, 'machine')}`,
        `room for ${more} ${amount === 1 ? 'machine' : 'machines'} in ${cell.id}`,
      );
    case 'leadTime':
      return told(
        `, and one ${resource === 'machines' ? 'bought' : 'hired'} now could not start before period ${problem.firstPeriod + leadTime}`,
        `${more} ${id} by period ${period}`,
      );
    case 'outage':
      return told(`, when ${id} is down there`, `repairing ${spelt(amount)} ${id} by then`);
    case 'commitment':
    case 'lock': {
      const { kind, type: pinnedType, cell: pinnedCell } = relief.pinned;
      const what = problem[kind === 'workers' ? 'workers' : 'machines'][pinnedType].id;
      const held =
        pinnedCell === undefined
          ? `the purchase of ${what}`
          : `the count of ${what} in ${problem.cells[pinnedCell].id}`;
      const where = pinnedCell === undefined ? 'to be bought' : `in ${problem.cells[pinnedCell].id}`;
      return told(
        `, and ${held} is ${limit === 'lock' ? 'locked' : 'committed'}`,
        `allowing ${spelt(amount)} ${relief.direction} ${what} ${where}`,
      );
    }
  }
}

function lackOf(
  problem: Problem,
  relief: Exclude<Relief, { limit: 'acquisition' }>,
  { planned, repaired }: Evidence,
  inCell: boolean,
): { hours: number; text: string } {
  const { resource, cell, type } = relief.station;
  const { id, hours: each } = problem[resource][type];
  const over = repaired.load[resource].map((load, c) => load[type] - planned.capacity[resource][c][type]);
  let hours = inCell ? over[cell] : sum(over.map((lacking) => Math.max(0, lacking)));
  if (relief.limit === 'availability') {
    // Workers that the plan left unhired are no lack, and a smaller relief has shown a smaller need.
    const beyond =
      across(repaired.load.workers, type) - problem.workers[type].available[relief.t] * each[relief.t];
    hours = Math.min(beyond > TOLERANCE ? beyond : hours, relief.amount * each[relief.t]);
  }
  hours = Math.max(0, roundHours(hours));
  const place = `${inCell ? ` in ${problem.cells[cell].id}` : ''} in period ${problem.firstPeriod + relief.t}`;
  return { hours, text: `${id} lacks ${hours > 0 ? counted(hours, 'hour') : 'hours'}${place}` };
}

export function sentenceOf({ fact, remedy }: Told, outcome: string, checked: boolean): string {
  return `${fact}. ${capitalised(remedy)} ${outcome}.${checked ? '' : ` ${UNCHECKED}`}`;
}
