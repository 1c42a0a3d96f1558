import { audit } from '../model/audit.js';
import { times } from '../model/lists.js';
import { exactSize } from '../model/milp/size.js';
import { decodePeriod } from '../model/plan-codec.js';
import { Budget, now } from './budget.js';
import { solveExact } from './highs/exact.js';
import { loadHighs } from './highs/load.js';
import { HEAT, Improver } from './improver.js';
import { Incumbent } from './incumbent.js';
import { loadDraft } from './search/draft-codec.js';
import { Draft } from './search/draft.js';
import { Random } from './search/random.js';
import { settle } from './search/settle.js';
import { Tables } from './search/tables.js';
import type { Finding, Lane } from './threads/protocol.js';

type Reporter = (finding: Finding) => void;

/** One thread's whole solve: a first plan at once, then a proof or a bound, then search to the limit. */
export async function runLane(lane: Lane, report: Reporter, stopped: () => boolean): Promise<void> {
  const { problem, limit, minGain } = lane;
  const began = now();
  const draft = new Draft(new Tables(problem));
  const given = times(problem.periods, (t) =>
    lane.start?.find(({ period }) => period === problem.firstPeriod + t),
  );
  const covered = given.findLastIndex((period) => period !== undefined) + 1;
  loadDraft(
    draft,
    given.map((period) => period && decodePeriod(problem, period)),
  );
  const loaded = draft.save();
  const standing = { counts: draft.count.slice(), periods: covered, minGain };
  const incumbent = new Incumbent(standing, report);
  if (covered > 0) incumbent.offer(draft);
  settle(draft);
  incumbent.offer(draft);

  // Handing in the last plan is a part of the work that the first one took.
  const reserve = 10 + (now() - began) / 3;
  const budget =
    'moves' in limit ? Budget.ofMoves(limit.moves, stopped) : Budget.until(limit.deadline - reserve, stopped);
  const improver = new Improver(draft, incumbent, new Random(lane.seed * 1009 + lane.index));
  const leads = lane.index === 0;
  if (leads && covered > 0 && minGain > 0) {
    const release = draft.tables.holdCounts(standing.counts, covered);
    await improver.run(HEAT.routes, budget.upTo(improver.fullRunSeconds / 4, 0.3), loaded);
    release();
  }
  const heat = covered * 2 >= problem.periods ? HEAT.workers : HEAT.everything;
  if (leads && isProvable(draft.tables, budget)) {
    await improver.run(heat, budget.upTo(improver.fullRunSeconds / 2, 0.15));
    if (await prove(draft, incumbent, budget.share(lane.lanes > 1 ? 1 : 0.8), report)) return;
  }
  await improver.keepImproving(heat, budget);
}

/** Whether HiGHS has a fair chance to finish the whole MILP. What counts is the choices, not forced routes. */
function isProvable({ problem, operations, products, periods }: Tables, budget: Budget): boolean {
  const choices = exactSize(problem) - 0.75 * operations * periods + 0.5 * products * periods;
  return choices <= 130 * Math.sqrt(Math.max(1, budget.secondsLeft));
}

async function prove(draft: Draft, incumbent: Incumbent, budget: Budget, report: Reporter): Promise<boolean> {
  if (budget.spent) return false;
  const { problem } = draft.tables;
  const { decisions, proven, bound } = solveExact(await loadHighs(), problem, {
    ...budget.limits(),
    start: incumbent.best.decisions,
    onBound: (rising) => report({ type: 'bound', bound: rising }),
    onImproved: (improved) => {
      loadDraft(draft, improved);
      incumbent.offer(draft);
    },
  });
  if (bound !== null) report({ type: 'bound', bound });
  if (!proven || !decisions) return false;
  // HiGHS ranks backlog in the lookahead with backlog in the plan, so that proof is of something else.
  if (problem.lookahead > 0 && audit(problem, decisions).unmet > 0) return false;
  loadDraft(draft, decisions);
  incumbent.offer(draft, { proven });
  report({ type: 'proven' });
  return true;
}
