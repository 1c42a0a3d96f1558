import { type Budget, MOVES_PER_SECOND } from './budget.js';
import { Incumbent } from './incumbent.js';
import { isBetter } from './score.js';
import { anneal, type Result } from './search/anneal.js';
import { coarsened, refined } from './search/coarse.js';
import { loadDraft } from './search/draft-codec.js';
import { Draft } from './search/draft.js';
import { estimatesOf, typicalLotCost } from './search/estimates.js';
import { menuOf, type Move } from './search/moves/menu.js';
import type { Random } from './search/random.js';
import { recount } from './search/recount.js';
import { repair } from './search/repair.js';
import { Tables } from './search/tables.js';
import { TUNING } from './tuning.js';

const { heat: HEAT, runs: RUNS } = TUNING;

/** Decides which runs of the search to make, and offers the incumbent what comes of them. */
export class Improver {
  /** The length of a run that comes near the best plans, which is the measure for a solve's steps. */
  readonly fullRunSeconds: number;
  private readonly moves: Move[];
  /** For the next run: a factor on its temperatures, and the rest as in `Cooling`. */
  private boost = 1;
  private strictness: number = RUNS.strictness;
  private pull = 0;
  /** What a run that keeps near the standing plan pays to change its work. Unset where there is none to hold. */
  private workPrice?: number;

  constructor(
    private readonly draft: Draft,
    private readonly incumbent: Incumbent,
    private readonly random: Random,
  ) {
    const { operations, products, periods } = draft.tables;
    this.moves = menuOf(draft.tables);
    this.fullRunSeconds =
      Math.max(RUNS.leastMoves, RUNS.movesBySize * ((operations + products + 1) * periods) ** 2) /
      MOVES_PER_SECOND;
  }

  /**
   * Fits the standing plan to the news in the same shop, paying for each lot and route that changes. The periods
   * that it does not cover get a run of their own first, so that a later gain is not merely theirs.
   */
  repairStanding(start: Float64Array, minGain: number, whole: Budget): void {
    const { draft, incumbent } = this;
    const budget = whole.upTo(this.fullRunSeconds / 4, draft.standing.hasSlid ? 1 : 0.5);
    const { standing, tables } = draft;
    const { work, tieBreak } = TUNING.standing;
    const stake = minGain * incumbent.best.score.cost;
    draft.restore(start);
    const release = tables.holdCounts(draft.count, standing.periods);
    standing.priceWork(stake * (standing.hasSlid ? tieBreak : work.slope + tieBreak));
    repair(draft, { toTargets: true });
    incumbent.offerDraft();
    if (standing.periods < tables.periods && !budget.spent) {
      draft.focus = standing.periods;
      this.cool(draft.save(), HEAT.machines, 0, budget.share(0.5));
      draft.focus = 0;
    }
    const short = recount(draft).unmet > 0;
    const { saved, evaluation } = this.cool(draft.save(), HEAT.routes, 0, budget.share(short ? 0.5 : 1));
    if (short) this.cool(saved, HEAT.routes, evaluation.unmet, budget.share(1));
    release();
    if (!standing.hasSlid) this.spareFirstPeriod(start, whole);

    // Where the news has changed much of the work anyway, a further change adds little.
    draft.restore(incumbent.reported.saved);
    const isLoose = standing.hasSlid || standing.disturbance(draft).work * work.slope >= work.most;
    this.workPrice = stake * (isLoose ? tieBreak : work.slope + tieBreak);
    standing.priceWork(0);
  }

  /**
   * Where the quick repair is short, or has changed the shop or the first period's work, tries harder to put the change into
   * later periods: in the same shop, and where that fails, with their counts free as well.
   */
  private spareFirstPeriod(start: Float64Array, budget: Budget): void {
    const { draft, incumbent } = this;
    const { standing, tables } = draft;
    for (let run = 0; run < TUNING.standing.sparingRuns && !budget.spent; run++) {
      draft.restore(incumbent.reported.saved);
      const { firstWork, shop } = standing.disturbance(draft);
      const keepsShop = shop === 0 && incumbent.reported.score.unmet === 0;
      if (keepsShop && firstWork === 0) return;
      const isFree = !keepsShop && run % 2 === 1;
      draft.restore(start);
      const release = tables.holdCounts(draft.count, isFree ? 1 : standing.periods);
      repair(draft, { toTargets: true });
      this.pull = TUNING.standing.pull.usual;
      standing.needsShop ||= isFree;
      incumbent.offerDraft();
      this.cool(draft.save(), HEAT.workers, 0, budget.upTo(this.fullRunSeconds / 2));
      this.pull = 0;
      release();
    }
  }

  /**
   * Runs until the budget is spent, the first from `heat`. Shops that cost nearly the same can be far apart,
   * so half of the runs look for new ones, and the others rework an ever smaller number of the best.
   */
  keepImproving(heat: number, budget: Budget): void {
    const { random } = this;
    const found: Result[] = [];
    const stretch = Math.min(RUNS.stretch.most, RUNS.stretch.each * this.draft.tables.periods);
    for (let run = 0, runs = 1, slowdown = 1; run < runs && !budget.spent; run++) {
      // On a busy machine, runs of the usual seconds would all be too short.
      runs = run + Math.max(1, Math.round(budget.secondsLeft / (this.fullRunSeconds * stretch * slowdown)));
      const exploring = Math.ceil(runs / 2);
      const share = budget.share(1 / (runs - run));
      // Where a worker costs far more than a lot, only a hotter run finds other shops.
      this.boost = run > 0 && run < exploring ? 1 + (RUNS.mostBoost - 1) * random.next() : 1;
      this.strictness = run > 0 ? random.next() : RUNS.strictness;
      if (this.workPrice !== undefined && run % RUNS.heldEvery === 0)
        found.push(this.runNearStanding(this.workPrice, heat, share));
      else if (run < exploring) found.push(this.explore(run > 0 ? HEAT.everything : heat, share));
      else {
        const rank = run % Math.min(found.length, Math.ceil((runs - run) / 2));
        const from = HEAT.machines + random.next() * (HEAT.routes - HEAT.machines);
        const result = this.run(found[rank].saved, from, share);
        if (isBetter(result.evaluation, found[rank].evaluation)) found[rank] = result;
      }
      slowdown = Math.max(1, share.slowdown);
      found
        .sort((a, b) => a.evaluation.unmet - b.evaluation.unmet || a.evaluation.cost - b.evaluation.cost)
        .splice(RUNS.mostKept);
    }
  }

  private runNearStanding(workPrice: number, heat: number, budget: Budget): Result {
    const { standing } = this.draft;
    this.pull = TUNING.standing.pull[standing.hasSlid ? 'slid' : 'usual'];
    standing.priceWork(workPrice);
    const result = this.run(this.incumbent.reported.saved, heat, budget);
    this.pull = 0;
    standing.priceWork(0);
    return result;
  }

  private explore(heat: number, budget: Budget): Result {
    const { draft, incumbent } = this;
    const { windows, share } = TUNING.coarse;
    const coarse = windows.find(
      ({ leastPeriods, leastUnits }) =>
        draft.tables.periods >= leastPeriods && estimatesOf(draft).lot >= leastUnits,
    );
    if (heat > HEAT.everything || !draft.tables.hasRouteChoice || !coarse)
      return this.run(incumbent.best.saved, heat, budget);
    return this.run(
      this.coarseStart(coarse.buckets, budget.share(share)),
      TUNING.coarse.heat,
      budget.share(1),
    );
  }

  /** A draft with the best shop that the search finds for the window in a few long periods. */
  private coarseStart(buckets: number, budget: Budget): Float64Array {
    const { problem } = this.draft.tables;
    const coarse = new Draft(new Tables(coarsened(problem, buckets)));
    const incumbent = new Incumbent(coarse, 0, () => undefined);
    loadDraft(coarse, []);
    repair(coarse);
    incumbent.offerDraft();
    new Improver(coarse, incumbent, this.random).keepImproving(HEAT.everything, budget);
    loadDraft(this.draft, refined(problem, incumbent.best.decisions));
    return this.draft.save();
  }

  /** One run. While demand is unmet, it presses for less first, and then for a lower cost at that shortfall. */
  private run(start: Float64Array, heat: number, budget: Budget): Result {
    const { incumbent } = this;
    if (incumbent.best.score.unmet === 0) return this.cool(start, heat, 0, budget);
    this.cool(start, heat, 0, budget.share(0.5));
    const { saved, score } = incumbent.best;
    return this.cool(saved, Math.max(heat, HEAT.machines), score.unmet, budget.share(1));
  }

  private cool(start: Float64Array, from: number, unmet: number, budget: Budget): Result {
    this.draft.restore(this.incumbent.best.saved);
    const cooling = {
      strictness: this.strictness,
      scale: this.boost * typicalLotCost(this.draft),
      from,
      unmet,
      pull: this.pull,
    };
    this.draft.restore(start);
    return anneal(this.draft, this.moves, this.random, cooling, budget, () => this.incumbent.offerDraft());
  }
}
