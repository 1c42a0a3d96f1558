import { lookup } from '../model/ids.js';
import { sum } from '../model/lists.js';
import type { PlanPeriod } from '../model/plan.js';
import { quantityAt, type Series } from '../model/series.js';
import { firstCorrectable } from './addressing.js';
import type { BookedPeriod } from './booked-period.js';
import { book } from './booking.js';
import { EVENT_LIMITS } from './event-limits.js';
import { closedArrivalsAt, demandAt } from './forecast.js';
import { breakdownsFrom } from './outages.js';
import { countAcross, unplannedStaffChanges } from './shop.js';
import type { Account, ByPeriod, PlantState } from './state.js';
import { shiftPart, shiftProduct } from './stocks.js';
import { timelineFrom } from './timeline.js';

export const NO_ACTUALS: Account['actuals'] = { acquire: {}, disassemble: {}, production: {} };

const HISTORY_KEPT = 12;

/** Periods × (parts + products) that a state keeps of the past, so that a very large plant keeps fewer periods. */
const PAST_ENTRIES = { history: 2_500, accounts: 25_000 };

/** Of the unplanned periods that one look at the clock closes, only the last so many get a record each. */
const MOST_CAUGHT_UP = 1_000;

/** Closes every period through `last`, to which the actuals belong. */
export function closeThrough(
  from: PlantState,
  last: number,
  actuals = NO_ACTUALS,
): { state: PlantState; booked: BookedPeriod[] } {
  let state = from;
  const booked: BookedPeriod[] = [];
  while (state.period <= last) {
    if (last - state.period >= MOST_CAUGHT_UP && isAtRest(state))
      state = skipTo(state, last - MOST_CAUGHT_UP + 1);
    const closing = book(state, state.period === last ? actuals : NO_ACTUALS);
    booked.push(closing.booked);
    state = forgetPast(commit(carryOver(state, closing.booked, closing.account)));
  }
  return { state, booked };
}

/** The next period opens as the booked one ended. */
function carryOver(state: PlantState, booked: BookedPeriod, account: Account): PlantState {
  const { plant } = state;
  const kept = (entries: number, most: number): number =>
    Math.min(most, Math.max(4, Math.floor(entries / (plant.parts.length + plant.products.length))));
  return {
    ...state,
    period: state.period + 1,
    shop: booked.cells,
    machines: plant.machines.map(({ id }, m) => {
      const owned = state.machines[m].owned + (lookup(booked.purchases, id) ?? 0);
      return { ...state.machines[m], owned: Math.max(owned, countAcross(booked.cells, 'machines', id)) };
    }),
    parts: plant.parts.map(({ id }, p) =>
      shiftPart(
        { ...state.parts[p], stock: 0, backlog: 0 },
        lookup(booked.partStock, id) ?? -(lookup(booked.backlog, id) ?? 0),
      ),
    ),
    products: plant.products.map(({ id }, j) => ({
      ...state.products[j],
      stock: lookup(booked.productStock, id) ?? 0,
    })),
    history: [...state.history, booked].slice(-kept(PAST_ENTRIES.history, HISTORY_KEPT)),
    accounts: [...state.accounts, account].slice(
      -kept(PAST_ENTRIES.accounts, EVENT_LIMITS.correctablePeriods),
    ),
  };
}

/**
 * Commits the plan's next `frozen` periods. Purchases and net hires whose order date has now passed are on
 * order too: left open, the lead time would push them back by one period at every close.
 */
function commit(state: PlantState): PlantState {
  const { plant, period, published } = state;
  if (!published) return { ...state, staffChanges: [] };
  const periods = published.periods.filter((planned) => planned.period >= period);
  const ordered = (
    old: ByPeriod<number>,
    leadTime: number,
    countIn: (planned: PlanPeriod, t: number) => number,
  ): ByPeriod<number> => ({
    ...old,
    ...Object.fromEntries(
      periods
        .slice(0, Math.max(leadTime, plant.horizon.frozen))
        .map((planned, t) => [planned.period, countIn(planned, t)]),
    ),
  });
  return {
    ...state,
    machines: plant.machines.map(({ id, leadTime }, m) => ({
      ...state.machines[m],
      onOrder: ordered(state.machines[m].onOrder, leadTime, ({ purchases }) => lookup(purchases, id) ?? 0),
    })),
    workers: plant.workers.map(({ id, leadTime }, w) => {
      const heads = published.periods.map(({ cells }) => countAcross(cells, 'workers', id));
      const onOrder = ordered(state.workers[w].onOrder, leadTime, (_, t) =>
        Math.max(0, heads[t + 1] - heads[t]),
      );
      return { ...state.workers[w], onOrder };
    }),
    commitments: periods
      .slice(0, plant.horizon.frozen)
      .map(({ period: at, cells, purchases }) => ({ period: at, cells, purchases })),
    staffChanges: periods.length > 0 ? unplannedStaffChanges(state) : [],
    published: { version: published.version, periods, staffChanges: [] },
  };
}

function since<T>(values: ByPeriod<T>, first: number): ByPeriod<T> {
  return Object.fromEntries(Object.entries(values).filter(([period]) => Number(period) >= first));
}

function forgetPast(state: PlantState): PlantState {
  const { period } = state;
  const first = firstCorrectable(state);
  return {
    ...state,
    machines: state.machines.map((machine) => ({ ...machine, onOrder: since(machine.onOrder, period) })),
    workers: state.workers.map((worker) => ({
      available: timelineFrom(worker.available, period),
      hours: timelineFrom(worker.hours, period),
      salary: timelineFrom(worker.salary, period),
      onOrder: since(worker.onOrder, period),
    })),
    parts: state.parts.map((part) => ({ ...part, demand: since(part.demand, first) })),
    products: state.products.map((product) => ({
      ...product,
      expected: since(product.expected, first),
      arrived: since(product.arrived, first),
      delivered: since(product.delivered, first),
    })),
    outages: breakdownsFrom(state.outages, period, state.shop),
    locks: state.locks.filter((lock) => lock.period >= period),
  };
}

/** Nothing is planned, ordered or delivered, so only demand and arrivals move the stocks. */
const isAtRest = ({ published, machines, products, period }: PlantState): boolean =>
  !published?.periods.length &&
  machines.every(({ onOrder }) => Object.keys(onOrder).length === 0) &&
  products.every(({ delivered }) => !delivered[period]);

/** Carries the stocks over many periods at once, as after a calendar's start long ago. */
function skipTo(state: PlantState, period: number): PlantState {
  const { plant } = state;
  const total = (fromFile: Series, reported: object, valueAt: (period: number) => number): number => {
    const inFile =
      typeof fromFile === 'number'
        ? fromFile * (period - state.period)
        : sum(fromFile.slice(state.period - 1, period - 1));
    const changed = Object.keys(reported)
      .map(Number)
      .filter((at) => at >= state.period && at < period);
    return inFile + sum(changed.map((at) => valueAt(at) - quantityAt(fromFile, at)));
  };
  return forgetPast({
    ...state,
    period,
    parts: state.parts.map((part, p) =>
      shiftPart(part, -total(plant.parts[p].demand, part.demand, (at) => demandAt(state, p, at))),
    ),
    products: state.products.map((product, j) =>
      shiftProduct(
        product,
        total(plant.products[j].arrivals, { ...product.expected, ...product.arrived }, (at) =>
          closedArrivalsAt(state, j, at),
        ),
      ),
    ),
    accounts: [],
  });
}
