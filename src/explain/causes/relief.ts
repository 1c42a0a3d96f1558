import type { Resource } from '../../model/minimums.js';
import type { Pin, Problem } from '../../model/problem.js';
import type { Limit } from '../schema/cause.js';

/** One type in one cell. */
export interface Station {
  resource: Resource;
  cell: number;
  type: number;
}

/** The count that a pin holds. */
export type Pinned = Pick<Pin, 'kind' | 'type'> & { cell?: number };

/** One limit, eased by `amount` in period `t`. */
export type Relief = { t: number; amount: number } & (
  | { limit: 'acquisition'; product: number }
  | { limit: 'commitment' | 'lock'; station: Station; pinned: Pinned; direction: 'more' | 'fewer' }
  | { limit: Exclude<Limit, 'acquisition' | 'commitment' | 'lock'>; station: Station }
);

/** Names the limit, whatever the period. */
export function subjectOf(relief: Relief): string {
  switch (relief.limit) {
    case 'acquisition':
      return `acquisition ${relief.product}`;
    case 'commitment':
    case 'lock':
      return `${relief.limit} ${relief.pinned.kind} ${relief.pinned.type} ${relief.pinned.cell} ${relief.direction}`;
    case 'cellSize':
      return `cellSize ${relief.station.cell}`;
    case 'outage':
      return `outage ${relief.station.type} ${relief.station.cell}`;
    default:
      return `${relief.limit} ${relief.station.resource} ${relief.station.type}`;
  }
}

export const holds = (pin: Pin, t: number, { kind, type, cell }: Pinned): boolean =>
  pin.t === t && pin.kind === kind && pin.type === type && (pin.kind === 'purchases' || pin.cell === cell);

/** A copy of the problem whose limits `ease` may change. */
export function easable(problem: Problem): Problem {
  const { cells, machines, workers, products, pins, outages } = problem;
  return { ...problem, ...structuredClone({ cells, machines, workers, products, pins, outages }) };
}

export function ease(problem: Problem, relief: Relief): void {
  const { t, amount } = relief;
  switch (relief.limit) {
    case 'acquisition':
      problem.products[relief.product].maxAcquire[t] += amount;
      return;
    case 'availability':
      problem.workers[relief.station.type].available[t] += amount;
      return;
    case 'workerHours':
    case 'machineHours':
      problem[relief.station.resource][relief.station.type].hours[t] += amount;
      return;
    case 'leadTime':
      problem[relief.station.resource][relief.station.type].onOrder[t] += amount;
      return;
    case 'cellSize':
      problem.cells[relief.station.cell].maxMachines += amount;
      return;
    case 'outage': {
      let left = amount;
      for (const outage of problem.outages) {
        if (outage.t !== t || outage.cell !== relief.station.cell || outage.machine !== relief.station.type)
          continue;
        const repaired = Math.min(left, outage.count);
        outage.count -= repaired;
        left -= repaired;
      }
      return;
    }
    case 'commitment':
    case 'lock':
      for (const pin of problem.pins) {
        if (pin.source !== relief.limit || !holds(pin, t, relief.pinned)) continue;
        if (relief.direction === 'more') pin.max += amount;
        else pin.min = Math.max(0, pin.min - amount);
      }
  }
}

export function withReliefs(problem: Problem, reliefs: readonly Relief[]): Problem {
  const eased = easable(problem);
  for (const relief of reliefs) ease(eased, relief);
  return eased;
}
