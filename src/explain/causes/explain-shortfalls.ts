import { withBound } from '../../model/plan-codec.js';
import type { Plan } from '../../model/plan.js';
import { type Problem, withoutLookahead } from '../../model/problem.js';
import type { Allowance } from '../allowance.js';
import { beats, ledgerFor, scoreOf, transplanted } from '../ranking.js';
import type { ExplainedShortfall } from '../schema/cause.js';
import { attribute } from './attribute.js';
import { checkReliefs } from './check.js';
import { repair } from './repair.js';

/** How far past its allowance the repair may run. It gives the causes that need no solve. */
const REPAIR_GRACE_SECONDS = 0.25;

export interface Explained {
  plan: Plan;
  shortfalls: ExplainedShortfall[];
}

/** The causes of a plan's shortfalls. Unless told to keep the plan, it takes a better one that the checks find. */
export async function explainShortfalls(
  problem: Problem,
  plan: Plan,
  allowance: Allowance,
  policy: 'improve' | 'keep' = 'improve',
): Promise<Explained> {
  if (plan.shortfalls.length === 0) return { plan, shortfalls: [] };
  const window = withoutLookahead(problem);
  const ledger = ledgerFor(window, plan);
  const repaired = repair(window, ledger, () => allowance.secondsLeft > -REPAIR_GRACE_SECONDS);
  const check = await checkReliefs(problem, plan, repaired, allowance);

  const rival = policy === 'improve' && check.unaided && transplanted(problem, check.unaided);
  if (!rival || !replaces(problem, rival, plan))
    return { plan, shortfalls: attribute(window, plan, ledger, repaired, check) };

  const share = rival.shortfalls.length > 0 ? 0.3 : 1;
  const polished = await allowance.attempt(problem, { share, start: rival.periods });
  const better = polished && beats(problem, polished, rival) ? polished : rival;
  return explainShortfalls(
    problem,
    withBound(better, plan.status === 'short' ? null : plan.bound),
    allowance,
  );
}

/** A cost over the window alone cannot overrule a choice that the periods after it have steered. */
const replaces = (problem: Problem, rival: Plan, plan: Plan): boolean =>
  problem.lookahead === 0
    ? beats(problem, rival, plan)
    : scoreOf(problem, rival).unmet < scoreOf(problem, plan).unmet;
