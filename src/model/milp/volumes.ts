import { TOLERANCE } from '../ledger.js';
import { sum, times } from '../lists.js';
import type { Part, Problem } from '../problem.js';

/** A product that yields a part, and how many one disassembly recovers. */
export interface Source {
  product: number;
  recovered: number;
}

/** One part's needs by period. */
export interface PartVolumes {
  /** Demand that the opening stock does not cover. The opening backlog is due in the first period. */
  due: number[];
  /** What is left of the opening stock at the period's end. */
  leftover: number[];
  maxBacklog: number[];
  maxStock: number[];
  maxLot: number[];
  sources: Source[];
}

export interface ProductVolumes {
  maxAcquire: number[];
  maxDisassemble: number[];
  maxStock: number[];
}

/** Limits on quantities. A plan that goes past one can be cut back to it at no cost, so some optimum keeps all. */
export interface Volumes {
  parts: PartVolumes[];
  products: ProductVolumes[];
}

export function runningTotals(values: readonly number[]): number[] {
  let total = 0;
  return values.map((value) => (total += value));
}

/** `unmet` is the most backlog allowed of demand that must be met. */
export function volumesOf(problem: Problem, unmet: number): Volumes {
  const sources = problem.parts.map((): Source[] => []);
  for (const [product, { contains }] of problem.products.entries()) {
    for (const { part, count } of contains) {
      const recovered = problem.parts[part].recoveryRate * count;
      if (recovered > 0) sources[part].push({ product, recovered });
    }
  }
  const parts = problem.parts.map((part, p) => partVolumes(part, problem.periods, sources[p], unmet));
  return { parts, products: problem.products.map((_, j) => productVolumes(problem, j, parts)) };
}

function partVolumes(part: Part, periods: number, sources: Source[], unmet: number): PartVolumes {
  const demanded = runningTotals(part.demand.slice(0, periods));
  const dueSoFar = demanded.map((total) => Math.max(0, total - part.stock));
  const leftover = demanded.map((total) => Math.max(0, part.stock - total));
  const maxBacklog = dueSoFar.map((total) => (part.shortageCost ? total : Math.min(total, unmet)));
  const dueAfter = (t: number): number => dueSoFar[periods - 1] - (dueSoFar[t] ?? 0);
  return {
    due: dueSoFar.map((total, t) => total - (dueSoFar[t - 1] ?? 0)),
    leftover,
    maxBacklog,
    maxStock: times(periods, (t) => leftover[t] + dueAfter(t)),
    maxLot: times(periods, (t) => (sources.length > 0 ? dueAfter(t - 1) + (maxBacklog[t - 1] ?? 0) : 0)),
    sources,
  };
}

/** A product is disassembled for its parts, or to be rid of units that came unasked and cost to hold. */
function productVolumes(
  { periods, products, ...problem }: Problem,
  j: number,
  parts: PartVolumes[],
): ProductVolumes {
  const { stock, arrivals, minAcquire, maxAcquire, contains } = products[j];
  const received = (acquire: number[]): number[] =>
    runningTotals(times(periods, (t) => (t === 0 ? stock : 0) + arrivals[t] + acquire[t]));
  const [unasked, obtainable] = [received(minAcquire), received(maxAcquire)];
  const maxDisassemble = times(periods, (t) => {
    const useful = contains.reduce((most, { part, count }) => {
      const lot = parts[part].maxLot[t];
      return lot > 0
        ? Math.max(most, Math.ceil((lot - TOLERANCE) / (problem.parts[part].recoveryRate * count)))
        : most;
    }, 0);
    return Math.min(obtainable[t], Math.max(useful, unasked[t]));
  });
  const usableFrom = (t: number): number => sum(maxDisassemble.slice(t));
  return {
    maxAcquire: times(periods, (t) => Math.max(minAcquire[t], Math.min(maxAcquire[t], usableFrom(t)))),
    maxDisassemble,
    maxStock: times(periods, (t) => Math.min(obtainable[t], unasked[t] + usableFrom(t + 1))),
  };
}
