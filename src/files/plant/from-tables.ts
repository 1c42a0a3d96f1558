import { bareName } from '../../horizon/spelling.js';
import { counted, quoted } from '../printable.js';
import type { Sheet } from '../sheets/grid.js';
import type { Table } from '../sheets/table.js';
import { type Container, memberOf, type Source } from '../source.js';
import { didYouMean } from '../suggest.js';
import { Assembly } from './assembly.js';
import { findTables } from './find-tables.js';
import {
  ITEM_TABLES,
  type ItemTable,
  LINK_TABLES,
  type LinkTable,
  QUANTITY_TABLES,
  RATES_TABLE,
  SETTINGS,
  SETTINGS_TABLE,
} from './layout.js';
import { readQuantities, readRates } from './series-tables.js';

/** The plant that a workbook or a folder of CSV files describes, as its JSON file would have it. */
export async function plantFromSheets(file: string, sheets: readonly Sheet[]): Promise<Source> {
  const source: Source = { value: undefined, place: { file }, origins: new WeakMap(), faults: [], notes: [] };
  const tables = await findTables(sheets, source);
  const assembly = new Assembly(source);
  const settings = tables.get(SETTINGS_TABLE);
  // What an unreadable table would have given is missing for a reason that has been told.
  const unreadable = source.faults.find(({ row }) => row === undefined);
  const plant = assembly.open<Container>({}, (key) =>
    key === 'id' && settings ? settings.grid.place : unreadable,
  );
  source.value = plant;

  if (settings) readSettings(assembly, plant, settings);
  for (const layout of ITEM_TABLES) {
    const table = tables.get(layout);
    if (table) assembly.put(plant, layout.key, readItems(assembly, layout, table), table.grid.place);
  }
  for (const layout of LINK_TABLES) {
    const table = tables.get(layout);
    if (!table) continue;
    readLinks(assembly, layout, table);
    if (!layout.optional) noteUnlisted(source, layout, table);
  }
  for (const layout of QUANTITY_TABLES) {
    const table = tables.get(layout);
    if (table) readQuantities(assembly, layout, table);
  }
  const rates = tables.get(RATES_TABLE);
  if (rates) readRates(assembly, rates);
  return source;
}

function readSettings(assembly: Assembly, plant: Container, table: Table): void {
  const groupOf = (name: string): object =>
    (plant[name] as object | undefined) ?? assembly.put(plant, name, assembly.open({}), table.grid.place);
  groupOf('horizon');
  for (const row of table.rows) {
    const written = table.neededText(row, 'setting');
    if (written === undefined) continue;
    const setting = SETTINGS.find(({ name, group = '' }) =>
      [name, group + name].map(bareName).includes(bareName(written)),
    );
    if (!setting) {
      const hint = didYouMean(
        written,
        SETTINGS.map(({ name }) => name),
      );
      table.fault(row, 'setting', `${quoted(written)} is not a known setting${hint}`);
      continue;
    }
    const { name, group, kind } = setting;
    const value = kind === 'text' ? table.text(row, 'value') : table.number(row, 'value', kind === 'whole');
    if (value === undefined) continue;
    assembly.putOnce(group ? groupOf(group) : plant, name, value, {
      ...table.place(row, 'value'),
      path: name,
    });
  }
}

function readItems(assembly: Assembly, layout: ItemTable, table: Table): Container[] {
  const items = assembly.open<Container[]>([]);
  const maps = LINK_TABLES.filter((link) => link.items === layout && !link.optional);
  for (const row of table.rows) {
    const item = assembly.open<Container>({}, (key) => table.place(row, key));
    for (const { name, kind } of layout.columns) {
      const value = kind === 'text' ? table.text(row, name) : table.number(row, name, kind === 'whole');
      if (value !== undefined) assembly.put(item, name, value, table.place(row, name));
    }
    for (const { field } of maps) assembly.put(item, field, assembly.open({}), table.place(row));
    assembly.put(items, items.length, item, table.place(row));
  }
  assembly.register(layout, items);
  return items;
}

/** A part without operations is allowed, and is more often a part whose rows were forgotten. */
function noteUnlisted({ value, notes }: Source, { items, field }: LinkTable, table: Table): void {
  const all = (memberOf(value, items.key) ?? []) as Container[];
  const unlisted = all.filter(
    (item) => typeof item.id === 'string' && Object.keys(item[field] as object).length === 0,
  );
  if (unlisted.length === 0) return;
  const others = unlisted.length > 1 ? ` and ${counted(unlisted.length - 1, `other ${items.noun}`)}` : '';
  notes.push({
    ...table.grid.place,
    message: `no row lists the ${field} of ${quoted(unlisted[0].id as string)}${others}`,
  });
}

function readLinks(assembly: Assembly, { items, field, columns }: LinkTable, table: Table): void {
  const [owner, ...keys] = columns.slice(0, -1).map(({ name }) => name);
  const { name: amount, kind } = columns.at(-1)!;
  for (const row of table.rows) {
    const item = assembly.itemFor(items, table, row, owner);
    if (!item) continue;
    const mapIn = (container: object, key: string, heading: string): object =>
      (memberOf(container, key) as object | undefined) ??
      assembly.put(container, key, assembly.open({}), table.place(row, heading));
    let map = mapIn(item, field, owner);
    // A row with its first id alone says that there is nothing to list.
    if (table.filled(row).length === 1) continue;
    const ids = keys.map((key) => table.neededText(row, key));
    if (!ids.every((id) => id !== undefined)) continue;
    for (const [index, id] of ids.slice(0, -1).entries()) map = mapIn(map, id, keys[index]);
    const origin = { ...table.place(row, amount), ofKey: table.place(row, keys.at(-1)) };
    assembly.putOnce(map, ids.at(-1)!, table.number(row, amount, kind === 'whole'), origin);
  }
}
