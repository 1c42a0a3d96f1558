import { isDeepStrictEqual } from 'node:util';
import { apply } from '../horizon/apply.js';
import { parseEvent } from '../horizon/parse-event.js';
import type { RejectionCode } from '../horizon/rejection.js';
import { nothingSeen } from '../horizon/seen.js';
import type { PlantState } from '../horizon/state.js';
import { windowOf } from '../horizon/window.js';
import type { SolveOptions, Solver } from '../solver/solver.js';
import { Allowance, DEFAULT_SECONDS } from './allowance.js';
import { explainShortfalls } from './causes/explain-shortfalls.js';
import { describePlan } from './describe.js';
import { differenceOf } from './difference.js';
import { solvePair } from './paired-solve.js';
import type { Triggers } from './schema/difference.js';
import type { PublishedPlan, WhatIf } from './schema/published-plan.js';
import { joinTriggers, NO_TRIGGERS, triggerOf } from './triggers.js';

/** Of the limit, for checking the causes of the scenario's shortfalls. */
const EXPLAINING_SHARE = 0.15;

export class WhatIfError extends Error {
  constructor(
    readonly code: RejectionCode | 'moves_window',
    /** The event's place in the list, from 0. */
    readonly index: number,
    reason: string,
  ) {
    super(reason);
  }
}

export interface WhatIfRequest {
  state: PlantState;
  /** Unchecked JSON. `type` and `data` are enough. */
  events: readonly unknown[];
  /** The last published plan. */
  previous?: PublishedPlan | null;
}

export type WhatIfOptions = Pick<SolveOptions, 'timeLimit' | 'workLimit' | 'seed' | 'signal'>;

/** The difference that some events would make. The limit is for all of its solves, which yield to live ones. */
export async function whatIf(
  solver: Solver,
  request: WhatIfRequest,
  options: WhatIfOptions = {},
): Promise<WhatIf> {
  const { state, previous } = request;
  const { supposed, triggers } = suppose(state, request.events);
  const base = windowOf(state);
  const scenario = windowOf(supposed, { lookahead: base.lookahead });
  const limited = (share: number): SolveOptions => ({
    ...options,
    priority: 'background',
    ...(options.workLimit === undefined
      ? { timeLimit: (options.timeLimit ?? DEFAULT_SECONDS) * share }
      : { workLimit: options.workLimit * share }),
  });
  const plans = await solvePair(
    (problem, share, more) => solver.solve(problem, { ...limited(share * (1 - EXPLAINING_SHARE)), ...more }),
    { base, scenario: isDeepStrictEqual(base, scenario) ? base : scenario },
    state.published?.periods,
  );
  options.signal?.throwIfAborted();

  const explaining = limited(EXPLAINING_SHARE);
  const allowance = new Allowance(solver, explaining, performance.now() + (explaining.timeLimit ?? 0) * 1000);
  // A better plan for one side alone would be just the noise that the paired solve keeps out.
  const { shortfalls } = await explainShortfalls(scenario, plans.scenario, allowance, 'keep');
  const unexplained = plans.base.shortfalls.map((shortfall) => ({ ...shortfall, causes: [] }));
  const before = describePlan(
    { state, problem: base, previous },
    { plan: plans.base, shortfalls: unexplained, locks: null },
  );
  const after = describePlan(
    { state: supposed, problem: scenario, previous: before },
    { plan: plans.scenario, shortfalls, locks: null },
  );
  const { status, bound, cost, releases, warnings } = after;
  return {
    plant: state.plant.id,
    base: { status: before.status, bound: before.bound, cost: before.cost },
    scenario: { status, bound, cost, shortfalls, releases, warnings },
    difference: { ...differenceOf(before, after), ...triggers },
  };
}

function suppose(
  state: PlantState,
  events: readonly unknown[],
): { supposed: PlantState; triggers: Triggers } {
  // A hypothesis always counts: it is no repeat of a real event, and no later real event overrules it.
  let supposed = { ...state, seen: nothingSeen() };
  let triggers = NO_TRIGGERS;
  for (const [index, given] of events.entries()) {
    const whole =
      typeof given === 'object' && given !== null && !Array.isArray(given)
        ? { subject: state.plant.id, ...given, id: `${index + 1}`, source: 'what-if', time: undefined }
        : given;
    const { event, rejection } = parseEvent(whole);
    if (rejection) throw new WhatIfError(rejection.code, index, rejection.reason);
    const applied = apply(supposed, event);
    if (applied.outcome === 'rejected')
      throw new WhatIfError(applied.rejection.code, index, applied.rejection.reason);
    supposed = applied.state;
    if (supposed.period !== state.period || supposed.plant.horizon.window !== state.plant.horizon.window)
      throw new WhatIfError(
        'moves_window',
        index,
        'it would move the window, and plans for other periods cannot be compared',
      );
    triggers = joinTriggers(triggers, triggerOf(event));
  }
  return { supposed, triggers };
}
