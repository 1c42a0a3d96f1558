import { type Action, WORKER_ACTIONS } from '../explain/schema/action.js';
import type { PublishedPeriod, PublishedPlan } from '../explain/schema/published-plan.js';
import type { BookedPeriod } from '../horizon/booked-period.js';
import type { PlantState } from '../horizon/state.js';
import { standingOf } from '../horizon/window.js';
import { type ById, lookup } from '../model/ids.js';
import { sum } from '../model/lists.js';
import type { Resource } from '../model/minimums.js';
import type { PlanPeriod } from '../model/plan.js';
import type { CellView, Lot, Names, PeriodView, Station } from './view.js';

const resourceOf = ({ kind }: Action): Resource =>
  WORKER_ACTIONS.some((other) => other === kind) ? 'workers' : 'machines';

export function bookedView(now: BookedPeriod, before: BookedPeriod | undefined, names: Names): PeriodView {
  return {
    ...quantitiesOf(now, now.backlog, names),
    standing: 'history',
    cells: cellsOf(now, names, (cell, kind, type) => ({
      change: before ? countOf(now, cell, kind, type) - countOf(before, cell, kind, type) : 0,
    })),
  };
}

export function plannedView(
  now: PublishedPeriod,
  plan: PublishedPlan,
  state: PlantState,
  names: Names,
): PeriodView {
  const inPeriod = ({ period }: { period: number }): boolean => period === now.period;
  const backlog = plan.shortfalls.filter(inPeriod).map(({ part, quantity }) => [part, quantity] as const);
  const actions = plan.actions.filter(inPeriod);
  const locks = state.locks.filter((lock) => inPeriod(lock) && lock.count !== null);
  const outages = state.outages.filter(({ until }) => until >= now.period);
  const cells = cellsOf(now, names, (cell, kind, type) => {
    const its = actions.filter((action) => action.type === type && resourceOf(action) === kind);
    const down = outages.filter(
      (outage) => kind === 'machines' && outage.cell === cell && outage.machine === type,
    );
    return {
      change: sum(its.map(({ from, to, count }) => (to === cell ? count : from === cell ? -count : 0))),
      hours: lookup(lookup(now.hours, cell)?.[kind], type),
      locked:
        locks.some((lock) => lock.cell === cell && lock.kind === kind && lock.type === type) || undefined,
      down: sum(down.map(({ count }) => count)) || undefined,
    };
  });
  return {
    ...quantitiesOf(now, Object.fromEntries(backlog), names),
    // A close commits periods at once, before the next plan says so.
    standing: standingOf(state, now.period),
    cells: cells.map((cell) => ({
      ...cell,
      maxMachines: state.plant.cells.find(({ id }) => id === cell.id)?.maxMachines,
    })),
  };
}

function quantitiesOf(
  now: BookedPeriod | PublishedPeriod,
  backlog: ById<number>,
  { parts, products }: Names,
): Omit<PeriodView, 'standing' | 'cells'> {
  const byPart = (counts: ById<number>): number[] => parts.map((part) => lookup(counts, part) ?? 0);
  return {
    period: now.period,
    start: now.start,
    end: now.end,
    cost: now.cost,
    demand: byPart(now.demand),
    production: byPart(now.production),
    stock: byPart(now.partStock),
    backlog: byPart(backlog),
    lots: lotsOf(now, parts),
    returns: products
      .map((product) => ({
        product,
        acquired: lookup(now.acquire, product) ?? 0,
        disassembled: lookup(now.disassemble, product) ?? 0,
        stock: lookup(now.productStock, product) ?? 0,
      }))
      .filter(({ acquired, disassembled, stock }) => acquired + disassembled + stock > 0),
  };
}

const countOf = ({ cells }: PlanPeriod, cell: string, kind: Resource, type: string): number =>
  lookup(lookup(cells, cell)?.[kind], type) ?? 0;

function cellsOf(
  now: PlanPeriod,
  names: Names,
  describe: (cell: string, kind: Resource, type: string) => Omit<Station, 'type' | 'count'>,
): CellView[] {
  const stations = (cell: string, kind: Resource): Station[] =>
    names[kind]
      .map((type) => ({ type, count: countOf(now, cell, kind, type), ...describe(cell, kind, type) }))
      .filter(({ count, change, locked }) => count > 0 || change !== 0 || locked);
  return names.cells
    .filter((id) => lookup(now.cells, id))
    .map((id) => ({ id, machines: stations(id, 'machines'), workers: stations(id, 'workers') }));
}

function lotsOf({ production, routes }: PlanPeriod, parts: string[]): Lot[] {
  const lots = new Map<string, Lot>(
    parts.map((part) => [part, { part, quantity: lookup(production, part) ?? 0, steps: [] }]),
  );
  for (const { part, machine, worker, cell } of routes) lots.get(part)?.steps.push([machine, worker, cell]);
  return [...lots.values()].filter(({ quantity }) => quantity > 0);
}
