import { zeros } from './lists.js';
import type { Layout, Problem } from './problem.js';

export interface Route {
  part: number;
  machine: number;
  worker: number;
  cell: number;
}

/** All that is decided for one period, by position in the problem's lists. */
export interface PeriodDecisions extends Layout {
  purchases: number[];
  production: number[];
  acquire: number[];
  disassemble: number[];
  routes: Route[];
}

export type Decisions = PeriodDecisions[];

/** A period in which the shop is empty and nothing happens. */
export function emptyPeriod({ cells, machines, workers, parts, products }: Problem): PeriodDecisions {
  return {
    machines: cells.map(() => zeros(machines.length)),
    workers: cells.map(() => zeros(workers.length)),
    purchases: zeros(machines.length),
    production: zeros(parts.length),
    acquire: zeros(products.length),
    disassemble: zeros(products.length),
    routes: [],
  };
}
