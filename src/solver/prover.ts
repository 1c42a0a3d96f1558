import { audit } from '../model/audit.js';
import { exactSize } from '../model/milp/size.js';
import { lowerBound } from './bound/lower-bound.js';
import type { Budget } from './budget.js';
import { solveExact } from './highs/exact.js';
import { loadHighs } from './highs/load.js';
import type { Incumbent } from './incumbent.js';
import { loadDraft } from './search/draft-codec.js';
import type { Draft } from './search/draft.js';
import type { Finding } from './threads/protocol.js';

/** About how many choices HiGHS can prove in a second. */
const CHOICES_IN_A_SECOND = 130;

/** Under a work limit: the steps that a bound needs at least, and those after which it gains little. */
const BOUND_STEPS = { least: 40, most: 500 };

/** Proves how good the incumbent is: wholly where the plant is tiny, and otherwise by a lower bound. */
export class Prover {
  constructor(
    private readonly draft: Draft,
    private readonly incumbent: Incumbent,
    private readonly report: (finding: Finding) => void,
  ) {}

  /** Whether HiGHS has a fair chance with the whole MILP. Forced routes count for little, and setups for more. */
  canFinish(budget: Budget): boolean {
    const { problem, operations, products, periods } = this.draft.tables;
    const choices = exactSize(problem) - 0.75 * operations * periods + 0.5 * products * periods;
    return choices <= CHOICES_IN_A_SECOND * Math.sqrt(Math.max(1, budget.secondsLeft));
  }

  /** True once the incumbent is proven best. */
  async prove(budget: Budget): Promise<boolean> {
    if (budget.spent) return false;
    const { draft, incumbent } = this;
    const { problem } = draft.tables;
    const { decisions, proven, bound } = solveExact(await loadHighs(), problem, {
      ...budget.limits(),
      start: incumbent.best.decisions,
      onBound: this.onBound,
      onImproved: (improved) => {
        loadDraft(draft, improved);
        incumbent.offer(draft);
      },
    });
    if (bound !== null) this.onBound(bound);
    if (!proven || !decisions) return false;
    // HiGHS ranks backlog in the lookahead with backlog in the plan, so that proof is of something else.
    if (problem.lookahead > 0 && audit(problem, decisions).unmet > 0) return false;
    loadDraft(draft, decisions);
    incumbent.offer(draft, { proven });
    this.report({ type: 'proven' });
    return true;
  }

  bound(budget: Budget): void {
    const { problem } = this.draft.tables;
    const { deadline, shouldStop } = budget.limits();
    const affordable = Math.round(budget.secondsLeft / (2e-4 + 1e-7 * exactSize(problem)));
    const iterations = deadline
      ? undefined
      : Math.max(BOUND_STEPS.least, Math.min(BOUND_STEPS.most, affordable));
    const { unmet } = this.incumbent.best.tally;
    lowerBound(problem, { unmet, deadline, iterations, shouldStop, onBound: this.onBound });
  }

  private readonly onBound = (bound: number): void => this.report({ type: 'bound', bound });
}
