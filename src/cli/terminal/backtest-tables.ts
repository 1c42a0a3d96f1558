import type { Backtest, Run } from '../../backtest/backtest.js';
import type { Outcome } from '../../backtest/outcome.js';
import { counted, printable } from '../../files/printable.js';
import { COST_TERMS } from '../../model/costs.js';
import { formatNumber, formatPercent, table, type TableCell } from './table.js';

const signed = (share: number | null): string =>
  share === null ? '-' : `${share > 0 ? '+' : ''}${formatPercent(share)}`;

export function backtestTables(result: Backtest): string {
  const { plant, periods, rolling, hindsight } = result;
  const against = hindsight
    ? `, against ${formatNumber(Math.round(hindsight.cost.total))} with hindsight`
    : '';
  const headline = `${printable(plant)}: rolling through ${counted(periods, 'period')} cost ${formatNumber(Math.round(rolling.cost.total))}${against}.`;
  return [headline, runTable(result), termTable(result), notes(result).join('\n')]
    .filter(Boolean)
    .join('\n\n');
}

function runTable({ rolling, hindsight, neverReconfigured, comparisons }: Backtest): string {
  const row = (name: string, run: Outcome & Partial<Run>): TableCell[] => [
    name,
    Math.round(run.cost.total),
    signed(run.aboveHindsight ?? null),
    formatPercent(run.fillRate),
    run.backlog,
    run.changedPlans,
    run.planChanges,
  ];
  const words = (settings: object): string =>
    Object.entries(settings)
      .map((entry) => entry.join(' '))
      .join(', ');
  return table(
    ['Run', 'Cost', 'Above hindsight', 'Fill rate', 'Final backlog', 'Plans changed', 'Changes'],
    [
      ...(hindsight ? [row('Hindsight', hindsight)] : []),
      row(`Rolling: ${words(rolling.settings)}`, rolling),
      ...comparisons.map((run) => row(`  with ${words(run.changed)}`, run)),
      row('Never reconfigured', neverReconfigured),
    ],
  );
}

function termTable({ rolling, hindsight, neverReconfigured }: Backtest): string {
  const costs = [rolling, hindsight, neverReconfigured].map((run) => run?.cost);
  const whole = (value: number | undefined): number | undefined => value && Math.round(value);
  return table(
    ['Cost', 'Rolling', 'Hindsight', 'Never reconfigured'],
    [
      ...COST_TERMS.filter((term) => costs.some((cost) => cost?.terms[term])).map((term) => [
        term,
        ...costs.map((cost) => whole(cost?.terms[term])),
      ]),
      ['total', ...costs.map((cost) => whole(cost?.total))],
    ],
  );
}

function* noteTexts({
  rolling,
  hindsight,
  neverReconfigured,
  comparisons,
  leftOut,
}: Backtest): Generator<string> {
  if (!hindsight) yield 'there is no hindsight plan, because the master data changed after the first close.';
  else if (hindsight.bound !== null)
    yield `no plan with hindsight can cost less than ${formatNumber(Math.floor(hindsight.bound))}.`;
  if (leftOut > 0)
    yield `${counted(leftOut, 'event')} left out: actuals, ordered deliveries, stock counts or events of other plants.`;
  const rejected = new Map(
    [rolling, ...comparisons, neverReconfigured].flatMap((run) =>
      run.rejected.map((one) => [one.id, one.reason]),
    ),
  );
  for (const [id, reason] of [...rejected].slice(0, 5))
    yield `event ${id} was rejected in at least one run: ${reason}.`;
  if (rejected.size > 5) yield `${counted(rejected.size - 5, 'more event')} rejected; --json lists all.`;
}

const notes = (result: Backtest): string[] =>
  [...noteTexts(result)].map((text) => `Note: ${printable(text)}`);
