import { parseJson } from '../documents/json.js';
import { type Fault, InputError } from '../input-error.js';
import { quoted } from '../printable.js';
import type { Row, Sheet } from '../sheets/grid.js';
import { type Column, headingReader, isRemark, type TableShape } from '../sheets/headings.js';
import { settleDecimalMarks, Table } from '../sheets/table.js';
import { type Container, isRecord, type Origins, type Source } from '../source.js';

const ATTRIBUTES = ['id', 'type', 'subject', 'source', 'time', 'specversion'];
const TRUTHS: Record<string, boolean> = {
  true: true,
  yes: true,
  y: true,
  x: true,
  1: true,
  false: false,
  no: false,
  n: false,
  0: false,
};

const fields = (kind: Column['kind'], ...names: string[]): Column[] =>
  names.map((name) => ({ name, kind, aliases: [`data.${name}`] }));

const EVENT_TABLE: TableShape = {
  columns: [
    ...ATTRIBUTES.map((name): Column => ({
      name,
      kind: 'text',
      aliases: name === 'subject' ? ['plant'] : [],
    })),
    ...fields(
      'text',
      'part',
      'product',
      'worker',
      'machine',
      'cell',
      'date',
      'from',
      'until',
      'ordered',
      'actuals',
    ),
    ...fields('whole', 'period', 'quantity', 'count', 'available'),
    ...fields('number', 'hours', 'salary'),
    { name: 'data', kind: 'text' },
  ],
};

/** One event for each row of each sheet that has a header of events. */
export async function eventsFromSheets(
  file: string,
  sheets: readonly Sheet[],
  faults: Fault[],
): Promise<Source[]> {
  const headingOf = headingReader(EVENT_TABLE);
  const tables: Table[] = [];
  for (const sheet of sheets.filter(({ name }) => !isRemark(name))) {
    const table = new Table(await sheet.read((text) => headingOf(text) !== undefined), EVENT_TABLE, faults);
    if (table.found) tables.push(table);
  }
  if (tables.length === 0) {
    throw new InputError({
      file,
      message: 'no row is a header of events, such as type, subject, part, period, quantity',
    });
  }
  settleDecimalMarks(tables);
  return tables.flatMap((table) => table.rows.map((row) => eventOf(table, row)));
}

function eventOf(table: Table, row: Row): Source {
  const data: Container = {};
  const event: Container = { data };
  const filled = new Set(table.filled(row));
  for (const column of EVENT_TABLE.columns.filter(({ name }) => filled.has(name))) {
    const value = valueOf(table, row, column);
    if (column.name !== 'data') (ATTRIBUTES.includes(column.name) ? event : data)[column.name] = value;
    else if (Object.keys(data).length === 0) event.data = value;
    else table.fault(row, 'data', 'give the data here or in columns of its own, and not both');
  }
  const origins: Origins = new WeakMap();
  for (const holder of [event, data]) origins.set(holder, (key) => table.place(row, key));
  return { value: event, place: table.place(row), origins, faults: [], notes: [] };
}

function valueOf(table: Table, row: Row, { name, kind }: Column): unknown {
  if (kind !== 'text') return table.number(row, name, kind === 'whole');
  const text = table.text(row, name);
  const fault = (message: string): void => table.fault(row, name, message);
  if (text === undefined) return undefined;
  if (name === 'specversion') return text.replace(/^1(,0)?$/, '1.0');
  if (name === 'ordered') {
    return Object.hasOwn(TRUTHS, text.toLowerCase())
      ? TRUTHS[text.toLowerCase()]
      : fault(`expected true or false, found ${quoted(text)}`);
  }
  return name === 'data' || name === 'actuals' ? jsonIn(text, fault) : text;
}

function jsonIn(text: string, fault: (message: string) => void): unknown {
  try {
    const { value, faults } = parseJson('', text);
    for (const { message } of faults) fault(message);
    return isRecord(value) ? value : fault('expected a JSON object');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return fault(error.faults[0].message);
  }
}
