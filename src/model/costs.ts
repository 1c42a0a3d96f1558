import type { LedgerPeriod } from './ledger.js';
import { across, sum } from './lists.js';
import type { Problem } from './problem.js';

export const COST_TERMS = [
  'machineInstall',
  'machineRemove',
  'machinePurchase',
  'salary',
  'hiring',
  'firing',
  'production',
  'intercell',
  'partHolding',
  'acquisition',
  'disassemblySetup',
  'disassembly',
  'productHolding',
  'shortage',
] as const;

export type CostTerm = (typeof COST_TERMS)[number];

export interface Cost {
  total: number;
  terms: Record<CostTerm, number>;
}

const positive = (value: number): number => Math.max(0, value);

/** How many of a type the cells gained, each cell counted alone, so that a move counts. */
const gained = (from: number[][], to: number[][], type: number): number =>
  sum(to.map((counts, cell) => positive(counts[type] - from[cell][type])));

const total = <T>(items: readonly T[], price: (item: T, index: number) => number): number =>
  sum(items.map(price));

const PRICES: Record<CostTerm, (problem: Problem, period: LedgerPeriod) => number> = {
  machineInstall: ({ machines }, now) =>
    total(machines, (machine, m) => machine.installCost * gained(now.before.machines, now.machines, m)),
  machineRemove: ({ machines }, now) =>
    total(machines, (machine, m) => machine.removeCost * gained(now.machines, now.before.machines, m)),
  machinePurchase: ({ machines }, now) =>
    total(machines, (machine, m) => machine.purchaseCost * now.purchases[m]),
  salary: ({ workers }, now) => total(workers, (worker, w) => worker.salary[now.t] * across(now.workers, w)),
  hiring: ({ workers }, now) =>
    total(workers, (worker, w) => worker.hireCost[now.t] * gained(now.before.workers, now.workers, w)),
  firing: ({ workers }, now) =>
    total(workers, (worker, w) => worker.fireCost[now.t] * gained(now.workers, now.before.workers, w)),
  production: ({ parts }, now) => total(parts, (part, p) => part.productionCost * now.production[p]),
  intercell: ({ parts }, now) =>
    total(parts, (part, p) => part.intercellCost * positive(now.cellsVisited[p] - 1) * now.production[p]),
  partHolding: ({ parts }, now) =>
    total(parts, (part, p) => part.holdingCost[now.t] * positive(now.partStock[p])),
  acquisition: ({ products }, now) =>
    total(products, (product, j) => product.acquisitionCost[now.t] * now.acquire[j]),
  disassemblySetup: ({ products }, now) =>
    total(products, (product, j) => (now.disassemble[j] > 0 ? product.setupCost[now.t] : 0)),
  disassembly: ({ products }, now) =>
    total(products, (product, j) => product.disassemblyCost[now.t] * now.disassemble[j]),
  productHolding: ({ products }, now) =>
    total(products, (product, j) => product.holdingCost[now.t] * positive(now.productStock[j])),
  shortage: ({ parts }, now) =>
    total(parts, (part, p) => (part.shortageCost?.[now.t] ?? 0) * positive(-now.partStock[p])),
};

/** Drops the residue of binary fractions. */
export const roundMoney = (value: number): number => Number(value.toFixed(6));

export function costOf(problem: Problem, ledger: readonly LedgerPeriod[]): Cost {
  const entries = COST_TERMS.map((term) => [
    term,
    roundMoney(total(ledger, (now) => PRICES[term](problem, now))),
  ]);
  const terms = Object.fromEntries(entries) as Cost['terms'];
  return { total: roundMoney(sum(Object.values(terms))), terms };
}

/** The machines and workers by which the cells differ from the last published plan. */
export function changesFromPublished({ published }: Problem, ledger: readonly LedgerPeriod[]): number {
  const distance = (a: number[][], b: number[][]): number =>
    total(a, (counts, cell) => total(counts, (n, type) => Math.abs(n - b[cell][type])));
  return total(
    ledger.slice(0, published.length),
    ({ t, machines, workers }) =>
      distance(machines, published[t].machines) + distance(workers, published[t].workers),
  );
}
