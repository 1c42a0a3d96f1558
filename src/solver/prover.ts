import { type Audit, audit } from '../model/audit.js';
import type { Decisions } from '../model/decisions.js';
import { sum } from '../model/lists.js';
import { methodsOf } from '../model/lots.js';
import { exactSize } from '../model/milp/size.js';
import { type Problem, withoutLookahead } from '../model/problem.js';
import type { RelaxedLots } from './bound/ascent.js';
import type { DualPrices } from './bound/dual-prices.js';
import { lowerBound } from './bound/lower-bound.js';
import { TUNING } from './bound/tuning.js';
import type { Budget } from './budget.js';
import { withFreeCapacity } from './highs/best-audited.js';
import { type ExactOptions, solveExact } from './highs/exact.js';
import { loadHighs } from './highs/load.js';
import { fixAndOptimize } from './highs/neighbourhoods.js';
import { NEIGHBOURHOODS, WHOLE_MODEL } from './highs/tuning.js';
import type { Incumbent } from './incumbent.js';
import { Random } from './search/random.js';
import type { Finding } from './threads/protocol.js';

export type { DualPrices };

/** The yes-or-no choices in a window's MILP, by kind. */
function choicesIn(problem: Problem): Record<'route' | keyof typeof WHOLE_MODEL.weights, number> {
  const methods = methodsOf(problem);
  const forcedRoute =
    problem.periods * sum(methods.map(({ operations, maxLots }) => maxLots * operations.length));
  const charged = (costs: number[]): number => costs.filter(Boolean).length;
  return {
    route: exactSize(problem) - forcedRoute,
    forcedRoute,
    disassemblySetup: sum(problem.products.map(({ setupCost }) => charged(setupCost))),
    lotSetup: sum(
      methods.map(
        ({ operations, maxLots, setupCost }) =>
          maxLots *
          (operations.some(({ setupHours }) => setupHours > 0) ? problem.periods : charged(setupCost)),
      ),
    ),
  };
}

/** The exact methods' part in a solve: a proof where the plant is tiny, a lower bound, and HiGHS on neighbourhoods. */
export class Prover {
  private readonly choices: ReturnType<typeof choicesIn>;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    private readonly report: (finding: Finding) => void,
    /** Those that an earlier solve of the plant left. Each bound replaces them with its own. */
    public prices?: DualPrices,
  ) {
    this.choices = choicesIn(problem);
  }

  /** Whether HiGHS has a fair chance with the whole MILP. */
  canFinish(budget: Budget): boolean {
    const { choices, weights } = WHOLE_MODEL;
    const kinds = Object.keys(weights) as (keyof typeof weights)[];
    const size = this.choices.route + sum(kinds.map((kind) => weights[kind] * this.choices[kind]));
    return size <= choices * Math.sqrt(Math.max(1, budget.secondsLeft));
  }

  /** Whether `improve` is worth its time: where the plan is mostly a matter of set-ups. */
  get canImprove(): boolean {
    const { route, forcedRoute, disassemblySetup, lotSetup } = this.choices;
    const size = forcedRoute + this.problem.parts.length * this.problem.periods;
    return disassemblySetup + lotSetup > route && size <= NEIGHBOURHOODS.mostSize;
  }

  /** True once the incumbent is proven best. */
  async prove(budget: Budget): Promise<boolean> {
    const { problem, incumbent } = this;
    // The relaxation solves plain lot sizing before HiGHS has even loaded.
    if (this.canImprove) this.bound(budget.share(WHOLE_MODEL.boundFirst));
    if (budget.spent) return false;
    const highs = await loadHighs();
    // Without nodes this only sets quantities and tries the programs for single parts, which gives a better start.
    if (this.canImprove) await this.replanParts(budget, 1, 0);
    // The search ends a few units off the best lot sizes, which the whole model is slow to find.
    else if (this.choices.lotSetup > 0)
      await this.replanParts(budget.share(WHOLE_MODEL.neighbourhoodsFirst), 1);
    const { decisions, proven, bound } = solveExact(highs, problem, {
      ...this.fromIncumbent(budget),
      onBound: this.onBound,
    });
    if (bound !== null) this.onBound(bound);
    if (!proven || !decisions) return false;
    // HiGHS ranks backlog in the lookahead with backlog in the plan, so that proof is of something else.
    if (problem.lookahead > 0 && audit(problem, decisions).unmet > 0) return false;
    incumbent.offerDecisions(decisions, { proven });
    this.report({ type: 'proven' });
    return true;
  }

  /** Re-plans parts of the incumbent with HiGHS. It returns early once no part can gain. */
  async improve(budget: Budget, seed: number): Promise<void> {
    if (!budget.spent && this.canImprove) await this.replanParts(budget, seed);
  }

  private async replanParts(budget: Budget, seed: number, nodes?: number): Promise<void> {
    const [highs, random] = [await loadHighs(), new Random(seed)];
    const options = this.fromIncumbent(budget);
    fixAndOptimize(highs, this.problem, {
      ...options,
      nodes: nodes ?? options.nodes,
      random: () => random.next(),
    });
  }

  /**
   * Returns early once the bound has stopped rising, or proves the incumbent optimal. Where `canImprove`, it also
   * offers the relaxation's lots as plans.
   */
  bound(budget: Budget): void {
    const { problem, prices } = this;
    const { deadline, shouldStop } = budget.limits();
    const { least, most } = TUNING.workLimit;
    const affordable = Math.round(budget.secondsLeft / (2e-4 + 1e-7 * exactSize(problem)));
    const shown = withoutLookahead(problem);
    const audited = (): Audit => audit(shown, this.incumbent.best.decisions.slice(0, shown.periods));
    const { unmet, cost } = audited();
    let target = cost.total;
    const onLots = (lots: RelaxedLots): void => {
      const plan = withFreeCapacity(problem, this.incumbent.best.decisions).map((period, t) => ({
        ...period,
        ...lots[t],
        routes: period.routes.filter(({ lot }) => lot === undefined),
      }));
      this.incumbent.offerDecisions(plan);
      const best = audited();
      if (best.unmet === unmet) target = best.cost.total;
    };
    lowerBound(problem, {
      unmet,
      target: () => target,
      onLots: this.canImprove ? onLots : undefined,
      insists: this.canImprove,
      deadline,
      iterations: deadline ? undefined : Math.max(least, Math.min(most, affordable)),
      shouldStop,
      prices,
      onBound: this.onBound,
      onPrices: (saved) => (this.prices = saved),
    });
  }

  private fromIncumbent(budget: Budget): ExactOptions & { start: Decisions } {
    return {
      ...budget.limits(),
      start: this.incumbent.best.decisions,
      onImproved: (improved) => this.incumbent.offerDecisions(improved),
      onError: (message) => this.report({ type: 'fault', code: 'highs_error', message }),
    };
  }

  private readonly onBound = (bound: number): void =>
    this.report({ type: 'bound', bound: Math.max(0, bound) });
}
