import { type ActionKind, MACHINE_ACTIONS, WORKER_ACTIONS } from '../explain/schema/action.js';
import type { PublishedPlan } from '../explain/schema/published-plan.js';
import type { Resource } from '../model/minimums.js';
import type { OutputData } from './schemas.js';

type ShopPlan<Kind extends ActionKind> = Omit<OutputData<'plans.hiring'>, 'periods'> & {
  periods: (Omit<OutputData<'plans.hiring'>['periods'][number], 'actions'> & {
    actions: (PublishedPlan['actions'][number] & { kind: Kind })[];
  })[];
};

export const reconfigurationOf = (plan: PublishedPlan): OutputData<'plans.reconfiguration'> =>
  shopPlanOf(plan, 'machines', MACHINE_ACTIONS);

export const hiringOf = (plan: PublishedPlan): OutputData<'plans.hiring'> =>
  shopPlanOf(plan, 'workers', WORKER_ACTIONS);

function shopPlanOf<Kind extends ActionKind>(
  { plant, version, status, periods, actions, done, releases, changes }: PublishedPlan,
  resource: Resource,
  kinds: readonly Kind[],
): ShopPlan<Kind> {
  const ours = <T extends { kind: ActionKind }>(action: T): action is T & { kind: Kind } =>
    kinds.some((kind) => kind === action.kind);
  const due = actions.filter(ours);
  return {
    plant,
    version,
    status,
    currentPeriod: periods[0].period,
    periods: periods.map(({ period, standing, start, end, cells }) => ({
      period,
      standing,
      ...(start && { start, end }),
      cells: Object.fromEntries(Object.entries(cells).map(([id, cell]) => [id, cell[resource]])),
      actions: due.filter((action) => action.period === period),
    })),
    done: { from: done.from, actions: done.actions.filter(ours) },
    releases: releases.filter(({ kind }) => (kind === 'workers') === (resource === 'workers')),
    changes: changes && {
      since: changes.since,
      eventCount: changes.eventCount,
      events: changes.events,
      actions: changes.actions.filter(ours),
    },
  };
}
