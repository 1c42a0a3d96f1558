import { bareName } from '../../horizon/spelling.js';
import { PLANT_LIMITS } from '../../model/plant-limits.js';
import { quoted } from '../printable.js';
import type { Row } from '../sheets/grid.js';
import type { Table } from '../sheets/table.js';
import type { Container } from '../source.js';
import { didYouMean } from '../suggest.js';
import type { Assembly } from './assembly.js';
import { ITEM_TABLES, type QuantityTable, ratesOf } from './layout.js';

const PERIOD_RANGE = `a period is a whole number from 1 to ${PLANT_LIMITS.seriesLength}`;

const isPeriod = (period: number): boolean =>
  Number.isInteger(period) && period >= 1 && period <= PLANT_LIMITS.seriesLength;

/** Demand or arrivals, with a column for each period or, as other systems export them, a row for each. */
export function readQuantities(assembly: Assembly, { items, field }: QuantityTable, table: Table): void {
  const lists = new Map<Container, number[]>();
  for (const row of table.rows) {
    const item = assembly.itemFor(items, table, row, items.noun);
    if (!item) continue;
    const long = table.filled(row).some((heading) => heading === 'period' || heading === 'quantity');
    if (!long || !lists.has(item)) {
      lists.set(item, assembly.open([]));
      assembly.putOnce(item, field, lists.get(item), { ...table.place(row, items.noun), path: field });
    }
    const list = lists.get(item)!;
    readPeriods(assembly, table, row, list, true);
    if (!long) continue;
    const period = table.number(row, 'period', true) ?? 0;
    if (isPeriod(period))
      assembly.putOnce(list, period - 1, table.number(row, 'quantity', true), table.place(row, 'quantity'));
    else if (!Number.isNaN(period)) table.fault(row, 'period', PERIOD_RANGE);
  }
  for (const list of lists.values()) {
    assembly.count(list.length);
    for (let t = 0; t < list.length; t++) list[t] ??= 0;
  }
}

export function readRates(assembly: Assembly, table: Table): void {
  const kinds = ITEM_TABLES.filter((items) => ratesOf(items).length > 0);
  for (const row of table.rows) {
    const choose = <T>(heading: string, choices: T[], namesOf: (choice: T) => string[]): T | undefined => {
      const written = table.neededText(row, heading);
      if (written === undefined) return undefined;
      const chosen = choices.find((choice) => namesOf(choice).map(bareName).includes(bareName(written)));
      const hint = (): string =>
        didYouMean(
          written,
          choices.map((choice) => namesOf(choice)[0]),
        );
      if (!chosen)
        table.fault(row, heading, `${quoted(written)} is not a ${heading} with rates by period${hint()}`);
      return chosen;
    };
    const items = choose('kind', kinds, ({ noun, key }) => [noun, key]);
    if (!items) continue;
    const item = assembly.itemFor(items, table, row, 'id');
    const rate = choose('field', ratesOf(items), ({ name }) => [name]);
    if (!item || !rate) continue;

    const list = assembly.open<number[]>([], (t) => table.place(row, Number(t) + 1));
    readPeriods(assembly, table, row, list, rate.kind === 'whole');
    if (list[0] === undefined) table.fault(row, 1, 'a rate needs a value for its first period');
    assembly.count(list.length);
    list[0] ??= 0;
    for (let t = 1; t < list.length; t++) list[t] ??= list[t - 1] || 0;
    assembly.putOnce(item, rate.name, list, { ...table.place(row, 'field'), path: rate.name });
  }
}

function readPeriods(assembly: Assembly, table: Table, row: Row, list: number[], whole: boolean): void {
  for (const period of table.filled(row)) {
    if (typeof period !== 'number') continue;
    if (isPeriod(period))
      assembly.putOnce(list, period - 1, table.number(row, period, whole), table.place(row, period));
    else table.fault(row, period, PERIOD_RANGE);
  }
}
