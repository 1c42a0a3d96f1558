import type { Decisions, PeriodDecisions } from './decisions.js';
import { zeros } from './lists.js';
import { type Layout, openingLayout, type Problem } from './problem.js';

/** Hours and recovered parts are sums of decimals, so they are compared with this much slack. */
export const TOLERANCE = 1e-6;

/** One period's decisions with everything that follows from them. */
export interface LedgerPeriod extends PeriodDecisions {
  t: number;
  before: Layout;
  /** Owned, with all purchases so far. */
  fleet: number[];
  /** At the period's end. Below zero, it is backlog. */
  partStock: number[];
  productStock: number[];
  recovered: number[];
  cellsVisited: number[];
  /** Hours routed to, and hours given by, each cell's types. */
  load: Layout;
  capacity: Layout;
}

export function ledgerOf(problem: Problem, decisions: Decisions): LedgerPeriod[] {
  const ledger: LedgerPeriod[] = [];
  for (const [t, period] of decisions.entries()) {
    const last = ledger.at(-1);
    ledger.push({
      ...period,
      t,
      before: decisions[t - 1] ?? openingLayout(problem),
      fleet: problem.machines.map((machine, m) => (last?.fleet[m] ?? machine.owned) + period.purchases[m]),
      partStock: problem.parts.map(
        (part, p) => (last?.partStock[p] ?? part.stock) + period.production[p] - part.demand[t],
      ),
      productStock: problem.products.map(
        (product, j) =>
          (last?.productStock[j] ?? product.stock) +
          period.acquire[j] +
          product.arrivals[t] -
          period.disassemble[j],
      ),
      recovered: recoveredParts(problem, period.disassemble),
      cellsVisited: cellsVisited(problem, period),
      load: loadOf(problem, period),
      capacity: capacityOf(problem, period, t),
    });
  }
  return ledger;
}

export function recoveredParts({ parts, products }: Problem, disassemble: readonly number[]): number[] {
  const contained = zeros(parts.length);
  for (const [j, product] of products.entries()) {
    for (const { part, count } of product.contains) contained[part] += count * disassemble[j];
  }
  return parts.map((part, p) => part.recoveryRate * contained[p]);
}

/** Hours per unit, or undefined where the part has no such operation or the worker is not qualified. */
export function hoursPerUnit(
  problem: Problem,
  route: { part: number; machine: number; worker: number },
): number | undefined {
  return problem.parts[route.part].operations
    .find(({ machine }) => machine === route.machine)
    ?.qualified.find(({ worker }) => worker === route.worker)?.hours;
}

function cellsVisited(problem: Problem, { routes }: PeriodDecisions): number[] {
  const visited = problem.parts.map(() => new Set<number>());
  for (const { part, cell } of routes) visited[part].add(cell);
  return visited.map((cells) => cells.size);
}

function loadOf(problem: Problem, { routes, production }: PeriodDecisions): Layout {
  const machines = problem.cells.map(() => zeros(problem.machines.length));
  const workers = problem.cells.map(() => zeros(problem.workers.length));
  for (const route of routes) {
    const hours = production[route.part] * (hoursPerUnit(problem, route) ?? 0);
    machines[route.cell][route.machine] += hours;
    workers[route.cell][route.worker] += hours;
  }
  return { machines, workers };
}

function capacityOf(problem: Problem, layout: Layout, t: number): Layout {
  const working = layout.machines.map((counts) => [...counts]);
  for (const outage of problem.outages)
    if (outage.t === t) working[outage.cell][outage.machine] -= outage.count;
  return {
    machines: working.map((counts) => counts.map((n, m) => Math.max(0, n) * problem.machines[m].hours[t])),
    workers: layout.workers.map((counts) => counts.map((n, w) => n * problem.workers[w].hours[t])),
  };
}
