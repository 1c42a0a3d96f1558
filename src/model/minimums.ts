import { across, sum, times } from './lists.js';
import type { Problem } from './problem.js';
import type { PeriodRanges } from './ranges.js';

export const RESOURCES = ['machines', 'workers'] as const;

export type Resource = (typeof RESOURCES)[number];

export function cellMinimums({ cells }: Problem, kind: Resource): number[] {
  return cells.map((cell) => (kind === 'machines' ? cell.minMachines : cell.minWorkers));
}

/** By cell, how far the counts fall below its minimum. */
export function missingFromMinimums(problem: Problem, kind: Resource, counts: number[][]): number[] {
  return cellMinimums(problem, kind).map((minimum, cell) => Math.max(0, minimum - sum(counts[cell])));
}

/** The least that any plan must leave unfilled of the cells' minimums in one period, in total. */
export function unfillable(problem: Problem, kind: Resource, ranges: PeriodRanges): number {
  return sum(missingFromMinimums(problem, kind, fillMinimums(problem, kind, ranges)));
}

/**
 * The fewest machines or workers that fill the cells' minimums as far as they can be filled: a maximum
 * bipartite matching of types to cells. Where there is a choice, it takes what `wish` holds.
 */
export function fillMinimums(
  problem: Problem,
  kind: Resource,
  ranges: PeriodRanges,
  wish?: number[][],
): number[][] {
  const { min, max } = ranges[kind];
  const counts = min.map((row) => [...row]);
  const spare = ranges.supply[kind].map((supply, type) => supply - across(counts, type));

  const addOne = (cell: number, tried: Set<number>): boolean => {
    const open = times(spare.length, (type) => type).filter(
      (type) => !tried.has(type) && counts[cell][type] < max[cell][type],
    );
    const free = open.filter((type) => spare[type] > 0);
    if (free.length > 0) {
      const type =
        free.find((candidate) => wish && counts[cell][candidate] < wish[cell][candidate]) ?? free[0];
      spare[type]--;
      counts[cell][type]++;
      return true;
    }
    for (const type of open) tried.add(type);
    for (const type of open) {
      const donor = counts.findIndex(
        (row, other) => other !== cell && row[type] > min[other][type] && addOne(other, tried),
      );
      if (donor < 0) continue;
      counts[donor][type]--;
      counts[cell][type]++;
      return true;
    }
    return false;
  };

  for (const [cell, missing] of missingFromMinimums(problem, kind, counts).entries()) {
    for (let left = missing; left > 0 && addOne(cell, new Set()); left--);
  }
  return counts;
}
