import { isDeepStrictEqual } from 'node:util';
import { lookup } from '../model/ids.js';
import { sum } from '../model/lists.js';
import { RESOURCES } from '../model/minimums.js';
import { withBound } from '../model/plan-codec.js';
import type { Plan } from '../model/plan.js';
import type { Problem } from '../model/problem.js';
import { beats, ledgerFor, transplanted } from './ranking.js';

/** Cells that start out alike can swap all their work at no cost. This takes the swaps that best match `model`. */
export function alignCells(problem: Problem, plan: Plan, model: Plan): Plan {
  const { cells } = problem;
  const alike = cells.flatMap((cell, a) =>
    cells.flatMap((other, b) =>
      a < b && isDeepStrictEqual({ ...cell, id: other.id }, other) ? [[a, b]] : [],
    ),
  );
  if (alike.length === 0) return plan;

  const [ours, theirs] = [ledgerFor(problem, plan), ledgerFor(problem, model)];
  const apart = (own: number, cell: number): number =>
    sum(
      ours.flatMap((now) =>
        RESOURCES.flatMap((kind) =>
          now[kind][own].map((n, type) => Math.abs(n - theirs[now.t][kind][cell][type])),
        ),
      ),
    );
  const distance = cells.map((_, own) => cells.map((_, cell) => apart(own, cell)));
  /** For each cell, the cell whose work it takes. */
  const takes = [...cells.keys()];
  const helps = ([a, b]: number[]): boolean =>
    distance[takes[b]][a] + distance[takes[a]][b] < distance[takes[a]][a] + distance[takes[b]][b];
  for (let pair = alike.find(helps); pair; pair = alike.find(helps)) {
    const [a, b] = pair;
    [takes[a], takes[b]] = [takes[b], takes[a]];
  }

  const heirOf = new Map(takes.map((own, cell) => [cells[own].id, cells[cell].id]));
  const periods = plan.periods.map((period) => ({
    ...period,
    cells: Object.fromEntries([...heirOf].map(([own, heir]) => [heir, lookup(period.cells, own)!])),
    routes: period.routes.map((route) => ({ ...route, cell: heirOf.get(route.cell)! })),
  }));
  // Pins, outages and the change cost can still tell the cells apart.
  const aligned = transplanted(problem, { periods });
  return aligned && !beats(problem, plan, aligned) ? withBound(aligned, plan.bound) : plan;
}
