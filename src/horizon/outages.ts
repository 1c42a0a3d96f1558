import { zeros } from '../model/lists.js';
import type { Outage, Problem } from '../model/problem.js';
import { indexOf } from './addressing.js';
import { countIn } from './shop.js';
import type { Breakdown, PlantState, Shop } from './state.js';

/** Keeps no more breakdowns than machines can have, and of those the ones that last longest. */
export function longestOf(
  breakdowns: readonly Breakdown[],
  most: (breakdown: Breakdown) => number,
): Breakdown[] {
  const taken = new Map<string, number>();
  return breakdowns
    .toSorted((a, b) => b.until - a.until)
    .flatMap((breakdown) => {
      const key = JSON.stringify([breakdown.cell, breakdown.machine]);
      const count = Math.min(breakdown.count, most(breakdown) - (taken.get(key) ?? 0));
      if (count <= 0) return [];
      taken.set(key, (taken.get(key) ?? 0) + count);
      return [{ ...breakdown, count }];
    });
}

/** The breakdowns that last into a period, among the machines that a shop holds. */
export const breakdownsFrom = (breakdowns: readonly Breakdown[], period: number, shop: Shop): Breakdown[] =>
  longestOf(
    breakdowns.filter(({ until }) => until >= period),
    ({ cell, machine }) => countIn(shop, 'machines', cell, machine),
  );

/** One entry for each period, cell and machine type, and never more than the cell or the fleet can hold. */
export function outagesOf(state: PlantState, problem: Problem): Outage[] {
  const room = problem.cells.map(({ maxMachines }) => maxMachines);
  const fleet = problem.machines.map(({ owned, onOrder, leadTime }) =>
    leadTime > 0 || state.commitments.length > 0 ? owned + onOrder[0] : Infinity,
  );
  const counts = new Map<number, number[]>();
  for (const breakdown of state.outages) {
    const c = indexOf(state.plant, 'cells').get(breakdown.cell)!;
    const m = indexOf(state.plant, 'machines').get(breakdown.machine)!;
    const count = Math.min(breakdown.count, room[c], fleet[m]);
    room[c] -= count;
    fleet[m] -= count;
    const key = c * fleet.length + m;
    const down = counts.get(key) ?? zeros(problem.periods);
    counts.set(
      key,
      down.map((n, t) => (state.period + t <= breakdown.until ? n + count : n)),
    );
  }
  return [...counts].flatMap(([key, down]) =>
    down.flatMap((count, t) =>
      count > 0 ? [{ t, cell: Math.floor(key / fleet.length), machine: key % fleet.length, count }] : [],
    ),
  );
}
