import { audit, type Audit, type Violation } from './audit.js';
import { type Decisions, emptyPeriod, type PeriodDecisions } from './decisions.js';
import { type ById, countsById, indexById } from './ids.js';
import { times } from './lists.js';
import { gapOf, OPTIMAL_GAP } from './gap.js';
import type { Plan, PlanPeriod } from './plan.js';
import type { Problem } from './problem.js';

export class InvalidPlanError extends Error {
  readonly code = 'invalid_plan';

  constructor(readonly violations: Violation[]) {
    const [{ rule, period, message }] = violations;
    super(`the plan breaks the rule "${rule}" in period ${period}: ${message}`);
  }
}

/** The only way from decisions to a plan, so no plan exists that has not passed the audit. */
export function toPlan(problem: Problem, decisions: Decisions, bound: number | null): Plan {
  const { violations, cost, changeCost, unmet, shortfalls, unfilledMinimums } = audit(problem, decisions);
  if (violations.length > 0) throw new InvalidPlanError(violations);
  const plan: Plan = {
    plant: problem.plant,
    version: 1,
    status: unmet > 0 ? 'short' : 'feasible',
    bound: null,
    cost,
    changeCost,
    shortfalls,
    unfilledMinimums,
    periods: decisions.map((period, t) => encodePeriod(problem, period, problem.firstPeriod + t)),
  };
  return withBound(plan, bound);
}

export function withBound(plan: Plan, bound: number | null): Plan {
  if (bound === null) return plan;
  const proven = plan.status !== 'short' && gapOf({ cost: plan.cost, bound })! <= OPTIMAL_GAP;
  const status = proven ? 'optimal' : plan.status;
  return { ...plan, status, bound: Math.min(Number(bound.toFixed(4)), plan.cost.total) };
}

export function encodePeriod(problem: Problem, decided: PeriodDecisions, period: number): PlanPeriod {
  const { cells, machines, workers, parts, products } = problem;
  return {
    period,
    cells: Object.fromEntries(
      cells.map(({ id }, c) => [
        id,
        {
          machines: countsById(machines, decided.machines[c]),
          workers: countsById(workers, decided.workers[c]),
        },
      ]),
    ),
    purchases: countsById(machines, decided.purchases),
    production: countsById(parts, decided.production),
    acquire: countsById(products, decided.acquire),
    disassemble: countsById(products, decided.disassemble),
    routes: decided.routes.map((route) => ({
      part: parts[route.part].id,
      machine: machines[route.machine].id,
      worker: workers[route.worker].id,
      cell: cells[route.cell].id,
    })),
  };
}

/** One period of a plan by position. Ids that the problem lacks are left out and told to `onUnknown`. */
export function decodePeriod(
  problem: Problem,
  period: PlanPeriod,
  onUnknown?: (message: string) => void,
): PeriodDecisions {
  const finder = (table: 'cells' | 'machines' | 'workers' | 'parts' | 'products') => {
    const positions = indexById(problem[table]);
    return (id: string): number => {
      if (!positions.has(id)) onUnknown?.(`"${id}" is not among the plant's ${table}`);
      return positions.get(id) ?? -1;
    };
  };
  const [cellAt, machineAt, workerAt] = [finder('cells'), finder('machines'), finder('workers')];
  const [partAt, productAt] = [finder('parts'), finder('products')];
  const fill = (target: number[], counts: ById<number>, find: (id: string) => number): void => {
    for (const [id, count] of Object.entries(counts)) {
      const index = find(id);
      if (index >= 0) target[index] = count;
    }
  };

  const decided = emptyPeriod(problem);
  for (const [id, cell] of Object.entries(period.cells)) {
    const c = cellAt(id);
    if (c < 0) continue;
    fill(decided.machines[c], cell.machines, machineAt);
    fill(decided.workers[c], cell.workers, workerAt);
  }
  fill(decided.purchases, period.purchases, machineAt);
  fill(decided.production, period.production, partAt);
  fill(decided.acquire, period.acquire, productAt);
  fill(decided.disassemble, period.disassemble, productAt);
  decided.routes = period.routes
    .map(({ part, machine, worker, cell }) => ({
      part: partAt(part),
      machine: machineAt(machine),
      worker: workerAt(worker),
      cell: cellAt(cell),
    }))
    .filter((route) => Math.min(route.part, route.machine, route.worker, route.cell) >= 0);
  return decided;
}

/** Audits anyone's plan, which may name unknown ids or cover other periods than the window. */
export function auditPlan(problem: Problem, periods: readonly PlanPeriod[]): Audit {
  const misfits: Violation[] = [];
  const misfit = (period: number, message: string): number =>
    misfits.push({ rule: 'shape', period, message });
  for (const { period } of periods) {
    const t = period - problem.firstPeriod;
    if (t < 0 || t >= problem.periods) misfit(period, 'the period is outside the window');
  }
  const decisions = times(problem.periods, (t) => {
    const period = problem.firstPeriod + t;
    const found = periods.filter((candidate) => candidate.period === period);
    if (found.length !== 1) misfit(period, `the plan lists this period ${found.length} times`);
    return found[0]
      ? decodePeriod(problem, found[0], (message) => misfit(period, message))
      : emptyPeriod(problem);
  });
  const result = audit(problem, decisions);
  return { ...result, violations: [...misfits, ...result.violations] };
}
