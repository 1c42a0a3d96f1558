import { across, sum } from '../../model/lists.js';
import { fillMinimums, RESOURCES } from '../../model/minimums.js';
import type { Layout, Problem } from '../../model/problem.js';
import type { PeriodRanges } from '../../model/ranges.js';

/** Layouts that keep every rule on counts, and hold as much of the wished ones as those rules allow. */
export function fitShop(problem: Problem, ranges: PeriodRanges[], wishes: Layout[]): Layout[] {
  const layouts = ranges.map((range, t): Layout => {
    const [machines, workers] = RESOURCES.map((kind) => {
      const counts = fillMinimums(problem, kind, range, wishes[t][kind]);
      const spare = range.supply[kind].map((supply, type) => supply - across(counts, type));
      for (const [cell, row] of counts.entries()) {
        let room = kind === 'machines' ? problem.cells[cell].maxMachines - sum(row) : Infinity;
        for (const [type, count] of row.entries()) {
          const wanted = Math.min(wishes[t][kind][cell][type], range[kind].max[cell][type]) - count;
          const added = Math.max(0, Math.min(wanted, spare[type], room));
          row[type] += added;
          spare[type] -= added;
          room -= added;
        }
      }
      return counts;
    });
    return { machines, workers };
  });
  keepWorkersWhoCannotBeReplaced(problem, ranges, layouts);
  return layouts;
}

/** Within a lead time, whoever is needed in one period must be there in the one before, or on order. */
function keepWorkersWhoCannotBeReplaced(problem: Problem, ranges: PeriodRanges[], layouts: Layout[]): void {
  for (const [w, { leadTime, onOrder }] of problem.workers.entries()) {
    for (let t = Math.min(leadTime, problem.periods) - 1; t > 0; t--) {
      const [earlier, later] = [layouts[t - 1].workers, layouts[t].workers];
      let lacking = across(later, w) - onOrder[t] - across(earlier, w);
      for (const limit of [later, ranges[t - 1].workers.max]) {
        for (const [cell, row] of earlier.entries()) {
          const room = Math.min(limit[cell][w], ranges[t - 1].workers.max[cell][w]) - row[w];
          const added = Math.max(0, Math.min(lacking, room));
          row[w] += added;
          lacking -= added;
        }
      }
    }
  }
}
