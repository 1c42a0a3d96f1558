import { sum, times } from '../lists.js';
import type { Frame } from './columns.js';
import { type Term, termsOf } from './linear-model.js';

/** How many periods ahead lots can be traced to demand with about this many columns. */
export function reachWithin({ problem, volumes }: Frame, columns: number): number {
  const sources = sum(volumes.parts.map((part) => part.sources.length));
  return Math.min(problem.periods, Math.floor(columns / Math.max(1, sources * problem.periods)));
}

/**
 * The facility-location form of lot sizing. It cuts off no plan, but stops a relaxation from paying for a
 * sliver of a setup. share[j,t,u] is what is made in t, from product j, for the demand of u < t + reach:
 *
 *     share[j,t,u] ≤ due[u] × setup[j,t]         Σ over u ≤ recovered × disassemble[j,t]
 *     Σ over j,u ≤ production[t]                 Σ over j,t + early[u] + late[u] = due[u]
 *
 * `early` was made before the reach and `late` is backlog. What is made for later demand is in stock.
 */
export function lotShares(frame: Frame, reach: number): void {
  if (reach === 0) return;
  for (const [p, { sources }] of frame.volumes.parts.entries()) {
    const charged = sources.some(({ product }) => frame.problem.products[product].setupCost.some(Boolean));
    if (charged) sharesOfPart(frame, p, reach);
  }
}

function sharesOfPart({ problem, model, periods, volumes, name }: Frame, p: number, reach: number): void {
  const { id } = problem.parts[p];
  const { due, leftover, maxStock, maxBacklog, sources } = volumes.parts[p];
  const serving = due.map((): number[] => []);
  let reserved: number[] = [];
  for (const [t, now] of periods.entries()) {
    const served = times(Math.min(reach, problem.periods - t), (ahead) => t + ahead).filter(
      (u) => due[u] > 0,
    );
    const shares = sources.flatMap(({ product, recovered }) => {
      const from = problem.products[product].id;
      const columns = served.map((u) => {
        const ids = [id, from, problem.firstPeriod + u];
        const share = model.column({ upper: due[u], name: name('share', t, ...ids) });
        model.atMost(
          [
            [share, 1],
            [now.setup[product], -due[u]],
          ],
          0,
          name('shareSetup', t, ...ids),
        );
        serving[u].push(share);
        return share;
      });
      if (sources.length > 1 && served.length > 0)
        model.atMost(
          [...termsOf(columns), [now.disassemble[product], -recovered]],
          0,
          name('shareRecovery', t, id, from),
        );
      return columns;
    });
    if (shares.length > 0)
      model.atMost([...termsOf(shares), [now.production[p], -1]], 0, name('shareLot', t, id));

    const early =
      due[t + reach] > 0
        ? [model.column({ upper: due[t + reach], name: name('madeEarly', t + reach, id) })]
        : [];
    serving[t + reach]?.push(...early);
    const late =
      due[t] > 0 && maxBacklog[t] > 0 ? [model.column({ upper: due[t], name: name('madeLate', t, id) })] : [];
    if (late.length > 0)
      model.atMost(
        [
          [late[0], 1],
          [now.backlog[p], -1],
        ],
        0,
        name('lateBacklog', t, id),
      );
    if (due[t] > 0) model.equal(termsOf([...serving[t], ...late]), due[t], name('shareDemand', t, id));

    const held = model.column({ upper: maxStock[t] - leftover[t], name: name('reserved', t, id) });
    const balance: Term[] = [...termsOf([...reserved, ...shares, ...early, ...late]), [held, -1]];
    model.equal(balance, due[t], name('reservedBalance', t, id));
    model.atLeast(
      [
        [now.stock[p], 1],
        [held, -1],
      ],
      leftover[t],
      name('reservedStock', t, id),
    );
    reserved = [held];
  }
}
