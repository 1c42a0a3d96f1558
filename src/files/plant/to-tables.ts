import { times } from '../../model/lists.js';
import type { OutputCell, OutputTable } from '../sheets/grid.js';
import { type Container, isRecord, valueAt } from '../source.js';
import {
  ITEM_TABLES,
  type ItemTable,
  LINK_TABLES,
  type PlantTable,
  QUANTITY_TABLES,
  RATES_TABLE,
  ratesOf,
  SETTINGS,
  SETTINGS_TABLE,
} from './layout.js';

/**
 * A valid plant, as written, laid out as tables. A number stays in its item's row, and a list goes to a table by
 * period, so the two remain apart. What was left out stays empty.
 */
export function plantTables(plant: Container, commented: boolean): OutputTable[] {
  const itemsOf = ({ key }: ItemTable): Container[] => plant[key] as Container[];
  const output = (
    layout: PlantTable,
    rows: unknown[][],
    header: OutputTable['header'] = layout.columns.map(({ name }) => name),
  ): OutputTable => ({
    name: layout.name,
    comments: commented ? layout.about : [],
    header,
    rows: rows as OutputCell[][],
  });
  const byPeriod = (layout: PlantTable, rows: unknown[][]): OutputTable => {
    const labels = layout.columns.filter(({ required }) => required).map(({ name }) => name);
    const window = valueAt(plant, ['horizon', 'window']) as number;
    const periods = rows.reduce((most, row) => Math.max(most, row.length - labels.length), window);
    return output(layout, rows, [...labels, ...times(periods, (t) => t + 1)]);
  };
  const listRows = (item: Container, field: string, labels: unknown[]): unknown[][] =>
    Array.isArray(item[field]) ? [[...labels, ...(item[field] as number[])]] : [];

  const settings = SETTINGS.map(({ name, group, description }) => [
    name,
    valueAt(plant, group ? [group, name] : [name]),
    description,
  ]);
  return [
    output(
      SETTINGS_TABLE,
      settings.filter(([, value, note]) => value !== undefined || note),
      ['setting', 'value', 'note'],
    ),
    ...ITEM_TABLES.map((layout) =>
      output(
        layout,
        itemsOf(layout).map((item) =>
          layout.columns.map(({ name }) => (Array.isArray(item[name]) ? undefined : item[name])),
        ),
      ),
    ),
    ...QUANTITY_TABLES.map((layout) =>
      byPeriod(
        layout,
        itemsOf(layout.items).flatMap((item) => listRows(item, layout.field, [item.id])),
      ),
    ),
    ...LINK_TABLES.map((layout) =>
      output(
        layout,
        itemsOf(layout.items).flatMap(({ id, [layout.field]: map }) => {
          const rows = map === undefined ? [] : flatten(map, [id]);
          return layout.optional && map !== undefined && rows.length === 0 ? [[id]] : rows;
        }),
      ),
    ),
    byPeriod(
      RATES_TABLE,
      ITEM_TABLES.flatMap((layout) =>
        itemsOf(layout).flatMap((item) =>
          ratesOf(layout).flatMap(({ name }) => listRows(item, name, [layout.noun, item.id, name])),
        ),
      ),
    ),
  ];
}

const flatten = (value: unknown, ids: unknown[]): unknown[][] =>
  isRecord(value)
    ? Object.entries(value).flatMap(([id, inner]) => flatten(inner, [...ids, id]))
    : [[...ids, value]];
