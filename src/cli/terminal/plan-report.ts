import type { PublishedPlan, Use } from '../../explain/schema/published-plan.js';
import { printable } from '../../files/printable.js';
import { costTable, planHeadline, planTables } from './plan-tables.js';
import { formatPercent, table } from './table.js';

/** All of a plan for people. The verdict comes last, where a terminal leaves it in view. */
export function planReport(plan: PublishedPlan): string {
  const sections = [
    planTables(plan),
    actionList(plan),
    utilisationTables(plan),
    costTable(plan.cost),
    shortfallList(plan),
    plan.warnings.map(({ message }) => `Warning: ${printable(message)}`).join('\n'),
    planHeadline(plan),
  ];
  return sections.filter(Boolean).join('\n\n');
}

function actionList({ actions }: PublishedPlan): string {
  const lines = [...new Set(actions.map(({ period }) => period))].flatMap((period) => [
    `Actions in period ${period}`,
    ...actions
      .filter((action) => action.period === period)
      .flatMap(({ message, reason }) => [
        `  ${printable(message)}`,
        ...(reason ? [`      ${printable(reason.message)}`] : []),
      ]),
  ]);
  return lines.join('\n');
}

function utilisationTables({ utilisation: { cells, machines, workers } }: PublishedPlan): string {
  const row = (label: string, id: string, { load, capacity, ratio }: Use): (string | number)[][] =>
    capacity > 0 ? [[label, id, Math.round(load), Math.round(capacity), formatPercent(ratio, 0)]] : [];
  const rows = [
    ...Object.entries(cells).flatMap(([id, use]) => [
      ...row('machines in', id, use.machines),
      ...row('workers in', id, use.workers),
    ]),
    ...Object.entries(machines).flatMap(([id, use]) => row('machine', id, use)),
    ...Object.entries(workers).flatMap(([id, use]) => row('worker', id, use)),
  ];
  return rows.length > 0 ? table(['Utilisation', 'Of', 'Load, h', 'Capacity, h', 'Used'], rows) : '';
}

function shortfallList({ shortfalls }: PublishedPlan): string {
  if (shortfalls.length === 0) return '';
  // Many shortfalls share a cause, which is told once and referred to by number.
  const causes = new Map<string, number>();
  for (const { message } of shortfalls.flatMap((shortfall) => shortfall.causes)) {
    if (!causes.has(message)) causes.set(message, causes.size + 1);
  }
  const rows = shortfalls.map(({ part, period, quantity, causes: own }) => [
    part,
    period,
    quantity,
    own.map(({ message }) => `[${causes.get(message)}]`).join(' '),
  ]);
  const told = [...causes].map(([message, number]) => `[${number}] ${printable(message)}`);
  return `${table(['Short of', 'Period', 'Backlog', 'Cause'], rows)}\n\n${told.join('\n')}`;
}
