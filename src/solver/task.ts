import { times } from '../model/lists.js';
import { decodePeriod } from '../model/plan-codec.js';
import { Budget, now } from './budget.js';
import { Improver } from './improver.js';
import { Incumbent } from './incumbent.js';
import { Prover } from './prover.js';
import { loadDraft } from './search/draft-codec.js';
import { Draft } from './search/draft.js';
import { Random } from './search/random.js';
import { repair } from './search/repair.js';
import { nearness } from './search/standing-plan.js';
import { Tables } from './search/tables.js';
import type { Finding, Task } from './threads/protocol.js';
import { TUNING } from './tuning.js';

const { heat: HEAT, shares: SHARES } = TUNING;

/** One thread's whole solve: a first plan at once, then a proof or a bound, then search to the limit. */
export async function runTask(
  task: Task,
  report: (finding: Finding) => void,
  stopped: () => boolean,
  isLeftAlone = (): boolean => false,
): Promise<void> {
  const { problem, limit } = task;
  const began = now();
  const draft = new Draft(new Tables(problem));
  const covered = loadStart(draft, task);
  const minGain = covered > 0 ? task.minGain : 0;
  const start = draft.save();
  const incumbent = new Incumbent(draft, minGain, report);
  // A solve that is overdue ends with the first plan that it gets, so that must not be a half-empty one.
  if (covered > 0 && !hasBacklog(draft)) incumbent.offerDraft();
  const isLate = (): boolean => 'deadline' in limit && now() > began + TUNING.repair.mostSeconds * 1000;
  repair(draft, { toTargets: true, isLate });
  incumbent.offerDraft();
  draft.restore(start);
  if (covered > 0) incumbent.offerDraft();

  // Handing in the last plan is a part of the work that the first one took.
  const reserve = 10 + (now() - began) / 3;
  const budget =
    'moves' in limit ? Budget.ofMoves(limit.moves, stopped) : Budget.until(limit.deadline - reserve, stopped);
  if (budget.spent && minGain === 0) return;
  const improver = new Improver(draft, incumbent, new Random(task.seed * 1009 + task.index));
  const prover = new Prover(problem, incumbent, report, task.prices);
  const warm = covered * 2 >= problem.periods - problem.lookahead;
  const solve = { task, incumbent, improver, prover, report, heat: warm ? HEAT.workers : HEAT.everything };
  if (minGain > 0) {
    improver.repairStanding(
      start,
      minGain,
      budget.share(SHARES.repair[draft.standing.hasSlid ? 'slid' : 'usual']),
    );
    draft.restore(incumbent.reported.saved);
    const holds = draft.standing.disturbance(draft).shop === 0 && !hasBacklog(draft);
    if (task.repairOnly && holds && !prover.canFinish(budget))
      return bound(solve, budget.share(SHARES.bound.beside));
  }
  if (task.index === 0) await proveAndSearch(solve, budget, isLeftAlone);
  else search(solve, budget);
}

interface Solve {
  task: Task;
  incumbent: Incumbent;
  improver: Improver;
  prover: Prover;
  report: (finding: Finding) => void;
  /** Where the first run starts. */
  heat: number;
}

const hasBacklog = ({ stock }: Draft): boolean => stock.some((units) => units < 0);

const isShort = ({ best }: Incumbent): boolean => best.score.unmet > 0;

function search({ incumbent, improver, prover, heat }: Solve, budget: Budget): void {
  // Two threads often share one core, so this one makes way for a proof.
  improver.keepImproving(heat, budget.share(prover.canFinish(budget) ? SHARES.besideProof : 1));
  if (isShort(incumbent)) improver.keepImproving(HEAT.everything, budget);
}

async function proveAndSearch(solve: Solve, budget: Budget, isLeftAlone: () => boolean): Promise<void> {
  const { task, incumbent, improver, prover, heat } = solve;
  const company = task.threads === 1 ? 'alone' : 'beside';
  if (prover.canFinish(budget)) {
    improver.keepImproving(heat, budget.upTo(10 * improver.fullRunSeconds, SHARES.beforeProof));
    if (isShort(incumbent))
      improver.keepImproving(HEAT.everything, budget.upTo(6 * improver.fullRunSeconds, SHARES.beforeProof));
    if (await prover.prove(budget.share(SHARES.proof[company]))) return;
    bound(solve, budget.share(0.9));
    return improver.keepImproving(HEAT.routes, budget);
  }
  if (isShort(incumbent))
    improver.keepImproving(heat, budget.upTo(improver.fullRunSeconds, SHARES.whileShort));
  // A bound must hold for plans as short as the incumbent, so it waits until the search has done what it can.
  const boundsLast = task.bound && isShort(incumbent);
  if (!boundsLast) {
    // Where another plant takes the other threads, the search falls to this one.
    const alone = budget.share(SHARES.bound.alone);
    const bounding = budget.share(boundShare(solve, budget)).unless(() => isLeftAlone() && alone.spent);
    bound(solve, bounding);
  }
  const searching = budget.share(boundsLast ? 1 - SHARES.bound.alone : 1);
  improver.keepImproving(heat, searching.share(prover.canImprove ? SHARES.beforeNeighbourhoods[company] : 1));
  await prover.improve(searching, task.seed);
  if (boundsLast) bound(solve, budget.share(0.9));
  improver.keepImproving(HEAT.routes, budget);
}

function boundShare({ task, prover, improver }: Solve, budget: Budget): number {
  const { quick, alone, beside, outrun } = SHARES.bound;
  if (task.prices || prover.canImprove) return quick;
  if (task.threads === 1) return alone;
  return improver.fullRunSeconds > TUNING.runs.farTooShort * budget.secondsLeft ? outrun : beside;
}

function bound({ task, prover, report }: Solve, budget: Budget): void {
  if (task.index > 0 || !task.bound) return;
  prover.bound(budget);
  if (prover.prices) report({ type: 'prices', prices: prover.prices });
}

/** Loads the earlier plan, as the one to hold if there is a `minGain`, and returns how many periods it reaches. */
function loadStart(draft: Draft, { problem, start = [], minGain }: Task): number {
  const given = times(problem.periods, (t) => {
    const period = start.find(({ period }) => period === problem.firstPeriod + t);
    return period && decodePeriod(problem, period);
  });
  const covered = given.findLastIndex((period) => period !== undefined) + 1;
  loadDraft(draft, given);
  if (minGain === 0 || covered === 0) return covered;
  draft.standing.adopt(draft, covered);
  if (draft.standing.hasSlid) return covered;
  const margins = times(covered, (t) => TUNING.standing.orderMargin * nearness(t));
  for (const [product, supply] of draft.coreSupply.entries())
    supply.favour(
      given.map((period) => period?.acquire[product] ?? 0),
      margins,
    );
  return covered;
}
