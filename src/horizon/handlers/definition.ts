import { isDeepStrictEqual } from 'node:util';
import { countsById, lookup } from '../../model/ids.js';
import { RESOURCES } from '../../model/minimums.js';
import type { Plant } from '../../model/plant.js';
import { quantityAt, rateAt, type Series } from '../../model/series.js';
import { firstCorrectable, indexOf } from '../addressing.js';
import { EVENT_LIMITS } from '../event-limits.js';
import { countAcross, countIn } from '../shop.js';
import {
  type Account,
  type ByPeriod,
  initialState,
  type PlantState,
  type Shop,
  type Timeline,
  WORKER_TERMS,
} from '../state.js';
import { isSuperseded, stamped, type Tally } from '../tally.js';
import { paint } from '../timeline.js';
import type { Handler } from './handler.js';

type Table = 'machines' | 'workers' | 'parts' | 'products';

export const definePlant: Handler<'dcrs.plant.defined'> = (state, plant, stamp) => {
  if (isSuperseded(stamp, state.stamp)) return 'superseded';
  const changed = !isDeepStrictEqual(plant, state.plant);
  return {
    state: { ...(changed ? redefined(state, plant) : state), ...stamped(stamp, state.stamp) },
    changed,
  };
};

/** Items that stay keep their live state, new ones start as the file says, and all about removed ones goes. */
function redefined(state: PlantState, plant: Plant): PlantState {
  const fresh = initialState(plant);
  const has = (table: Table | 'cells', id: string): boolean => indexOf(plant, table).has(id);
  const earlier = <T extends Table>(
    table: T,
    id: string,
  ): { file: Plant[T][number]; live: PlantState[T][number] } | undefined => {
    const position = indexOf(state.plant, table).get(id);
    return position === undefined
      ? undefined
      : { file: state.plant[table][position], live: state[table][position] };
  };
  /** Until the first close, a corrected opening figure is taken, unless an event has moved it. */
  const opening = (live: number, before: number, now: number): number =>
    state.period === 1 && live === before ? now : live;

  const shopBefore = initialState(state.plant).shop;
  const refit = (
    cells: Shop,
    keep: (live: number, before: number, now: number) => number = (live) => live,
  ): Shop =>
    Object.fromEntries(
      plant.cells.map(({ id: cell }) => {
        const [machines, workers] = RESOURCES.map((kind) => {
          const counts = plant[kind].map(({ id }) => {
            const [live, before, now] = [cells, shopBefore, fresh.shop].map((shop) =>
              countIn(shop, kind, cell, id),
            );
            return lookup(shopBefore, cell) && earlier(kind, id) ? keep(live, before, now) : now;
          });
          return countsById(plant[kind], counts);
        });
        return [cell, { machines, workers }];
      }),
    );
  const shop = refit(state.shop, opening);
  const refitted = <T extends { cells: Shop }>(period: T): T => ({ ...period, cells: refit(period.cells) });
  const stillStaffed = (changes: PlantState['staffChanges']): PlantState['staffChanges'] =>
    changes.filter(({ cell, worker }) => has('cells', cell) && has('workers', worker));

  return {
    ...state,
    plant,
    definition: state.definition + 1,
    shop,
    machines: plant.machines.map(({ id, owned }, m) => {
      const { file, live } = earlier('machines', id) ?? { live: fresh.machines[m] };
      // A changed `owned` is the only way to say that machines were scrapped or came from elsewhere.
      const fleet = file?.owned === owned ? live.owned : owned;
      return { ...live, owned: Math.max(fleet, countAcross(shop, 'machines', id)) };
    }),
    workers: plant.workers.map((worker, w) => {
      const old = earlier('workers', worker.id);
      if (!old) return fresh.workers[w];
      const live = { ...old.live };
      for (const term of WORKER_TERMS)
        live[term] = yieldToFile(state, live[term], old.file[term], worker[term]);
      return live;
    }),
    parts: plant.parts.map(({ id, stock, demand }, p) => {
      const { file, live } = earlier('parts', id) ?? { live: fresh.parts[p] };
      return {
        ...live,
        stock: opening(live.stock, file?.stock ?? stock, stock),
        demand: keepPast(state, live.demand, file?.demand ?? 0, demand),
      };
    }),
    products: plant.products.map(({ id, stock, arrivals }, j) => {
      const { file, live } = earlier('products', id) ?? { live: fresh.products[j] };
      return {
        ...live,
        stock: opening(live.stock, file?.stock ?? stock, stock),
        expected: keepPast(state, live.expected, file?.arrivals ?? 0, arrivals),
      };
    }),
    staffChanges: stillStaffed(state.staffChanges),
    outages: state.outages.filter(({ cell, machine }) => has('cells', cell) && has('machines', machine)),
    accounts: keepsYields(state.plant, plant) ? state.accounts : state.accounts.map(settled),
    commitments: state.commitments.map(refitted),
    locks: state.locks.filter(
      ({ kind, cell, type }) =>
        (cell === undefined || has('cells', cell)) && has(kind === 'workers' ? kind : 'machines', type),
    ),
    published: state.published && {
      ...state.published,
      periods: state.published.periods.map(refitted),
      staffChanges: stillStaffed(state.published.staffChanges),
    },
  };
}

function keepsYields(before: Plant, now: Plant): boolean {
  const yields = ({ parts, products }: Plant): unknown => [
    new Map(parts.map(({ id, recoveryRate }) => [id, recoveryRate])),
    new Map(products.map(({ id, parts: contained }) => [id, contained])),
  ];
  return isDeepStrictEqual(yields(before), yields(now));
}

/** The production that was booked stands, cuts included, until late actuals name it. */
function settled(account: Account): Account {
  const { counted, actuals } = account;
  const production = Object.entries(actuals.production).map(([id, tally]): [string, Tally] => [
    id,
    { ...tally, set: lookup(counted.production, id) ?? 0 },
  ]);
  return {
    ...account,
    planned: counted,
    actuals: { ...actuals, production: Object.fromEntries(production) },
    yieldsChanged: true,
  };
}

/** A closed period keeps the quantity it was booked with, so that a late event corrects by the true difference. */
function keepPast(state: PlantState, tallies: ByPeriod<Tally>, before: Series, now: Series): ByPeriod<Tally> {
  const kept = { ...tallies };
  for (let period = firstCorrectable(state); period < state.period; period++) {
    const booked = quantityAt(before, period);
    if (booked !== quantityAt(now, period)) kept[period] = { set: booked, ...kept[period] };
  }
  return kept;
}

/** Where the file now gives another rate, that is the latest word, and what events said there is dropped. */
function yieldToFile({ period }: PlantState, timeline: Timeline, before: Series, now: Series): Timeline {
  const last = period + EVENT_LIMITS.periodsAhead;
  const differs = (at: number): boolean => rateAt(before, at) !== rateAt(now, at);
  let result = timeline;
  for (let from = period; from <= last && result.length > 0; from++) {
    if (!differs(from)) continue;
    let until = from;
    while (until < last && differs(until + 1)) until++;
    result = paint(result, from, until === last ? Infinity : until, () => ({}));
    from = until;
  }
  return result;
}
