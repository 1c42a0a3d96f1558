import { sum, times } from '../../model/lists.js';
import { TUNING } from '../tuning.js';
import type { Draft } from './draft.js';
import type { Tables } from './tables.js';

/** How far a draft is from the standing plan. */
export interface Disturbance {
  /** The lots and the routes that differ, each as a share of one period's, and weighted by nearness. */
  work: number;
  /** The same, for the first period alone. */
  firstWork: number;
  /** The machines and workers that differ, in the same way. */
  shop: number;
}

/** People act on the first period's lots and routes, and only plan for the later ones. */
export const nearness = (t: number): number => (t === 0 ? 1 : TUNING.standing.laterWeight / t);

/** The plan that a solve started from, and what the search pays for each change to it. */
export class StandingPlan {
  /** How many periods it covers. */
  periods = 0;
  /** Whether the window has gained a period since. Nobody has then acted on its first, and the next close is to decide. */
  hasSlid = false;
  /** Whether the repair found that its shop cannot meet the news. Some change to it then needs no gain. */
  needsShop = false;
  /** As in a draft. They are -1 in later periods, and so is the route of a lot that is not made. */
  readonly quantity: Float64Array;
  readonly route: Float64Array;
  readonly disassemble: Float64Array;
  readonly count: Float64Array;
  /** Whether lots and routes have a price. */
  priced = false;
  /** By period: for a lot or a disassembly of another size, for another route, and for each machine or worker. */
  readonly lotPrice: Float64Array;
  readonly routePrice: Float64Array;
  readonly countPrice: Float64Array;
  private perPeriod = { lots: 1, routes: 1, counts: 1 };

  constructor(private readonly tables: Tables) {
    const none = (items: number): Float64Array => new Float64Array(items * tables.periods).fill(-1);
    this.quantity = none(tables.lots);
    this.route = none(tables.operations);
    this.disassemble = none(tables.products);
    this.count = none(tables.cells * tables.types);
    this.lotPrice = new Float64Array(tables.periods);
    this.routePrice = new Float64Array(tables.periods);
    this.countPrice = new Float64Array(tables.periods);
  }

  /** Takes the draft's first periods as the plan to hold. */
  adopt(draft: Draft, covered: number): void {
    const { periods, lotOf, cells } = this.tables;
    this.periods = covered;
    this.hasSlid = covered < this.tables.shownPeriods;
    for (const key of ['quantity', 'disassemble', 'count'] as const)
      this[key].set(draft[key].map((value, at) => (at % periods < covered ? value : -1)));
    this.route.set(
      draft.option.map((option, at) =>
        this.quantity[lotOf[(at / periods) | 0] * periods + (at % periods)] > 0
          ? option * cells + draft.cell[at]
          : -1,
      ),
    );
    const mean = (values: Float64Array, size: (value: number) => number): number =>
      Math.max(1, values.reduce((total, value) => total + size(value), 0) / Math.max(1, covered));
    this.perPeriod = {
      lots: mean(this.quantity, (units) => Number(units > 0)),
      routes: mean(this.route, (route) => Number(route >= 0)),
      counts: mean(this.count, (count) => Math.max(0, count)),
    };
  }

  /** Sets the price of a `work` disturbance of 1. */
  priceWork(price: number): void {
    this.priced = price > 0;
    for (let t = 0; t < this.periods; t++) {
      this.lotPrice[t] = (price * nearness(t)) / this.perPeriod.lots;
      this.routePrice[t] = (price * nearness(t)) / this.perPeriod.routes;
    }
  }

  /** Sets the price of one machine or worker more or less. It is up to twice that in the nearest periods. */
  priceCounts(price: number): void {
    for (let t = 0; t < this.periods; t++) this.countPrice[t] = price * (1 + nearness(t));
  }

  lotCharge(at: number, t: number, quantity: number): number {
    return quantity === this.quantity[at] ? 0 : this.lotPrice[t];
  }

  disassemblyCharge(at: number, t: number, units: number): number {
    return units === this.disassemble[at] ? 0 : this.lotPrice[t];
  }

  routeCharge(at: number, t: number, option: number, cell: number): number {
    return this.isRerouted(at, option, cell) ? this.routePrice[t] : 0;
  }

  countCharge(slot: number, t: number, count: number): number {
    return this.countPrice[t] * Math.abs(count - this.count[slot]);
  }

  /** What the draft's lots, disassemblies and routes are charged in all. */
  workCharge(draft: Draft): number {
    return this.priced ? this.lotPrice[0] * this.perPeriod.lots * this.disturbance(draft).work : 0;
  }

  /** What a draft must save for its changes, in shares of `minGain`: all of it to move any machine or worker, and more for its work. */
  gainNeeded(draft: Draft): number {
    const { work, shop } = this.disturbance(draft);
    const { slope, most } = TUNING.standing.work;
    const forShop = shop === 0 ? 0 : this.needsShop ? Math.min(1, slope * shop) : 1;
    const needed = forShop + Math.min(most, slope * work);
    return (this.hasSlid ? 0 : needed) + TUNING.standing.tieBreak * Math.min(1, work + shop);
  }

  disturbance(draft: Draft): Disturbance {
    const { periods } = this.tables;
    const { lots, routes, counts } = this.perPeriod;
    const inPeriod = (t: number, length: number, size: (at: number) => number | boolean): number => {
      let total = 0;
      for (let at = t; at < length; at += periods) total += Number(size(at));
      return total * nearness(t);
    };
    const work = times(this.periods, (t) => {
      const resized = (key: 'quantity' | 'disassemble'): number =>
        inPeriod(t, this[key].length, (at) => draft[key][at] !== this[key][at]);
      const rerouted = inPeriod(t, this.route.length, (at) =>
        this.isRerouted(at, draft.option[at], draft.cell[at]),
      );
      return (resized('quantity') + resized('disassemble')) / lots + rerouted / routes;
    });
    const moved = times(this.periods, (t) =>
      inPeriod(t, this.count.length, (slot) => Math.abs(draft.count[slot] - this.count[slot])),
    );
    return { work: sum(work), firstWork: work[0] ?? 0, shop: sum(moved) / counts };
  }

  private isRerouted(at: number, option: number, cell: number): boolean {
    return this.route[at] >= 0 && this.route[at] !== option * this.tables.cells + cell;
  }
}
