import { changesFromPublished, type Cost, costOf, roundMoney } from './costs.js';
import type { Decisions } from './decisions.js';
import { type LedgerPeriod, ledgerOf } from './ledger.js';
import { sum } from './lists.js';
import { missingFromMinimums, RESOURCES } from './minimums.js';
import type { Shortfall, UnfilledMinimum } from './plan.js';
import type { Problem } from './problem.js';
import { rangesOf } from './ranges.js';
import { RULES } from './rules.js';

export interface Violation {
  /** A key of `RULES`, or `shape` where a plan does not fit its plant. */
  rule: string;
  period: number;
  message: string;
}

export interface Audit {
  violations: Violation[];
  cost: Cost;
  /** Outside `cost.total`. */
  changeCost: number;
  /** The backlog of demand that must be met, summed over the periods' ends. It is minimised before cost. */
  unmet: number;
  shortfalls: Shortfall[];
  unfilledMinimums: UnfilledMinimum[];
  ledger: LedgerPeriod[];
}

/** Holds decisions against every rule and prices them. This is the definition of a right plan. */
export function audit(problem: Problem, decisions: Decisions): Audit {
  const ledger = ledgerOf(problem, decisions);
  const ranges = rangesOf(problem);
  const periodOf = ({ t }: LedgerPeriod): number => problem.firstPeriod + t;
  const backlog = ledger.flatMap((now) =>
    problem.parts.flatMap((part, p) =>
      now.partStock[p] < 0 ? [{ part, now, quantity: -now.partStock[p] }] : [],
    ),
  );
  return {
    violations: ledger.flatMap((now) =>
      Object.entries(RULES).flatMap(([rule, check]) =>
        [...check(problem, now, ranges[now.t])].map((message) => ({ rule, period: periodOf(now), message })),
      ),
    ),
    cost: costOf(problem, ledger),
    changeCost: roundMoney(problem.changeCost * changesFromPublished(problem, ledger)),
    unmet: sum(backlog.map(({ part, quantity }) => (part.shortageCost ? 0 : quantity))),
    shortfalls: backlog.map(({ part, now, quantity }) => ({
      part: part.id,
      period: periodOf(now),
      quantity,
    })),
    unfilledMinimums: ledger.flatMap((now) =>
      RESOURCES.flatMap((kind) =>
        missingFromMinimums(problem, kind, now[kind]).flatMap((missing, c) =>
          missing > 0 ? [{ cell: problem.cells[c].id, period: periodOf(now), kind, missing }] : [],
        ),
      ),
    ),
    ledger,
  };
}
