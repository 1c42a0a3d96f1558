import { QUANTITIES } from '../horizon/booked-period.js';
import { COST_TERMS, roundMoney } from '../model/costs.js';
import { lookup } from '../model/ids.js';
import { sum } from '../model/lists.js';
import { phraseOf } from './actions.js';
import type { Action } from './schema/action.js';
import type { ActionChange, Difference } from './schema/difference.js';
import type { PublishedPeriod, PublishedPlan } from './schema/published-plan.js';
import { capitalised, counted, figure, listed, periodsNamed } from './words.js';

const MOST_QUANTITIES_TOLD = 50;

type Compared = Pick<PublishedPlan, 'periods' | 'actions' | 'shortfalls'>;
type Pair = [before: PublishedPeriod, after: PublishedPeriod];

/** A window that has rolled holds other periods, so its total says nothing against the last one's. */
export function differenceOf(before: Compared, after: Compared): Difference {
  const pairs = after.periods.flatMap((now): Pair[] => {
    const earlier = before.periods.find(({ period }) => period === now.period);
    return earlier ? [[earlier, now]] : [];
  });
  const periods = pairs.map(([{ period }]) => period);
  const backlogOf = ({ shortfalls }: Compared): number =>
    sum(shortfalls.map(({ period, quantity }) => (periods.includes(period) ? quantity : 0)));
  const quantities = pairs.flatMap(quantityChanges);
  const size = (change: { before: number; after: number }): number => Math.abs(change.after - change.before);
  const difference = {
    periods,
    cost: costChange(pairs),
    backlog: { before: backlogOf(before), after: backlogOf(after) },
    actions: actionChanges(before.actions, after.actions, after.periods[0].period),
    quantities: quantities.toSorted((a, b) => size(b) - size(a)).slice(0, MOST_QUANTITIES_TOLD),
    quantitiesChanged: quantities.length,
    routesChanged: sum(pairs.map(routeChanges)),
  };
  const sameWindow = [before, after].every((plan) => plan.periods.length === pairs.length);
  return { message: sentenceOf(difference, sameWindow), ...difference };
}

function costChange(pairs: readonly Pair[]): Difference['cost'] {
  const [before, after] = [0, 1].map((side) => roundMoney(sum(pairs.map((pair) => pair[side].cost.total))));
  const terms = COST_TERMS.flatMap((term) => {
    const change = roundMoney(sum(pairs.map(([a, b]) => b.cost.terms[term] - a.cost.terms[term])));
    return change === 0 ? [] : [[term, change] as const];
  });
  return { before, after, change: roundMoney(after - before), terms: Object.fromEntries(terms) };
}

function actionChanges(earlier: readonly Action[], later: readonly Action[], from: number): ActionChange[] {
  const [was, is] = [earlier, later].map((actions) => new Map(actions.map(({ id, count }) => [id, count])));
  return [...later, ...earlier.filter(({ id, period }) => period >= from && !is.has(id))]
    .filter(({ id }) => was.get(id) !== is.get(id))
    .sort((a, b) => a.period - b.period)
    .map((action) => {
      const { id, kind, period, type, from, to } = action;
      const [before, after] = [was.get(id) ?? 0, is.get(id) ?? 0];
      const change = before === 0 ? 'added' : after === 0 ? 'withdrawn' : 'changed';
      const message = `${capitalised(change)}: ${phraseOf(action)}${change === 'changed' ? ` (was ${before})` : ''}.`;
      return {
        id,
        kind,
        period,
        type,
        ...(from && { from }),
        ...(to && { to }),
        change,
        before,
        after,
        message,
      };
    });
}

function quantityChanges([earlier, later]: Pair): Difference['quantities'] {
  return QUANTITIES.flatMap((of) =>
    [...new Set([...Object.keys(earlier[of]), ...Object.keys(later[of])])].flatMap((id) => {
      const [before, after] = [lookup(earlier[of], id) ?? 0, lookup(later[of], id) ?? 0];
      return before === after ? [] : [{ of, id, period: later.period, before, after }];
    }),
  );
}

function routeChanges([earlier, later]: Pair): number {
  const operation = ({ part, machine }: { part: string; machine: string }): string =>
    `${part.length} ${part}${machine}`;
  const routes = new Map(earlier.routes.map((route) => [operation(route), route]));
  return later.routes.filter((route) => {
    const was = routes.get(operation(route));
    return was && (was.worker !== route.worker || was.cell !== route.cell);
  }).length;
}

function sentenceOf(difference: Omit<Difference, 'message'>, sameWindow: boolean): string {
  const { periods, cost, backlog, actions, quantitiesChanged, routesChanged } = difference;
  const tally = (['added', 'changed', 'withdrawn'] as const).flatMap((change) => {
    const count = actions.filter((action) => action.change === change).length;
    return count > 0 ? [`${counted(count, 'action')} ${change}`] : [];
  });
  const open = [
    ...(quantitiesChanged > 0 ? [counted(quantitiesChanged, 'lot')] : []),
    ...(routesChanged > 0 ? [counted(routesChanged, 'route')] : []),
  ];
  if (open.length > 0) tally.push(`${listed(open)} changed`);

  const scope = sameWindow ? 'Cost' : `Over ${periodsNamed(periods)}, cost`;
  const direction = cost.change > 0 ? 'rises' : 'falls';
  const sentences = [
    periods.length === 0
      ? 'The two plans have no period in common'
      : cost.change === 0
        ? `${scope} is the same`
        : `${scope} ${direction} by ${figure(Math.abs(cost.change))} to ${figure(cost.after)}`,
    ...(backlog.before === backlog.after
      ? []
      : [`Units short go from ${figure(backlog.before)} to ${figure(backlog.after)}`]),
    tally.length > 0 ? capitalised(tally.join(', ')) : 'No decision changes',
  ];
  return `${sentences.join('. ')}.`;
}
