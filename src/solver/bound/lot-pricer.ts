import type { ResourceFrame } from '../../model/milp/columns.js';
import type { RelaxedRows } from './relaxed-rows.js';
import { RoutePricer } from './route-pricer.js';

/**
 * What a lot costs at the dual prices. Each choice of material and route has a cost for the lot and one for each
 * unit, so the least over all choices is concave in the lot's size: the lower envelope of a few lines. Splitting a
 * lot therefore never pays here.
 */
export class LotPricer {
  /** The lines that `envelope` found. */
  readonly fixed: number[] = [];
  readonly perUnit: number[] = [];
  private lines = 0;

  private readonly routes: RoutePricer;
  private prices: Float64Array = new Float64Array(0);
  /** By method, then period: the size of its last lot. */
  private readonly lastSize: Float64Array[];
  /** By part and yield, the disassemblies that one unit takes. */
  private readonly taken: Float64Array[];
  /** By period, for the part at hand: the cheapest unit recovered before it, with its row and what it takes of that. */
  private readonly keptPrice: Float64Array;
  private readonly keptRow: Int32Array;
  private readonly keptTakes: Float64Array;

  constructor(
    private readonly frame: ResourceFrame,
    private readonly relaxed: RelaxedRows,
  ) {
    const { problem, volumes } = frame;
    this.routes = new RoutePricer(frame, relaxed);
    this.lastSize = volumes.methods.map(({ part }) =>
      Float64Array.from(volumes.parts[part].due, (due) => due || 1),
    );
    this.taken = volumes.parts.map(({ yields }) =>
      Float64Array.from(yields, ({ recovered }) => 1 / recovered),
    );
    this.keptPrice = new Float64Array(problem.periods);
    this.keptRow = new Int32Array(problem.periods);
    this.keptTakes = new Float64Array(problem.periods);
  }

  /** `upper` holds the resources' limits by column. */
  setPrices(prices: Float64Array, upper: Float64Array): void {
    this.prices = prices;
    this.routes.setPrices(prices, upper);
  }

  /** Comes before a part's lots are priced. A kept unit pays for no set-up, since several lots may share that. */
  startPart(p: number): void {
    const { prices, keptPrice, keptRow, keptTakes, relaxed } = this;
    const { recoveredHoldingCost } = this.frame.problem.parts[p];
    const taken = this.taken[p];
    let row = relaxed.openingAt[p];
    let takes = 1;
    let price = row < 0 ? Infinity : prices[row];
    for (let t = 0; t < keptPrice.length; t++) {
      keptPrice[t] = price;
      keptRow[t] = row;
      keptTakes[t] = takes;
      for (let at = 0; recoveredHoldingCost && at < taken.length; at++) {
        const fresh = relaxed.materialAt[p][t] + 2 * at;
        if (prices[fresh] * taken[at] >= price) continue;
        row = fresh;
        takes = taken[at];
        price = prices[row] * takes;
      }
      price += recoveredHoldingCost ? recoveredHoldingCost[t] : Infinity;
    }
  }

  /**
   * Finds the lines for sizes from `small` to `large`, and returns their number. Unless it is to be `exact`, all
   * take the route that suits the last lot's size: near enough to move prices, though it proves nothing.
   */
  envelope(method: number, t: number, small: number, large: number, exact: boolean): number {
    const { fixed, perUnit } = this;
    const reroute = exact && this.routes.hasFixedCosts(method, t);
    if (!reroute) this.routes.price(method, t, this.lastSize[method][t]);
    this.lines = 0;
    if (perUnit[this.addLine(method, t, small, reroute)] === Infinity) return 0;
    this.addLine(method, t, large, reroute);
    if (perUnit[1] >= perUnit[0] && fixed[1] >= fixed[0]) return 1;
    this.refine(method, t, 0, 1, reroute);
    return this.lines;
  }

  /** Looks for a line that is below two others where they cross. */
  private refine(method: number, t: number, steep: number, flat: number, reroute: boolean): void {
    const { fixed, perUnit } = this;
    const size = (fixed[flat] - fixed[steep]) / (perUnit[steep] - perUnit[flat]);
    if (!(size >= 1e-6 && size < Infinity)) return;
    const line = this.addLine(method, t, size, reroute);
    if (fixed[line] + size * perUnit[line] >= (fixed[steep] + size * perUnit[steep]) * (1 - 1e-10)) {
      this.lines--;
      return;
    }
    this.refine(method, t, steep, line, reroute);
    this.refine(method, t, line, flat, reroute);
  }

  private addLine(method: number, t: number, size: number, reroute: boolean): number {
    const { routes, prices, relaxed } = this;
    const { part, unitCost, setupCost } = this.frame.volumes.methods[method];
    if (reroute) routes.price(method, t, size);
    const limit = relaxed.limitAt[method][t];
    let fixed = routes.fixed + (routes.isSetUp(method, t) ? 0 : setupCost[t]);
    let perUnit = routes.perUnit + unitCost[t] + (limit < 0 ? 0 : prices[limit]);
    if (method === part) {
      const best = this.bestYield(part, t, size);
      const row = relaxed.materialAt[part][t] + 2 * best;
      perUnit += best < 0 ? this.keptPrice[t] : prices[row] * this.taken[part][best];
      if (best >= 0) fixed += prices[row + 1];
    }
    this.fixed[this.lines] = fixed;
    this.perUnit[this.lines] = perUnit;
    return this.lines++;
  }

  /** The cheapest of a part's yields for a lot, or −1 for parts that were recovered before. */
  private bestYield(p: number, t: number, size: number): number {
    const { prices } = this;
    const taken = this.taken[p];
    let least = this.keptPrice[t] * size;
    let best = -1;
    for (let at = 0, row = this.relaxed.materialAt[p][t]; at < taken.length; at++, row += 2) {
      const cost = prices[row] * taken[at] * size + prices[row + 1];
      if (cost >= least) continue;
      least = cost;
      best = at;
    }
    return best;
  }

  /** Adds what a lot takes of each relaxed row to `use`. */
  book(method: number, t: number, size: number, use: Float64Array): void {
    const { relaxed } = this;
    this.lastSize[method][t] = size;
    this.routes.book(method, t, size, use);
    if (relaxed.limitAt[method][t] >= 0) use[relaxed.limitAt[method][t]] += size;
    if (method >= this.taken.length) return;
    const best = this.bestYield(method, t, size);
    const row = best < 0 ? this.keptRow[t] : relaxed.materialAt[method][t] + 2 * best;
    use[row] += size * (best < 0 ? this.keptTakes[t] : this.taken[method][best]);
    if (best >= 0) use[row + 1]++;
  }
}
