import { DateTime } from 'luxon';
import { type DateOrder, provenOrder, readDate } from '../dates.js';
import { parseJson } from '../documents/json.js';
import { type Fault, InputError } from '../input-error.js';
import { quoted } from '../printable.js';
import type { Row, Sheet } from '../sheets/grid.js';
import {
  type Column,
  headingReader,
  isRemark,
  settleDecimalMarks,
  Table,
  type TableShape,
} from '../sheets/table.js';
import { type Container, isRecord, type Origins, type Source } from '../source.js';

export interface DateOptions {
  /** For dates such as 01/02/2027. Default: what the file's other dates prove. */
  dateOrder?: DateOrder;
  /** For a `time` without an offset. */
  timeZone?: string;
}

const ATTRIBUTES = ['id', 'type', 'subject', 'source', 'time', 'specversion'];
const DATED = ['time', 'date', 'from', 'until'];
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

export const EVENT_TABLE: TableShape = {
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
  options: DateOptions,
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
  return tables.flatMap((table) => {
    const dates = table.rows.flatMap((row) =>
      DATED.map((name) => table.cell(row, name)).filter((cell) => typeof cell === 'string'),
    );
    const settled = { ...options, dateOrder: options.dateOrder ?? provenOrder(new Set(dates)) };
    return table.rows.map((row) => eventOf(table, row, settled));
  });
}

function eventOf(table: Table, row: Row, options: DateOptions): Source {
  const data: Container = {};
  const event: Container = { data };
  const filled = new Set(table.filled(row));
  for (const column of EVENT_TABLE.columns.filter(({ name }) => filled.has(name))) {
    const value = valueOf(table, row, column, options);
    if (column.name !== 'data') (ATTRIBUTES.includes(column.name) ? event : data)[column.name] = value;
    else if (Object.keys(data).length === 0) event.data = value;
    else table.fault(row, 'data', 'give the data here or in columns of its own, and not both');
  }
  const origins: Origins = new WeakMap();
  for (const holder of [event, data]) origins.set(holder, (key) => table.place(row, key));
  return { value: event, place: table.place(row), origins, faults: [], notes: [] };
}

function valueOf(
  table: Table,
  row: Row,
  { name, kind }: Column,
  { dateOrder, timeZone }: DateOptions,
): unknown {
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
  if (name === 'data' || name === 'actuals') return jsonIn(text, fault);
  if (!DATED.includes(name)) return text;
  if ((name === 'from' || name === 'until') && /^\d{1,4}([.,]0+)?$/.test(text)) return parseInt(text);

  const date = readDate(text, dateOrder);
  if ('problem' in date)
    return fault(date.problem + (date.ambiguous ? ', or give --date-order to dcrs send' : ''));
  if (name !== 'time' || /T.*[Z+-]/.test(date.iso)) return date.iso;
  if (timeZone) return DateTime.fromISO(date.iso, { zone: timeZone }).toISO({ suppressMilliseconds: true });
  return fault(
    `${quoted(text)} has no offset; add one such as Z or +01:00, or give --time-zone to dcrs send`,
  );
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
