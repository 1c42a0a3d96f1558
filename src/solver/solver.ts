import type { Plan, PlanPeriod } from '../model/plan.js';
import type { Problem } from '../model/problem.js';

export interface Progress {
  seconds: number;
  cost: number;
  /** Backlog of demand that must be met. */
  unmet: number;
  bound: number | null;
}

export interface SolveOptions {
  /** Wall time in seconds, from the moment the solve gets a thread. */
  timeLimit?: number;
  /** Millions of search moves, in place of a time limit. With a seed, the result is reproducible. */
  workLimit?: number;
  seed?: number;
  /** An earlier plan to start from, matched by period number and id. It need not fit the problem. */
  start?: readonly PlanPeriod[];
  /** The share of its cost by which a plan must beat `start`'s layout to move a machine or worker. */
  minGain?: number;
  /** Whether to spend time on a lower bound. Default true. */
  bound?: boolean;
  /** Background solves wait for live ones, and end early with their best plan when a live one needs the thread. */
  priority?: 'live' | 'background';
  /** Aborting ends the solve early with the best plan so far. Before there is one, it rejects. */
  signal?: AbortSignal;
  /** Called when the solve gets a thread. */
  onStart?: () => void;
  onProgress?: (progress: Progress) => void;
}

export interface Solver {
  /** The best audited plan by the limit, as version 1 and without the problem's lookahead periods. */
  solve(problem: Problem, options: SolveOptions): Promise<Plan>;
}
