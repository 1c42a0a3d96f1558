import { type Budget, MOVES_PER_SECOND } from './budget.js';
import { loadHighs } from './highs/load.js';
import type { Incumbent } from './incumbent.js';
import { anneal } from './search/anneal.js';
import type { Draft } from './search/draft.js';
import { menuOf, type Move } from './search/moves/menu.js';
import { optimiseQuantities } from './search/quantities.js';
import type { Random } from './search/random.js';
import { HEAT } from './search/schedule.js';
import { TUNE } from './search/tune.js';

/** Anneals from the incumbent again and again, and offers it what comes out. */
export class Improver {
  private readonly moves: Move[];

  constructor(
    private readonly draft: Draft,
    private readonly incumbent: Incumbent,
    private readonly random: Random,
  ) {
    this.moves = menuOf(draft.tables);
  }

  /** The length of a run beyond which a second run does more good than a longer one. */
  get fullRunSeconds(): number {
    const { operations, products, periods } = this.draft.tables;
    const size = (operations + products + 1) * periods;
    return (TUNE.len * size ** TUNE.pow) / MOVES_PER_SECOND;
  }

  /** Runs until the budget is spent, the first from `heat` and the others from the best plan, reheated. */
  async keepImproving(heat: number, budget: Budget): Promise<void> {
    const reheats = [HEAT.workers, HEAT.machines, HEAT.everything];
    for (let round = 0; !budget.spent; round++) {
      const runs = Math.max(1, Math.round(budget.secondsLeft / this.fullRunSeconds));
      await this.run(round === 0 ? heat : reheats[(runs - 1) % reheats.length], budget.share(1 / runs));
    }
  }

  /** One run. While demand is unmet, it presses for less first, and then for a lower cost at that shortfall. */
  async run(heat: number, budget: Budget, start = this.incumbent.best.saved): Promise<void> {
    const { incumbent } = this;
    if (incumbent.best.tally.unmet === 0) return this.coolAndPolish(start, heat, 0, budget);
    await this.coolAndPolish(start, heat, 0, budget.share(0.5));
    const { saved, tally } = incumbent.best;
    await this.coolAndPolish(saved, Math.max(heat, HEAT.machines), tally.unmet, budget.share(1));
  }

  private async coolAndPolish(
    start: Float64Array,
    heat: number,
    unmet: number,
    budget: Budget,
  ): Promise<void> {
    const { draft, incumbent } = this;
    const { parts, periods } = draft.tables;
    draft.restore(incumbent.best.saved);
    const lots = draft.lot.reduce((made, units) => made + (units > 0 ? 1 : 0), 0);
    const scale = incumbent.best.tally.steerable / Math.max(1, lots) || 1;
    const cool = (from: number, share: Budget): void =>
      anneal(draft, this.moves, this.random, { scale, from, unmet }, share, (valid) =>
        incumbent.offer(valid),
      );

    draft.restore(start);
    const programSeconds = 0.1 + 0.08 * ((parts * periods) / 400) ** 1.6;
    if (budget.secondsLeft < TUNE.lpx * programSeconds) return cool(heat, budget);
    cool(heat, budget.share(0.93 - programSeconds / budget.secondsLeft));
    if (budget.spent) return;
    const optimised = optimiseQuantities(await loadHighs(), draft, budget.share(0.85).limits());
    cool(optimised ? HEAT.rounding : HEAT.routes, budget.share(1));
  }
}
