import { z } from 'zod';
import { byId } from '../model/id-schemas.js';
import { idSchema as id } from '../model/id-schemas.js';
import { PLANT_LIMITS } from '../model/plant-limits.js';
import { plantSchema } from '../model/plant.js';
import { EVENT_LIMITS } from './event-limits.js';
import { anyOf, needs, notBoth, oneOf, ruled } from './key-rules.js';

const count = z.int().min(0).max(PLANT_LIMITS.count);
const units = z.int().min(0).max(PLANT_LIMITS.quantity);
const amount = z.number().min(0).max(PLANT_LIMITS.amount);
const period = z.int().min(1);
const date = z
  .string()
  .max(40)
  .describe("ISO 8601 date or date-time, in the plant's zone unless it has an offset");
const periodOrDate = z.union([period, date], { error: 'expected a period from 1, or a date' });
const when = { period: period.optional(), date: date.optional() };

const dated = oneOf('period', 'date');

const staffChange = z.strictObject({ worker: id, cell: id, count: count.min(1) });
const machines = { machine: id, cell: id, count: count.min(1) };
const decision = {
  ...when,
  cell: id.optional().describe('Without a cell, the decision is the purchase of the machine'),
  machine: id.optional(),
  worker: id.optional(),
};
const namesDecision = [dated, oneOf('machine', 'worker'), needs('worker', 'cell')];

const actualsSchema = z.strictObject({
  production: byId(units).optional(),
  acquire: byId(units).optional(),
  disassemble: byId(units).optional(),
});

/** Each type of event: the input topic it belongs on, after the prefix, and the schema of its `data`. */
export const EVENT_TYPES = {
  'dcrs.return.arrived': {
    topic: 'returns',
    data: ruled(
      z.strictObject({ product: id, quantity: units, ordered: z.boolean().optional(), ...when }),
      notBoth('period', 'date'),
    ).describe("Returns came in. With `ordered`, they deliver the plan's `acquire`"),
  },
  'dcrs.return.expected': {
    topic: 'returns',
    data: ruled(z.strictObject({ product: id, ...when, quantity: units }), dated).describe(
      "Sets the forecast of a product's arrivals",
    ),
  },
  'dcrs.demand.set': {
    topic: 'demand',
    data: ruled(z.strictObject({ part: id, ...when, quantity: units }), dated).describe(
      "Replaces a part's demand in a period",
    ),
  },
  'dcrs.demand.added': {
    topic: 'demand',
    data: ruled(
      z.strictObject({
        part: id,
        ...when,
        quantity: z.int().min(-PLANT_LIMITS.quantity).max(PLANT_LIMITS.quantity),
      }),
      dated,
    ).describe('An order. A negative quantity cancels'),
  },
  'dcrs.worker.changed': {
    topic: 'workers',
    data: ruled(
      z.strictObject({
        worker: id,
        available: count.optional(),
        hours: amount.optional(),
        salary: amount.optional(),
        from: periodOrDate.optional().describe('Default: the current period'),
        until: periodOrDate.optional().describe('Inclusive. Default: for good'),
      }),
      anyOf('available', 'hours', 'salary'),
    ).describe("Replaces a worker type's terms"),
  },
  'dcrs.worker.left': { topic: 'workers', data: staffChange.describe('Workers left a cell, at no cost') },
  'dcrs.worker.joined': { topic: 'workers', data: staffChange.describe('Workers joined a cell, at no cost') },
  'dcrs.plant.defined': {
    topic: 'control',
    data: plantSchema.describe('Adds a plant, or changes its master data'),
  },
  'dcrs.period.closed': {
    topic: 'control',
    data: ruled(z.strictObject({ ...when, actuals: actualsSchema.optional() }), dated).describe(
      'Closes every period through this one. For a closed period, `actuals` are a correction',
    ),
  },
  'dcrs.stock.counted': {
    topic: 'control',
    data: ruled(
      z.strictObject({ part: id.optional(), product: id.optional(), quantity: units }),
      oneOf('part', 'product'),
    ).describe("Corrects this period's opening stock"),
  },
  'dcrs.machine.down': {
    topic: 'control',
    data: z
      .strictObject({ ...machines, until: periodOrDate })
      .describe('Machines give no hours through a period'),
  },
  'dcrs.machine.repaired': {
    topic: 'control',
    data: z.strictObject(machines).describe('Machines that were down work again, from the current period'),
  },
  'dcrs.decision.locked': {
    topic: 'control',
    data: ruled(z.strictObject({ ...decision, count }), ...namesDecision).describe(
      "Holds a cell's count of a machine or worker type, or a purchase, in a period",
    ),
  },
  'dcrs.decision.unlocked': {
    topic: 'control',
    data: ruled(z.strictObject(decision), ...namesDecision).describe('Removes a lock'),
  },
} as const;

const attribute = z.string().min(1).max(EVENT_LIMITS.attributeLength);

/** The attributes of every event. CloudEvents allows others, which are ignored, and reads null as left out. */
export const envelopeSchema = z.object({
  specversion: z.literal('1.0').nullish(),
  id: attribute,
  source: attribute.nullish(),
  type: attribute,
  subject: id.describe('The plant'),
  time: z.iso
    .datetime({ offset: true, error: 'expected a date-time with an offset, such as 2027-01-04T06:00:00Z' })
    .nullish(),
});

export type EventType = keyof typeof EVENT_TYPES;
export type EventData<Type extends EventType> = z.output<(typeof EVENT_TYPES)[Type]['data']>;
export type Actuals = z.output<typeof actualsSchema>;

/** A valid event from outside. It is plain JSON, and reads again as the same event. */
export type PlantEvent = {
  [Type in EventType]: Omit<z.output<typeof envelopeSchema>, 'type'> & { type: Type; data: EventData<Type> };
}[EventType];

/** The daemon's look at the clock. No input can produce one, so no producer's clock can close a period. */
export interface ClockTick {
  type: 'dcrs.clock.ticked';
  subject: string;
  /** Milliseconds since 1970. */
  now: number;
}
