import { lookup } from '../../model/ids.js';
import { correctablePeriodOf, periodOf, positionOf } from '../addressing.js';
import { QUANTITIES } from '../booked-period.js';
import { EVENT_LIMITS } from '../event-limits.js';
import type { Actuals } from '../events.js';
import { recount } from '../quantities.js';
import { Refusal } from '../rejection.js';
import { closeThrough, NO_ACTUALS } from '../roll.js';
import type { Account, PlantState } from '../state.js';
import { replaced, type Stamp } from '../tally.js';
import type { Handler } from './handler.js';

export const closePeriod: Handler<'dcrs.period.closed'> = (
  state,
  { period: number, date, actuals = {} },
  stamp,
) => {
  const period = periodOf(state, number ?? date!, 'end');
  if (period - state.period >= EVENT_LIMITS.periodsClosed) {
    const limit = `one event closes at most ${EVENT_LIMITS.periodsClosed} periods`;
    throw new Refusal('too_far_ahead', `the current period is ${state.period}, not ${period}, and ${limit}`);
  }
  const reported = withActuals(state, NO_ACTUALS, actuals, stamp);
  if (period >= state.period) return { ...closeThrough(state, period, reported), changed: true };
  if (reported === NO_ACTUALS) return { state, changed: false };

  correctablePeriodOf(state, { period });
  const account = state.accounts.find((candidate) => candidate.period === period)!;
  const corrected = withActuals(state, account.actuals, actuals, stamp);
  if (corrected === account.actuals) return 'superseded';
  const next = recount(state, { ...account, actuals: corrected });
  const netStocks = ({ parts, products }: PlantState): string =>
    String([parts.map(({ stock, backlog }) => stock - backlog), products.map(({ stock }) => stock)]);
  return { state: next, changed: netStocks(next) !== netStocks(state) };
};

/** Each quantity is replaced on its own. Returns `held` itself where none is. */
function withActuals(
  state: PlantState,
  held: Account['actuals'],
  actuals: Actuals,
  stamp: Stamp | undefined,
): Account['actuals'] {
  let merged = held;
  for (const of of QUANTITIES) {
    const news = Object.entries(actuals[of] ?? {}).flatMap(([id, quantity]) => {
      positionOf(state, of === 'production' ? 'parts' : 'products', id);
      const before = lookup(held[of], id) ?? {};
      const after = replaced(before, quantity, stamp);
      return after === before ? [] : [[id, after] as const];
    });
    if (news.length > 0) merged = { ...merged, [of]: { ...held[of], ...Object.fromEntries(news) } };
  }
  return merged;
}
