import type { PublishedPlan } from '../explain/schema/published-plan.js';
import type { PlantState } from '../horizon/state.js';
import { gapOf } from '../model/gap.js';
import { bookedView, plannedView } from './period-view.js';
import type { Names, PlantView, PlanView, VersionView } from './view.js';

export function plantView(state: PlantState, plan: PublishedPlan | null, versions: VersionView[]): PlantView {
  const names = namesOf(state, plan);
  const { history } = state;
  // Between a close and the next plan, a period is in both, and what was booked is the truth.
  const periods = [
    ...history.map((booked, index) => bookedView(booked, history[index - 1], names)),
    ...(plan?.periods.flatMap((now) =>
      now.period < state.period ? [] : [plannedView(now, plan, state, names)],
    ) ?? []),
  ];
  return { id: state.plant.id, names, plan: plan && planView(plan, state.period), periods, versions };
}

function planView(plan: PublishedPlan, current: number): PlanView {
  const { version, status, bound, cost, warnings, locks, changes } = plan;
  const stillAhead = ({ period }: { period: number }): boolean => period >= current;
  return {
    ...{ version, status, bound, cost, warnings, locks, changes },
    shortfalls: plan.shortfalls.filter(stillAhead),
    actions: plan.actions.filter(stillAhead),
    releases: plan.releases.filter(stillAhead),
    gap: gapOf(plan),
    firstPeriod: plan.periods[0].period,
    lastPeriod: plan.periods[plan.periods.length - 1].period,
  };
}

/** The plant's ids in the plant's order, then any that its master data has since dropped. */
function namesOf({ plant, history }: PlantState, plan: PublishedPlan | null): Names {
  const periods = [...history, ...(plan?.periods ?? [])];
  const cells = periods.flatMap((period) => Object.values(period.cells));
  const collect = (table: keyof Names, records: object[]): string[] => [
    ...new Set([...plant[table].map(({ id }) => id), ...records.flatMap((record) => Object.keys(record))]),
  ];
  return {
    cells: collect(
      'cells',
      periods.map((period) => period.cells),
    ),
    machines: collect(
      'machines',
      cells.map((cell) => cell.machines),
    ),
    workers: collect(
      'workers',
      cells.map((cell) => cell.workers),
    ),
    parts: collect(
      'parts',
      periods.flatMap((now) => [now.demand, now.production, now.partStock]),
    ),
    products: collect(
      'products',
      periods.flatMap((now) => [now.acquire, now.disassemble, now.productStock]),
    ),
  };
}
