import { indexById, lookup } from './ids.js';
import { times, zeros } from './lists.js';
import type { Plant } from './plant.js';
import { quantityAt, rateAt, type Series } from './series.js';

/**
 * One window to solve: plain data that refers to cells, types, parts and products by position.
 * A list by period has `periods` entries, and `t` is a position in it: t = 0 is `firstPeriod`.
 */
export interface Problem {
  plant: string;
  firstPeriod: number;
  periods: number;
  /** How many of the last periods only steer the search and are left out of the plan. */
  lookahead: number;
  cells: Cell[];
  machines: Machine[];
  workers: Worker[];
  parts: Part[];
  products: Product[];
  pins: Pin[];
  outages: Outage[];
  changeCost: number;
  /** The last published layouts from t = 0, as far as that plan reaches. `changeCost` is charged against them. */
  published: Layout[];
}

/** Counts by cell, then by type. */
export interface Layout {
  machines: number[][];
  workers: number[][];
}

export interface Cell {
  id: string;
  minMachines: number;
  maxMachines: number;
  minWorkers: number;
  /** The counts by type before the first period. */
  machines: number[];
  workers: number[];
}

export interface Machine {
  id: string;
  /** The fleet before the first period. */
  owned: number;
  hours: number[];
  purchaseCost: number;
  installCost: number;
  removeCost: number;
  leadTime: number;
  /** For t < leadTime, the purchases are exactly these earlier orders. */
  onOrder: number[];
}

export interface Worker {
  id: string;
  available: number[];
  hours: number[];
  salary: number[];
  hireCost: number[];
  fireCost: number[];
  leadTime: number;
  /** For t < leadTime, the head count can rise by at most these earlier hires. */
  onOrder: number[];
}

export interface Operation {
  machine: number;
  qualified: { worker: number; hours: number }[];
}

export interface Part {
  id: string;
  demand: number[];
  productionCost: number;
  holdingCost: number[];
  intercellCost: number;
  recoveryRate: number;
  operations: Operation[];
  /** Opening stock. Below zero, it is backlog. */
  stock: number;
  /** Null where demand must be met. */
  shortageCost: number[] | null;
}

export interface Product {
  id: string;
  contains: { part: number; count: number }[];
  acquisitionCost: number[];
  setupCost: number[];
  disassemblyCost: number[];
  holdingCost: number[];
  stock: number;
  arrivals: number[];
  /** Already delivered on the plan's order. Never above `maxAcquire`. */
  minAcquire: number[];
  /** Infinity where there is no limit. */
  maxAcquire: number[];
}

/** Holds one count within a range. Pins on the same count all apply. */
export type Pin = { t: number; type: number; min: number; max: number; source: 'commitment' | 'lock' } & (
  { kind: 'machines' | 'workers'; cell: number } | { kind: 'purchases' }
);

/** Machines that give no hours in a period. They stay in their cell. */
export interface Outage {
  t: number;
  cell: number;
  machine: number;
  count: number;
}

/** A plant file's window from `firstPeriod`, with the file's opening shop and stocks and nothing committed. */
export function problemOf(plant: Plant, firstPeriod = 1, periods = plant.horizon.window): Problem {
  const rates = (rate: Series): number[] => times(periods, (t) => rateAt(rate, firstPeriod + t));
  const quantities = (quantity: Series): number[] =>
    times(periods, (t) => quantityAt(quantity, firstPeriod + t));
  const [machineAt, workerAt, partAt] = [plant.machines, plant.workers, plant.parts].map(indexById);
  return {
    plant: plant.id,
    firstPeriod,
    periods,
    lookahead: 0,
    cells: plant.cells.map((cell) => ({
      ...cell,
      machines: plant.machines.map(({ id }) => lookup(cell.machines, id) ?? 0),
      workers: plant.workers.map(({ id }) => lookup(cell.workers, id) ?? 0),
    })),
    machines: plant.machines.map((machine) => ({
      ...machine,
      hours: rates(machine.hours),
      onOrder: zeros(periods),
    })),
    workers: plant.workers.map((worker) => ({
      ...worker,
      available: rates(worker.available),
      hours: rates(worker.hours),
      salary: rates(worker.salary),
      hireCost: rates(worker.hireCost),
      fireCost: rates(worker.fireCost),
      onOrder: zeros(periods),
    })),
    parts: plant.parts.map((part) => ({
      ...part,
      demand: quantities(part.demand),
      holdingCost: rates(part.holdingCost),
      shortageCost: part.shortageCost === undefined ? null : rates(part.shortageCost),
      operations: Object.entries(part.operations).map(([machine, qualified]) => ({
        machine: machineAt.get(machine)!,
        qualified: Object.entries(qualified).map(([worker, hours]) => ({
          worker: workerAt.get(worker)!,
          hours,
        })),
      })),
    })),
    products: plant.products.map(({ parts, ...product }) => ({
      ...product,
      contains: Object.entries(parts)
        .filter(([, count]) => count > 0)
        .map(([part, count]) => ({ part: partAt.get(part)!, count })),
      acquisitionCost: rates(product.acquisitionCost),
      setupCost: rates(product.setupCost),
      disassemblyCost: rates(product.disassemblyCost),
      holdingCost: rates(product.holdingCost),
      arrivals: quantities(product.arrivals),
      minAcquire: zeros(periods),
      maxAcquire: rates(product.maxAcquire ?? Infinity),
    })),
    pins: [],
    outages: [],
    changeCost: plant.horizon.changeCost,
    published: [],
  };
}

export function openingLayout({ cells }: Problem): Layout {
  return {
    machines: cells.map((cell) => [...cell.machines]),
    workers: cells.map((cell) => [...cell.workers]),
  };
}

/** The periods that the plan shows. Lists by period keep their length; entries past `periods` mean nothing. */
export function withoutLookahead(problem: Problem): Problem {
  const periods = problem.periods - problem.lookahead;
  return {
    ...problem,
    periods,
    lookahead: 0,
    pins: problem.pins.filter(({ t }) => t < periods),
    outages: problem.outages.filter(({ t }) => t < periods),
    published: problem.published.slice(0, periods),
  };
}
