import { hedged, outlookOf } from '../hedge/hedge.js';
import { sum } from '../model/lists.js';
import { withBound } from '../model/plan-codec.js';
import type { Plan } from '../model/plan.js';
import type { Problem } from '../model/problem.js';
import type { SolveOptions, Solver } from '../solver/solver.js';
import { Allowance, DEFAULT_SECONDS } from './allowance.js';
import { explainShortfalls } from './causes/explain-shortfalls.js';
import { describePlan, type PlanRequest } from './describe.js';
import { lockCount, priceLocks } from './lock-cost.js';
import { beats } from './ranking.js';
import type { PublishedPlan } from './schema/published-plan.js';

/** Of the limit, for the solves that check causes and price locks. */
const EXPLAINING_SHARE = 0.3;
const MOST_EXPLAINING_SECONDS = 10;
/** Where every backlog has a price it is the plan's own choice, and explaining takes only the greater of these. */
const WHERE_PRICED = { share: 0.1, seconds: 0.7 };
/** A search that has not lowered its unmet demand for this share of the limit is taken to be stuck with it. */
const STALL_SHARE = 0.2;

/** Hedges and solves a window and explains the plan, within one limit. A work limit is all the search's; explaining adds to it. */
export async function makePlan(
  solver: Solver,
  unhedged: PlanRequest,
  options: SolveOptions = {},
): Promise<PublishedPlan> {
  const { state } = unhedged;
  const problem = hedged(state, unhedged.problem);
  const request = { ...unhedged, problem };
  const given = { ...options, start: options.start ?? state.published?.periods };
  const searched = await (options.workLimit === undefined ? searchInTime : searchByWork)(
    solver,
    request,
    given,
  );
  const { allowance } = searched;
  const { plan, locks } =
    lockCount(state, problem) > 0
      ? await priceLocks(state, problem, searched.plan, allowance, options.minGain)
      : { plan: searched.plan, locks: null };
  const explained = await explainShortfalls(problem, plan, allowance, options.minGain);
  const described = await inTurn(describePlan(request, { ...explained, locks }));
  return inTurn({ ...described, ...outlookOf(state, problem, explained.plan) });
}

/** On the largest plants a step takes some seconds, and heartbeats must get a turn before the next. */
function inTurn<T>(result: T): Promise<T> {
  return new Promise((resolve) => setImmediate(resolve, result));
}

interface Searched {
  plan: Plan;
  allowance: Allowance;
}

async function searchByWork(
  solver: Solver,
  { problem }: PlanRequest,
  options: SolveOptions,
): Promise<Searched> {
  const workLimit = options.workLimit! * EXPLAINING_SHARE;
  return {
    plan: await solver.solve(problem, options),
    allowance: new Allowance(solver, { ...options, workLimit }, Infinity),
  };
}

/**
 * A search does best when it knows its end. So where there is likely to be something to explain, it is given
 * less time from the start, and gets the rest if there was nothing. Otherwise it is cut short only when stuck.
 */
async function searchInTime(
  solver: Solver,
  { state, problem, previous }: PlanRequest,
  options: SolveOptions,
): Promise<Searched> {
  const limit = options.timeLimit ?? DEFAULT_SECONDS;
  const usable = limit - Math.min(describingSeconds(problem) * (state.plant.uncertainty ? 2 : 1), limit / 4);
  const locked = lockCount(state, problem) > 0;
  const isPriced = !locked && problem.parts.every(({ shortageCost }) => shortageCost);
  const most = isPriced ? Math.max(WHERE_PRICED.share * usable, WHERE_PRICED.seconds) : Infinity;
  const early = usable - Math.min(usable * EXPLAINING_SHARE, most, MOST_EXPLAINING_SECONDS);
  const likely =
    locked || previous?.status === 'short' || problem.parts.some(({ shortageCost }) => shortageCost);

  const stop = new AbortController();
  const abort = (): void => stop.abort(options.signal?.reason);
  const timers: NodeJS.Timeout[] = [];
  let began = performance.now();
  let least = { unmet: Infinity, at: Infinity };
  const cutIfStuck = (): void => {
    if (least.unmet > 0 && performance.now() - least.at >= STALL_SHARE * limit * 1000) stop.abort();
  };
  options.signal?.throwIfAborted();
  options.signal?.addEventListener('abort', abort);
  let plan: Plan;
  try {
    plan = await solver.solve(problem, {
      ...options,
      timeLimit: likely ? early : usable,
      signal: stop.signal,
      onStart: () => {
        began = performance.now();
        if (!likely)
          for (const at of [early, (early + usable) / 2]) timers.push(setTimeout(cutIfStuck, at * 1000));
        options.onStart?.();
      },
      onProgress: (progress) => {
        if (progress.unmet < least.unmet) least = { unmet: progress.unmet, at: performance.now() };
        options.onProgress?.(progress);
      },
    });
  } finally {
    timers.forEach(clearTimeout);
    options.signal?.removeEventListener('abort', abort);
  }

  const allowance = new Allowance(solver, options, began + usable * 1000);
  const spent = (performance.now() - began) / 1000;
  // A search that ended of its own accord has nothing more to find.
  const wantsMore = (likely || stop.signal.aborted) && plan.status !== 'optimal' && spent > 0.8 * early;
  if (locked || plan.shortfalls.length > 0 || !wantsMore) return { plan, allowance };
  const { bound } = plan;
  const further = await allowance.attempt(problem, {
    share: 1,
    start: plan.periods,
    minGain: options.minGain,
    onProgress: (progress) => options.onProgress?.({ ...progress, seconds: spent + progress.seconds, bound }),
  });
  return { plan: further && beats(problem, further, plan) ? withBound(further, bound) : plan, allowance };
}

/** What reading a plan and putting it into words takes, with room for a slow machine. */
function describingSeconds({ periods, lookahead, cells, machines, workers, parts }: Problem): number {
  const operations = sum(parts.map((part) => part.operations.length));
  return (
    0.02 + 1.5e-5 * (periods - lookahead) * (operations + cells.length * (machines.length + workers.length))
  );
}
