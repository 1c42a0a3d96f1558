import { isDeepStrictEqual } from 'node:util';
import type { Decisions } from '../decisions.js';
import type { Problem } from '../problem.js';
import type { Milp } from './build.js';

/** For each cell, the first one that differs from it only in name. */
function firstTwins({ cells, pins, outages, published, changeCost }: Problem): number[] {
  const traits = cells.map((cell, c) => ({
    ...cell,
    id:
      pins.some((pin) => 'cell' in pin && pin.cell === c) || outages.some(({ cell }) => cell === c) ? c : -1,
    published: changeCost > 0 && published.map(({ machines, workers }) => [machines[c], workers[c]]),
  }));
  return traits.map((cell) => traits.findIndex((other) => isDeepStrictEqual(cell, other)));
}

/** The part whose first operation is held to one of its twin cells: the likeliest to be made at once. */
function anchorOf({ parts }: Problem): number {
  const weights = parts.map(({ demand, stock, operations }) => (demand[0] - stock) * operations.length);
  return weights.indexOf(Math.max(...weights));
}

/** Twin cells can swap all their contents at no cost, so a proof need only look at one way round. */
export function dropMirrorImages({ problem, model, options }: Milp): void {
  const twins = firstTwins(problem);
  for (const { cell, flow, chosen = flow } of options[0][anchorOf(problem)][0] ?? []) {
    if (twins[cell] !== cell) model.upper[flow] = model.upper[chosen] = 0;
  }
}

/** The mirror image of a plan that `dropMirrorImages` keeps. */
export function keptImage(problem: Problem, decisions: Decisions): Decisions {
  const anchor = anchorOf(problem);
  const machine = problem.parts[anchor].operations[0]?.machine;
  const from =
    decisions[0].routes.find((route) => route.part === anchor && route.machine === machine)?.cell ?? 0;
  const to = firstTwins(problem)[from];
  const swapped = (cell: number): number => (cell === from ? to : cell === to ? from : cell);
  return decisions.map((period) => ({
    ...period,
    machines: period.machines.map((_, cell) => period.machines[swapped(cell)]),
    workers: period.workers.map((_, cell) => period.workers[swapped(cell)]),
    routes: period.routes.map((route) => ({ ...route, cell: swapped(route.cell) })),
  }));
}
