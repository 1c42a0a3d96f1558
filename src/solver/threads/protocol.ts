import type { Plan, PlanPeriod } from '../../model/plan.js';
import type { Problem } from '../../model/problem.js';
import type { DualPrices } from '../prover.js';
import type { Score } from '../score.js';
import type { SolverFault } from '../solver.js';

/** One thread's part in a solve. Tasks search independently, and the best plan of all is taken. */
export interface Task {
  problem: Problem;
  seed: number;
  /** Task 0 also computes the bound. The others are given up when another solve needs their thread. */
  index: number;
  threads: number;
  start?: readonly PlanPeriod[];
  minGain: number;
  repairOnly?: boolean;
  bound: boolean;
  /** Those of the plant's last bound, from which the next one starts. */
  prices?: DualPrices;
  /** A time on the clock of `now()`, or a number of moves. */
  limit: { deadline: number } | { moves: number };
}

export interface Assignment extends Task {
  /** Shared memory, set to 1 to end the task early. A busy thread cannot read messages. */
  stop: Int32Array;
  /** The same, set once the solve's other tasks have ended. */
  alone: Int32Array;
}

export type Finding =
  | { type: 'plan'; plan: Plan; score: Score }
  | { type: 'bound'; bound: number }
  | { type: 'prices'; prices: DualPrices }
  | ({ type: 'fault' } & SolverFault)
  /** No better plan exists. */
  | { type: 'proven' };

export type Report = Finding | { type: 'done' };
