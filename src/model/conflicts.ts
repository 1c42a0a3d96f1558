import { across, sum } from './lists.js';
import { RESOURCES } from './minimums.js';
import type { Problem } from './problem.js';
import { rangesOf } from './ranges.js';

/** Why the pins and outages cannot all hold. A problem without conflicts always has a plan. */
export function conflictsOf(problem: Problem): string[] {
  const conflicts: string[] = [];
  for (const [t, range] of rangesOf(problem).entries()) {
    const say = (message: string): number =>
      conflicts.push(`in period ${problem.firstPeriod + t}, ${message}`);
    for (const kind of RESOURCES) {
      const { min, max } = range[kind];
      for (const [type, { id }] of problem[kind].entries()) {
        const [needed, supply] = [across(min, type), range.supply[kind][type]];
        if (needed > supply)
          say(`the cells would need ${needed} of ${id}, and at most ${supply} can be had by then`);
        for (const [c, cell] of problem.cells.entries()) {
          if (min[c][type] <= max[c][type]) continue;
          say(`${cell.id} would need at least ${min[c][type]} and at most ${max[c][type]} of ${id}`);
        }
      }
    }
    for (const [c, cell] of problem.cells.entries()) {
      const needed = sum(range.machines.min[c]);
      if (needed > cell.maxMachines)
        say(`${cell.id} would need ${needed} machines, and holds at most ${cell.maxMachines}`);
    }
    for (const [m, { id, leadTime }] of problem.machines.entries()) {
      const [least, most] = [range.purchases.min[m], range.purchases.max[m]];
      const why = t < leadTime ? ` (its lead time is ${leadTime})` : '';
      if (least > most) say(`purchases of ${id} would be at least ${least} and at most ${most}${why}`);
    }
  }
  return conflicts;
}
