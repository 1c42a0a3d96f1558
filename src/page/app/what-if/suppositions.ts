import type { EventType } from '../../../horizon/events.js';
import type { Names, PlantView } from '../../view.js';

export interface Field {
  /** Its key in the event's data. */
  key: string;
  label: string;
  input: keyof Names | 'period' | 'whole' | 'signed' | 'decimal';
  initial?: number;
}

const cell: Field = { key: 'cell', label: 'Cell', input: 'cells' };
const machine: Field = { key: 'machine', label: 'Machine', input: 'machines' };
const worker: Field = { key: 'worker', label: 'Worker', input: 'workers' };
const part: Field = { key: 'part', label: 'Part', input: 'parts' };
const product: Field = { key: 'product', label: 'Product', input: 'products' };
const period: Field = { key: 'period', label: 'Period', input: 'period' };
const from: Field = { key: 'from', label: 'From period', input: 'period' };
const until: Field = { key: 'until', label: 'Through period', input: 'period' };
const count: Field = { key: 'count', label: 'Count', input: 'whole', initial: 1 };
const quantity: Field = { key: 'quantity', label: 'Units', input: 'whole' };
const available: Field = { key: 'available', label: 'Available', input: 'whole' };
const hours: Field = { key: 'hours', label: 'Hours each', input: 'decimal' };

/** What a planner can suppose, by its label: the event it stands for and the fields to fill. */
export const SUPPOSITIONS = {
  'An order comes in': ['dcrs.demand.added', part, period, { ...quantity, input: 'signed' }],
  'Demand is set': ['dcrs.demand.set', part, period, quantity],
  'Returns are expected': ['dcrs.return.expected', product, period, quantity],
  "A part's stock is counted": ['dcrs.stock.counted', part, quantity],
  'Workers leave': ['dcrs.worker.left', cell, worker, count],
  'Workers join': ['dcrs.worker.joined', cell, worker, count],
  "Workers' availability changes": ['dcrs.worker.changed', worker, from, available],
  "Workers' hours change": ['dcrs.worker.changed', worker, from, hours],
  'Machines break down': ['dcrs.machine.down', cell, machine, count, until],
  "A cell's machines are locked": ['dcrs.decision.locked', cell, machine, period, count],
  "A cell's workers are locked": ['dcrs.decision.locked', cell, worker, period, count],
  'A purchase is locked': ['dcrs.decision.locked', machine, period, count],
} satisfies Record<string, [EventType, ...Field[]]>;

export interface Supposition {
  key: number;
  label: keyof typeof SUPPOSITIONS;
  /** As typed, by field. A field that was left alone shows its default, which follows the plan. */
  typed: Partial<Record<string, string>>;
}

export function fieldsOf({ label }: Supposition): Field[] {
  const [, ...fields] = SUPPOSITIONS[label];
  return fields;
}

export function valueOf({ typed }: Supposition, { key, input, initial }: Field, view: PlantView): string {
  const now = view.periods.find(({ standing }) => standing !== 'history');
  if (typed[key] !== undefined) return typed[key];
  if (input === 'period') return String(now?.period ?? '');
  if (input === 'whole' || input === 'signed' || input === 'decimal') return String(initial ?? '');
  const inCell = now?.cells.find(({ id }) => id === (typed.cell ?? view.names.cells[0]));
  const present = input === 'machines' || input === 'workers' ? inCell?.[input] : undefined;
  return present?.find((station) => station.count > 0)?.type ?? view.names[input][0] ?? '';
}

export function eventOf(supposition: Supposition, view: PlantView): { type: EventType; data: object } {
  const entries = fieldsOf(supposition).map((field) => {
    const value = valueOf(supposition, field, view);
    return [field.key, field.input in view.names ? value : Number(value)] as const;
  });
  return { type: SUPPOSITIONS[supposition.label][0], data: Object.fromEntries(entries) };
}
