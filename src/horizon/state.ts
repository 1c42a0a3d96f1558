import type { ById } from '../model/ids.js';
import type { PlanPeriod } from '../model/plan.js';
import type { Plant } from '../model/plant.js';
import type { BookedPeriod, Quantity } from './booked-period.js';
import { nothingSeen, type Seen } from './seen.js';
import type { Stamp, Tally } from './tally.js';

export const STATE_FORMAT = 1;

/**
 * All that is known about one plant. It is plain JSON and is never changed in place: a new state shares
 * whatever it can with the old one. `machines`, `workers`, `parts` and `products` follow the plant's lists.
 */
export interface PlantState {
  format: typeof STATE_FORMAT;
  /** The master data as last defined. Its stocks, layouts and `owned` are those of period 1. */
  plant: Plant;
  /** Rises whenever the master data changes. */
  definition: number;
  /** Of the latest `plant.defined`. */
  stamp?: Stamp;
  /** The current period: the first one not closed. */
  period: number;
  /** The cells as the last period left them, with the workers who left and joined since. */
  shop: Shop;
  machines: MachineState[];
  workers: WorkerState[];
  parts: PartState[];
  products: ProductState[];
  /** Who left and joined since the plan behind the commitments was solved. */
  staffChanges: StaffChange[];
  outages: Breakdown[];
  commitments: Commitment[];
  locks: Lock[];
  published: Published | null;
  /** The latest closed periods, oldest first. */
  history: BookedPeriod[];
  /** What it takes to correct the latest closed periods, oldest first. */
  accounts: Account[];
  seen: Seen;
}

/** Cell to its counts of machines and workers. */
export type Shop = PlanPeriod['cells'];

export type ByPeriod<T> = Partial<Record<number, T>>;

export interface MachineState {
  owned: number;
  /** Purchases that are past their order date or committed. */
  onOrder: ByPeriod<number>;
}

export const WORKER_TERMS = ['available', 'hours', 'salary'] as const;

type WorkerTerm = (typeof WORKER_TERMS)[number];

/** A rate in stretches, each from a period until the next stretch. Before the first, the file's rate holds. */
export type Timeline = { from: number; tally: Tally }[];

export interface WorkerState extends Record<WorkerTerm, Timeline> {
  /** Net hires that are past their order date or committed. */
  onOrder: ByPeriod<number>;
}

export interface PartState {
  /** At the current period's opening. Both are above 0 only after a count, which leaves what is owed alone. */
  stock: number;
  backlog: number;
  /** Of the latest count. */
  stamp?: Stamp;
  demand: ByPeriod<Tally>;
}

export interface ProductState {
  stock: number;
  /** Of the latest count. */
  stamp?: Stamp;
  expected: ByPeriod<Tally>;
  /** Came in unordered. A period has no entry until something is reported. */
  arrived: ByPeriod<number>;
  /** Came in on the plan's order. */
  delivered: ByPeriod<number>;
}

export interface StaffChange {
  cell: string;
  worker: string;
  /** Joined less left. */
  net: number;
}

export interface Breakdown {
  cell: string;
  machine: string;
  count: number;
  until: number;
}

export type Commitment = Pick<PlanPeriod, 'period' | 'cells' | 'purchases'>;

/** A count that can be committed or locked. */
export interface Decision {
  period: number;
  kind: 'machines' | 'workers' | 'purchases';
  /** Left out for a purchase. */
  cell?: string;
  /** The id of the machine or worker type. */
  type: string;
}

export interface Lock extends Decision {
  /** Null once unlocked. The entry stays so that an older lock, arriving late, stays out. */
  count: number | null;
  stamp?: Stamp;
}

export interface Published {
  version: number;
  /** From the current period on. */
  periods: PlanPeriod[];
  /** Those of the state's `staffChanges` that the plan knew. */
  staffChanges: StaffChange[];
}

export interface Account {
  period: number;
  /** Of products. */
  openingStock: ById<number>;
  /** Null where no plan covered the period. */
  planned: Record<Quantity, ById<number>> | null;
  actuals: Record<Quantity, ById<Tally>>;
  /** What the stocks now count, with every correction. */
  counted: Record<Quantity, ById<number>>;
  /** What products yield has been redefined since, so today's data cannot say what the material allowed. */
  yieldsChanged?: true;
}

/** How each item of a plant file starts out. */
const OPENING = {
  machines: ({ owned }: Plant['machines'][number]): MachineState => ({ owned, onOrder: {} }),
  workers: (): WorkerState => ({ available: [], hours: [], salary: [], onOrder: {} }),
  parts: ({ stock }: Plant['parts'][number]): PartState => ({ stock, backlog: 0, demand: {} }),
  products: ({ stock }: Plant['products'][number]): ProductState => ({
    stock,
    expected: {},
    arrived: {},
    delivered: {},
  }),
};

export function initialState(plant: Plant): PlantState {
  return {
    format: STATE_FORMAT,
    plant,
    definition: 1,
    period: 1,
    shop: Object.fromEntries(plant.cells.map(({ id, machines, workers }) => [id, { machines, workers }])),
    machines: plant.machines.map(OPENING.machines),
    workers: plant.workers.map(OPENING.workers),
    parts: plant.parts.map(OPENING.parts),
    products: plant.products.map(OPENING.products),
    staffChanges: [],
    outages: [],
    commitments: [],
    locks: [],
    published: null,
    history: [],
    accounts: [],
    seen: nothingSeen(),
  };
}

export class StateFormatError extends Error {
  readonly code = 'unknown_state_format';
}

/** A stored state, parsed from JSON, as today's format. */
export function restoreState(stored: unknown): PlantState {
  const format = (stored as { format?: unknown } | null)?.format;
  if (format === STATE_FORMAT) return stored as PlantState;
  const found = JSON.stringify(format) ?? 'none';
  throw new StateFormatError(
    `the stored state has format ${found}, and this release reads format ${STATE_FORMAT}`,
  );
}
