import type { Allowance } from './allowance.js';
import { LotSizer } from './lot-sizer.js';
import { Market } from './market.js';
import { PrimalDual } from './primal-dual.js';
import { type Scales, scalesOf } from './scales.js';
import type { Supply } from './supply.js';

/** The weight of the newest lots in the running average of use, to which the prices answer. */
const SMOOTHING = 0.1;
/** The weight of the newest lots beside that average, which makes up for its lag. */
const RECENCY = 0.1;
/** Steps are in proportion to the plant's typical stake and, by this much, to the price itself. */
const GROWTH = 0.3;
/** The steps of links relative to those of the supply's own rows, which see no noise. */
const AMOUNT_STEP = 0.2;
const YES_OR_NO_STEP = 0.45;

/**
 * Raises the Lagrangian bound. In each step the parts choose their lots at the current prices, the supply moves
 * towards what pays, and each price moves with its link's excess use. Lots jump between routes, so prices
 * jitter, and the bound is taken at their average over a round.
 */
export class Ascent {
  readonly supply: PrimalDual;
  /** The supply's values, averaged over the last round. */
  readonly meanValues: Float64Array;

  private readonly market: Market;
  private readonly lots: LotSizer;
  private readonly scales: Scales;
  private readonly prices: Float64Array;
  private readonly use: Float64Array;
  private readonly meanUse: Float64Array;
  private readonly step: Float64Array;
  private readonly meanPrices: Float64Array;
  private readonly meanDuals: Float64Array;

  constructor(
    frame: Supply,
    private readonly allowance: Allowance,
  ) {
    this.market = new Market(frame);
    this.lots = new LotSizer(frame, this.market, allowance);
    this.supply = new PrimalDual(frame.model);
    this.scales = scalesOf(frame);
    this.prices = new Float64Array(this.market.links);
    this.use = this.prices.slice();
    this.meanUse = this.prices.slice();
    this.step = this.prices.slice();
    this.meanPrices = this.prices.slice();
    this.meanDuals = new Float64Array(frame.model.rows);
    this.meanValues = new Float64Array(frame.model.columns);
    this.startAtListPrices(frame);
    if (this.market.unmetAt >= 0) this.priceUnmet(frame);
  }

  /** Everything that the next round depends on, apart from the supply's limits. */
  get state(): Float64Array[] {
    return [this.prices, this.meanUse, this.supply.values, this.supply.duals];
  }

  /** The bound at the current prices. */
  current(): number {
    return this.boundAt(this.prices, this.supply.duals);
  }

  /** Takes up to `steps` steps of the given relative length, and returns the bound at their average. */
  round(steps: number, length: number): number {
    const { supply, meanPrices, meanDuals, meanValues } = this;
    const means = [meanPrices, meanDuals, meanValues];
    this.setSteps(length);
    this.collectRents(this.prices);
    supply.bound(supply.duals);
    for (const mean of means) mean.fill(0);
    let taken = 0;
    for (; taken < steps && this.allowance.takeStep(); taken++) {
      const cost = this.lots.solve(this.prices, supply.upper, this.use);
      if (!Number.isFinite(cost)) {
        this.use.fill(0);
        if (cost > 0) return Infinity;
        break;
      }
      supply.moveValues();
      this.movePrices();
      supply.moveDuals();
      addTo(meanDuals, supply.duals);
      addTo(meanValues, supply.values);
    }
    if (taken === 0) return -Infinity;
    for (const mean of means) for (let at = 0; at < mean.length; at++) mean[at] /= taken;
    const plain = this.boundAt(meanPrices, meanDuals);
    this.trimMeans();
    return Math.max(plain, this.boundAt(meanPrices, meanDuals));
  }

  /** An hour costs its salary, and a product's cost is shared equally by its parts. That alone is a fair bound. */
  private startAtListPrices({ problem, periods, returnsAt }: Supply): void {
    const { values, duals } = this.supply;
    const { column, yesOrNo } = this.market;
    const listPrice = new Float64Array(values.length);
    const delivered = problem.products.map(() => Infinity);
    for (const [t, now] of periods.entries()) {
      for (const [c, cell] of problem.cells.entries()) {
        for (const [m, count] of now.machines[c].entries()) values[count] = cell.machines[m];
        for (const [w, count] of now.workers[c].entries()) {
          values[count] = cell.workers[w];
          listPrice[count] = problem.workers[w].salary[t];
        }
      }
      for (const [
        j,
        { acquisitionCost, holdingCost, disassemblyCost, contains },
      ] of problem.products.entries()) {
        delivered[j] = Math.min(acquisitionCost[t], delivered[j] + (holdingCost[t - 1] ?? 0));
        duals[returnsAt + t * delivered.length + j] = -delivered[j];
        listPrice[now.disassemble[j]] = (delivered[j] + disassemblyCost[t]) / Math.max(1, contains.length);
        values[now.disassemble[j]] = values[now.acquire[j]] = this.scales.unit[now.acquire[j]];
        values[now.setup[j]] = 1;
      }
    }
    for (let link = 0; link < column.length; link++)
      if (!yesOrNo[link]) this.prices[link] = listPrice[column[link]];
  }

  /** Backlog starts dearer than making a unit: too low a price would stop all production, and too high a one costs little. */
  private priceUnmet({ problem }: Supply): void {
    const { column, unmetAt } = this.market;
    const { money, lot, unit } = this.scales;
    unit[column[unmetAt]] = lot;
    this.prices[unmetAt] =
      2 * Math.max(...problem.parts.map((part) => part.productionCost)) + (4 * money) / lot;
  }

  private setSteps(length: number): void {
    const { money, unit } = this.scales;
    const { column, yesOrNo } = this.market;
    const stepOf = (at: number, price: number): number =>
      (length * (money / unit[at] + GROWTH * price)) / unit[at];
    const pull = new Float64Array(unit.length);
    for (let link = 0; link < column.length; link++) {
      this.step[link] =
        (yesOrNo[link] ? YES_OR_NO_STEP : AMOUNT_STEP) * stepOf(column[link], this.prices[link]);
      pull[column[link]] += this.step[link];
    }
    this.supply.setSteps(stepOf, pull);
  }

  private movePrices(): void {
    const { prices, use, meanUse, step, meanPrices } = this;
    const { column, lost } = this.market;
    const { ahead, rent } = this.supply;
    for (let link = 0; link < prices.length; link++) {
      // Most links are routes that no lot has wanted for a long time.
      if (use[link] === 0 && prices[link] === 0 && meanUse[link] < 1e-3) continue;
      const mean = (meanUse[link] += SMOOTHING * (use[link] - meanUse[link]));
      const excess = mean + RECENCY * (use[link] - mean) + lost[link] - ahead[column[link]];
      const price = (prices[link] = Math.max(0, prices[link] + step[link] * excess));
      use[link] = 0;
      meanPrices[link] += price;
      rent[column[link]] += price;
    }
  }

  /** Sets the supply's rents to what the links pay, and returns what is paid for machines that are down. */
  private collectRents(prices: Float64Array): number {
    const { column, lost } = this.market;
    const rent = this.supply.rent.fill(0);
    let wasted = 0;
    for (let link = 0; link < prices.length; link++) {
      rent[column[link]] += prices[link];
      wasted += prices[link] * lost[link];
    }
    return wasted;
  }

  /**
   * A column that earns a little more than it costs lowers the bound by that much times its upper limit, which
   * may be far above its value. Cutting the prices that it earns loses only that much times its value.
   */
  private trimMeans(): void {
    const { supply, meanPrices, meanDuals, meanValues } = this;
    supply.trimDuals(meanDuals, meanValues);
    this.collectRents(meanPrices);
    const earned = supply.rent.slice();
    supply.bound(meanDuals);
    const { column } = this.market;
    for (let link = 0; link < column.length; link++) {
      const at = column[link];
      if (meanPrices[link] > 0)
        meanPrices[link] *= Math.max(0, 1 - supply.windfall(at, meanValues[at]) / earned[at]);
    }
  }

  private boundAt(prices: Float64Array, duals: Float64Array): number {
    const wasted = this.collectRents(prices);
    return wasted + this.supply.bound(duals) + this.lots.solve(prices, this.supply.upper);
  }
}

function addTo(total: Float64Array, values: Float64Array): void {
  for (let at = 0; at < total.length; at++) total[at] += values[at];
}
