import { lookup } from '../model/ids.js';
import { sum } from '../model/lists.js';
import type { Resource } from '../model/minimums.js';
import type { PlanPeriod } from '../model/plan.js';
import type { PlantState, Shop, StaffChange } from './state.js';

export const countIn = (shop: Shop, kind: Resource, cell: string, type: string): number =>
  lookup(lookup(shop, cell)?.[kind], type) ?? 0;

export const countAcross = (shop: Shop, kind: Resource, type: string): number =>
  sum(Object.values(shop).map((cell) => lookup(cell[kind], type) ?? 0));

export function withCount(shop: Shop, kind: Resource, cell: string, type: string, count: number): Shop {
  const before = lookup(shop, cell) ?? { machines: {}, workers: {} };
  const counts = { ...before[kind], [type]: count };
  if (count === 0) delete counts[type];
  return { ...shop, [cell]: { ...before, [kind]: counts } };
}

export function withStaffChange(changes: StaffChange[], { cell, worker, net }: StaffChange): StaffChange[] {
  const earlier = changes.find((change) => change.cell === cell && change.worker === worker);
  const others = changes.filter((change) => change !== earlier);
  const total = net + (earlier?.net ?? 0);
  return total === 0 ? others : [...others, { cell, worker, net: total }];
}

/** Who left and joined since the last published plan was solved. */
export const unplannedStaffChanges = ({ staffChanges, published }: PlantState): StaffChange[] =>
  (published?.staffChanges ?? []).reduce(
    (changes, known) => withStaffChange(changes, { ...known, net: -known.net }),
    staffChanges,
  );

/** A planned head count after workers left or joined. One who leaves a cell that was to shrink changes nothing. */
export const headsAfter = (planned: number, net: number, standing: number): number =>
  net > 0 ? planned + net : Math.max(planned + net, Math.min(planned, standing));

/** A period of the last published plan, with the workers who left and joined since. */
export function plannedPeriod(state: PlantState, period: number): PlanPeriod | undefined {
  const planned = state.published?.periods.find((candidate) => candidate.period === period);
  if (!planned) return undefined;
  const cells = unplannedStaffChanges(state).reduce((shop, { cell, worker, net }) => {
    const [heads, standing] = [shop, state.shop].map((counts) => countIn(counts, 'workers', cell, worker));
    return withCount(shop, 'workers', cell, worker, headsAfter(heads, net, standing));
  }, planned.cells);
  return { ...planned, cells };
}

/** The most that can stand in a cell today, since the current period's changes may or may not have been made. */
export function presentIn(state: PlantState, kind: Resource, cell: string, type: string): number {
  const planned = plannedPeriod(state, state.period)?.cells ?? {};
  return Math.max(countIn(state.shop, kind, cell, type), countIn(planned, kind, cell, type));
}
