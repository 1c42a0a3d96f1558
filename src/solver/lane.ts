import { decodePeriod, toPlan } from '../model/plan-codec.js';
import { times } from '../model/lists.js';
import { withoutLookahead } from '../model/problem.js';
import { Budget } from './budget.js';
import { isBetter } from './score.js';
import { anneal } from './search/anneal.js';
import { decisionsOf, loadDraft } from './search/draft-codec.js';
import { Draft } from './search/draft.js';
import { menuOf } from './search/moves/menu.js';
import { Random } from './search/random.js';
import { settle } from './search/settle.js';
import { Tables } from './search/tables.js';
import type { Finding, Lane } from './threads/protocol.js';

export async function runLane(
  lane: Lane,
  report: (finding: Finding) => void,
  stopped: () => boolean,
): Promise<void> {
  const { problem, limit } = lane;
  const shown = withoutLookahead(problem);
  const budget =
    'moves' in limit ? Budget.ofMoves(limit.moves, stopped) : Budget.until(limit.deadline - 40, stopped);
  const draft = new Draft(new Tables(problem));
  const given = times(problem.periods, (t) =>
    lane.start?.find(({ period }) => period === problem.firstPeriod + t),
  );
  loadDraft(
    draft,
    given.map((period) => period && decodePeriod(problem, period)),
  );
  const first = settle(draft);
  report({
    type: 'plan',
    plan: toPlan(shown, decisionsOf(draft).slice(0, shown.periods), null),
    score: first,
  });
  const scale = first.steerable / Math.max(1, draft.lot.filter((units) => units > 0).length) || 1;
  const random = new Random(lane.seed * 101 + lane.index);
  const found = anneal(draft, menuOf(draft.tables), random, { scale, from: lane.start ? 0.5 : 0 }, budget);
  if (!isBetter(found, first)) return;
  report({
    type: 'plan',
    plan: toPlan(shown, decisionsOf(draft).slice(0, shown.periods), null),
    score: found,
  });
  await Promise.resolve();
}
