import type { z } from 'zod';
import { plantFieldsSchema } from '../../model/plant.js';
import type { Column, TableShape } from '../sheets/headings.js';

/** How a plant is laid out as tables. Reading and writing both follow it, and its fields follow the schema. */
export interface PlantTable extends TableShape {
  name: string;
  /** What a starter says above the header. */
  about: string[];
  required?: boolean;
}

type ItemKey = 'cells' | 'machines' | 'workers' | 'parts' | 'products';

export interface ItemTable extends PlantTable {
  key: ItemKey;
  /** What one row is called. */
  noun: string;
  /** The schema's fields, in its order. */
  fields: string[];
  /** The columns whose value may be a list by period instead. */
  series: Column[];
}

/** Each row gives one value of a map, under the ids in the columns between the first and the last. */
export interface LinkTable extends PlantTable {
  items: ItemTable;
  field: string;
  /** Whether the map may be left out, which differs from an empty one. */
  optional: boolean;
}

export interface QuantityTable extends PlantTable {
  items: ItemTable;
  field: string;
}

const idColumn = (name: string, ...aliases: string[]): Column => ({
  name,
  kind: 'text',
  required: true,
  aliases,
});
const accepts = (schema: z.ZodType, value: unknown): boolean => schema.safeParse(value).success;

function kindOf(schema: z.ZodType): Column['kind'] {
  return accepts(schema, 'text') ? 'text' : accepts(schema, 0.5) ? 'number' : 'whole';
}

function itemTable(key: ItemKey, name: string, about: string[]): ItemTable {
  const shape: Record<string, z.ZodType> = plantFieldsSchema.shape[key].element.shape;
  const noun = key.slice(0, -1);
  const values = Object.entries(shape)
    .filter(([, schema]) => accepts(schema, 1))
    .map(([field, schema]) => ({
      name: field,
      kind: kindOf(schema),
      required: !accepts(schema, undefined) && !accepts(schema, [1]),
    }));
  const series = values.filter((column) => accepts(shape[column.name], [1]));
  const columns = [idColumn('id', noun), ...values];
  return { key, name, noun, about, required: true, fields: Object.keys(shape), columns, series };
}

const CELLS = itemTable('cells', 'Cells', ['The cells, with the least and most that each holds.']);
const MACHINES = itemTable('machines', 'Machines', [
  'Machine types. owned counts idle machines too. hours is what one machine gives in a period.',
  'leadTime is the periods from order to first use.',
]);
const WORKERS = itemTable('workers', 'Workers', [
  'Worker types. available is the most that can be employed. hours and salary are for one worker and period.',
  'Leave a value empty where Rates gives it by period.',
]);
const PARTS = itemTable('parts', 'Parts', [
  'Parts to make, with costs for one unit. recoveryRate is the usable share of what is disassembled.',
  'Fill in demand only if it is the same in every period. Without a shortageCost, demand must be met.',
]);
const PRODUCTS = itemTable('products', 'Products', [
  'Returned products. setupCost is charged in each period with any disassembly, and the other costs for one unit.',
  'Without a maxAcquire, any number can be acquired.',
]);

export const ITEM_TABLES = [CELLS, MACHINES, WORKERS, PARTS, PRODUCTS];

function linkTable(
  name: string,
  items: ItemTable,
  field: string,
  ids: string[],
  value: Column,
  about: string,
): LinkTable {
  const optional = items === CELLS;
  const columns = [...[items.noun, ...ids].map((id) => idColumn(id)), { ...value, required: true }];
  return { name, items, field, optional, required: !optional, columns, about: [about] };
}

const COUNT: Column = { name: 'count', kind: 'whole', aliases: ['quantity'] };

export const LINK_TABLES = [
  linkTable(
    'Operations',
    PARTS,
    'operations',
    ['machine', 'worker'],
    { name: 'hours', kind: 'number', aliases: ['hoursPerUnit'] },
    'For each machine that a part needs, a row for each worker type that can do the work, with the hours for one unit.',
  ),
  linkTable(
    'Contents',
    PRODUCTS,
    'parts',
    ['part'],
    { ...COUNT, kind: 'number' },
    'The parts that one returned product contains.',
  ),
  linkTable(
    'Cell machines',
    CELLS,
    'machines',
    ['machine'],
    COUNT,
    'The machines that stand in each cell now.',
  ),
  linkTable('Cell workers', CELLS, 'workers', ['worker'], COUNT, 'The workers in each cell now.'),
];

function quantityTable(name: string, items: ItemTable, field: string, about: string): QuantityTable {
  const long: Column[] = [
    { name: 'period', kind: 'whole' },
    { name: 'quantity', kind: 'whole', aliases: [field] },
  ];
  const rule = 'Add a column for each further period. An empty cell is 0.';
  return {
    name,
    items,
    field,
    byPeriod: true,
    columns: [idColumn(items.noun, 'id'), ...long],
    about: [`${about} ${rule}`],
  };
}

export const QUANTITY_TABLES = [
  quantityTable('Demand', PARTS, 'demand', 'Units wanted in each period.'),
  quantityTable('Arrivals', PRODUCTS, 'arrivals', 'Returns expected without being ordered.'),
];

export const RATES_TABLE: PlantTable = {
  name: 'Rates',
  byPeriod: true,
  columns: [idColumn('kind'), idColumn('id'), idColumn('field')],
  about: [
    'Hours, costs and limits that change over time. kind is machine, worker, part or product. A value holds until the next one.',
  ],
};

export const ratesOf = (items: ItemTable): Column[] =>
  items.series.filter(({ name }) => !QUANTITY_TABLES.some(({ field }) => field === name));

export const SETTINGS_TABLE: PlantTable = {
  name: 'Plant',
  required: true,
  columns: [idColumn('setting', 'key', 'field'), idColumn('value')],
  about: [
    "The plant's name, its horizon and its calendar. Without a calendar, only period.closed events move time.",
  ],
};

export interface Setting extends Column {
  /** The object that holds it, if not the plant itself. */
  group?: 'horizon' | 'calendar';
  description?: string;
}

function settingsOf(shape: Record<string, z.ZodType>, group?: Setting['group']): Setting[] {
  return Object.entries(shape).map(([name, schema]) => ({
    name,
    group,
    kind: kindOf(schema),
    description: schema.description,
  }));
}

const { id, horizon, calendar, formatVersion, $schema } = plantFieldsSchema.shape;

export const SETTINGS = [
  ...settingsOf({ id }),
  ...settingsOf(horizon.shape, 'horizon'),
  ...settingsOf(calendar.unwrap().shape, 'calendar'),
  ...settingsOf({ formatVersion, $schema }),
];

export const PLANT_TABLES = [SETTINGS_TABLE, ...ITEM_TABLES, ...QUANTITY_TABLES, ...LINK_TABLES, RATES_TABLE];
