import { times } from '../lists.js';
import type { Problem } from '../problem.js';
import { type Frame, frameOf, type MilpOptions } from './columns.js';
import { demand, disassemblySetup, recovery, returnedStock, unmetLimit } from './material-rows.js';
import { type Options, routing } from './routing-rows.js';
import { lotShares, reachWithin } from './share-rows.js';
import {
  cellMaximum,
  cellMinimum,
  changeFromPublished,
  fleet,
  hiringLeadTime,
  reconfiguration,
  workforce,
} from './shop-rows.js';

export interface Milp extends Frame {
  /** By period. */
  options: Options[];
}

const FAMILIES = [
  reconfiguration,
  cellMaximum,
  cellMinimum,
  workforce,
  hiringLeadTime,
  fleet,
  changeFromPublished,
  demand,
  returnedStock,
  disassemblySetup,
  recovery,
];

/** Every rule but routing. */
export function buildWithoutRoutes(problem: Problem, options: MilpOptions): Frame {
  const frame = frameOf(problem, options);
  for (const family of FAMILIES) for (let t = 0; t < problem.periods; t++) family(frame, t);
  unmetLimit(frame);
  return frame;
}

/** Tracing lots to demand pays on a long window with few parts. On a large plant it only slows the LP. */
const SHARE_COLUMNS = 2000;

/** The tight formulation of a window. Its objective is `cost.total` plus the change cost. */
export function buildMilp(problem: Problem, options: MilpOptions = {}): Milp {
  const frame = buildWithoutRoutes(problem, options);
  lotShares(frame, reachWithin(frame, SHARE_COLUMNS));
  return { ...frame, options: times(problem.periods, (t) => routing(frame, t)) };
}
