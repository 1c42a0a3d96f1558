import { lookup } from '../../model/ids.js';
import { correctablePeriodOf, firstCorrectable, positionOf } from '../addressing.js';
import { periodAt } from '../calendar.js';
import { closedArrivalsAt, openArrivalsAt } from '../forecast.js';
import { Refusal } from '../rejection.js';
import type { PlantState, ProductState } from '../state.js';
import { shiftProduct } from '../stocks.js';
import { replaced, type Stamp } from '../tally.js';
import { type Handler, lastInReach, type Step } from './handler.js';

export const expectReturns: Handler<'dcrs.return.expected'> = (state, data, stamp) => {
  const j = positionOf(state, 'products', data.product);
  const period = correctablePeriodOf(state, data);
  const product = state.products[j];
  const before = product.expected[period] ?? {};
  const after = replaced(before, data.quantity, stamp);
  if (after === before) return 'superseded';
  return changeArrivals(state, j, period, { ...product, expected: { ...product.expected, [period]: after } });
};

export const receiveReturns: Handler<'dcrs.return.arrived'> = (state, data, stamp) => {
  const j = positionOf(state, 'products', data.product);
  const period =
    (data.period ?? data.date) === undefined ? periodByTime(state, stamp) : correctablePeriodOf(state, data);
  if (period > state.period)
    throw new Refusal(
      'too_far_ahead',
      `period ${period} has not begun; for a forecast, send return.expected`,
    );
  const field = data.ordered ? 'delivered' : 'arrived';
  const counts = state.products[j][field];
  const product = {
    ...state.products[j],
    [field]: { ...counts, [period]: (counts[period] ?? 0) + data.quantity },
  };
  return data.ordered ? deliver(state, j, period, product) : changeArrivals(state, j, period, product);
};

/** A report that was under way while its period closed belongs to that period. */
function periodByTime(state: PlantState, stamp: Stamp | undefined): number {
  const { calendar } = state.plant;
  const period = calendar && stamp ? periodAt(calendar, stamp.time) : state.period;
  return period >= firstCorrectable(state) ? Math.min(period, state.period) : state.period;
}

const withProduct = (state: PlantState, j: number, product: ProductState): PlantState => ({
  ...state,
  products: state.products.with(j, product),
});

function changeArrivals(state: PlantState, j: number, period: number, product: ProductState): Step {
  const next = withProduct(state, j, product);
  const closed = period < state.period;
  const arrivalsAt = closed ? closedArrivalsAt : openArrivalsAt;
  const rise = arrivalsAt(next, j, period) - arrivalsAt(state, j, period);
  return {
    state: closed ? withProduct(state, j, shiftProduct(product, rise)) : next,
    changed: rise !== 0 && period <= lastInReach(state),
  };
}

/** In a closed period, only what goes beyond the booked `acquire` is news. */
function deliver(state: PlantState, j: number, period: number, product: ProductState): Step {
  const at = state.accounts.findIndex((account) => account.period === period);
  if (at < 0) return { state: withProduct(state, j, product), changed: true };
  const [account, { id }, delivered] = [
    state.accounts[at],
    state.plant.products[j],
    product.delivered[period]!,
  ];
  const beyond = delivered - (lookup(account.counted.acquire, id) ?? 0);
  if (beyond <= 0 || lookup(account.actuals.acquire, id))
    return { state: withProduct(state, j, product), changed: false };
  const counted = { ...account.counted, acquire: { ...account.counted.acquire, [id]: delivered } };
  const accounts = state.accounts.with(at, { ...account, counted });
  return { state: { ...withProduct(state, j, shiftProduct(product, beyond)), accounts }, changed: true };
}
