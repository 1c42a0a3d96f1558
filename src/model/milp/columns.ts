import { sum, times } from '../lists.js';
import type { Resource } from '../minimums.js';
import type { Layout, Problem } from '../problem.js';
import { type PeriodRanges, rangesOf } from '../ranges.js';
import { type Column, LinearModel, type Name } from './linear-model.js';
import { type Volumes, volumesOf } from './volumes.js';

export interface MilpOptions {
  /** The most backlog of demand that must be met, summed over the periods' ends. Default 0. */
  unmet?: number;
  /** Keeps the names of rows and columns, for export. */
  named?: boolean;
}

/** One period's columns, by position in the problem's lists. */
export interface PeriodColumns extends Layout {
  purchases: number[];
  production: number[];
  stock: number[];
  backlog: number[];
  acquire: number[];
  disassemble: number[];
  setup: number[];
  returnedStock: number[];
}

/** What every family of rows works on. */
export interface Frame {
  problem: Problem;
  unmet: number;
  model: LinearModel;
  ranges: PeriodRanges[];
  volumes: Volumes;
  periods: PeriodColumns[];
  /** The name of a row or column of period `t`. */
  name: (family: string, t: number, ...ids: (string | number)[]) => Name;
}

/** A model with the plan's own columns and no rows. Every column is bounded, which dual bounds rely on. */
export function frameOf(problem: Problem, { unmet = 0, named = false }: MilpOptions): Frame {
  const frame: Frame = {
    problem,
    unmet,
    model: new LinearModel({ named }),
    ranges: rangesOf(problem),
    volumes: volumesOf(problem, unmet),
    periods: [],
    name: (family, t, ...ids) => [family, ...ids, problem.firstPeriod + t],
  };
  frame.periods = times(problem.periods, (t) => periodColumns(frame, t));
  return frame;
}

function periodColumns({ problem, model, ranges, volumes, name }: Frame, t: number): PeriodColumns {
  const { cells, machines, parts, products } = problem;
  const range = ranges[t];
  const each = <T extends { id: string }>(
    items: T[],
    family: string,
    make: (item: T, at: number) => Column,
  ): number[] => items.map((item, at) => model.column({ name: name(family, t, item.id), ...make(item, at) }));
  const counts = (kind: Resource): number[][] =>
    cells.map((cell, c) =>
      problem[kind].map(({ id }, type) =>
        model.column({
          cost: kind === 'workers' ? problem.workers[type].salary[t] : 0,
          lower: range[kind].min[c][type],
          upper: Math.min(range[kind].max[c][type], range.supply[kind][type]),
          integer: true,
          name: name(kind, t, cell.id, id),
        }),
      ),
    );
  const floorSpace = sum(cells.map((cell) => cell.maxMachines));
  return {
    machines: counts('machines'),
    workers: counts('workers'),
    purchases: each(machines, 'purchases', ({ purchaseCost }, m) => ({
      cost: purchaseCost,
      lower: range.purchases.min[m],
      upper: Math.max(range.purchases.min[m], Math.min(range.purchases.max[m], floorSpace)),
      integer: true,
    })),
    production: each(parts, 'production', (part, p) => ({
      cost: part.productionCost,
      upper: volumes.parts[p].maxLot[t],
      integer: true,
    })),
    stock: each(parts, 'stock', (part, p) => ({
      cost: part.holdingCost[t],
      lower: volumes.parts[p].leftover[t],
      upper: volumes.parts[p].maxStock[t],
    })),
    backlog: each(parts, 'backlog', (part, p) => ({
      cost: part.shortageCost?.[t],
      upper: volumes.parts[p].maxBacklog[t],
    })),
    acquire: each(products, 'acquire', (product, j) => ({
      cost: product.acquisitionCost[t],
      lower: product.minAcquire[t],
      upper: volumes.products[j].maxAcquire[t],
      integer: true,
    })),
    disassemble: each(products, 'disassemble', (product, j) => ({
      cost: product.disassemblyCost[t],
      upper: volumes.products[j].maxDisassemble[t],
      integer: true,
    })),
    setup: each(products, 'setup', (product) => ({ cost: product.setupCost[t], upper: 1, integer: true })),
    returnedStock: each(products, 'returnedStock', (product, j) => ({
      cost: product.holdingCost[t],
      upper: volumes.products[j].maxStock[t],
    })),
  };
}

/** By cell and type, the machines that give no hours in a period. */
export function downIn({ cells, machines, outages }: Problem, t: number): number[][] {
  const down = cells.map(() => machines.map(() => 0));
  for (const outage of outages) if (outage.t === t) down[outage.cell][outage.machine] += outage.count;
  return down;
}
