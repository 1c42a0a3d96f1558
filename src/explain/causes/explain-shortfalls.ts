import { withBound } from '../../model/plan-codec.js';
import type { Plan } from '../../model/plan.js';
import { type Problem, withoutLookahead } from '../../model/problem.js';
import type { Allowance } from '../allowance.js';
import { beats, ledgerFor, replaces, transplanted } from '../ranking.js';
import type { ExplainedShortfall } from '../schema/cause.js';
import { attribute } from './attribute.js';
import { checkReliefs } from './check.js';
import { repair } from './repair.js';

/** The repair gives causes without a solve, so it gets this long even when no time is left. */
const LEAST_REPAIR_MS = 100;
const WORDING_SECONDS_EACH = 1e-4;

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
  allowance.setAside(plan.shortfalls.length * WORDING_SECONDS_EACH);
  const began = performance.now();
  const repaired = repair(
    window,
    ledger,
    () => allowance.hasTime || performance.now() - began < LEAST_REPAIR_MS,
  );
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
