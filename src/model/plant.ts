import { z } from 'zod';
import { byId, idSchema } from './id-schemas.js';
import { crossCheck } from './plant-checks.js';
import { PLANT_LIMITS as limits } from './plant-limits.js';

const count = z.int().min(0).max(limits.count);
const units = z.int().min(0).max(limits.quantity);
const amount = z.number().min(0).max(limits.amount);
const periods = z.int().min(0).max(limits.window);

type NumberOrList = z.ZodUnion<[z.ZodNumber, z.ZodArray<z.ZodNumber>]>;

const series = (value: z.ZodNumber, shortest: number): NumberOrList =>
  z.union([value, z.array(value).min(shortest).max(limits.seriesLength)]);
const rate = (value: z.ZodNumber): NumberOrList => series(value, 1);
const quantity = series(units, 0);

const horizonSchema = z.strictObject({
  window: periods.min(1).describe('Periods in each plan'),
  frozen: periods.default(1).describe('Periods that a close commits'),
  changeCost: amount.default(0).describe('Steers against each machine or worker changed from the last plan'),
  lookahead: periods.optional().describe('Periods past the window that steer a rolling plan, unpublished'),
});

const calendarSchema = z.strictObject({
  start: z.string().max(40).describe('Local date or date-time at which period 1 starts'),
  period: z.string().max(40).describe('ISO 8601 duration, such as P1W, P1M or PT8H'),
  timeZone: z.string().max(80).describe('IANA time zone'),
});

const cellSchema = z.strictObject({
  id: idSchema,
  minMachines: count.default(0),
  maxMachines: count,
  minWorkers: count.default(0),
  machines: byId(count).default({}).describe('Opening layout: machine type to count'),
  workers: byId(count).default({}).describe('Opening head count: worker type to count'),
});

const machineSchema = z.strictObject({
  id: idSchema,
  owned: count.default(0),
  hours: rate(amount),
  purchaseCost: amount,
  installCost: amount,
  removeCost: amount,
  leadTime: periods.default(0),
});

const workerSchema = z.strictObject({
  id: idSchema,
  available: rate(count),
  hours: rate(amount),
  salary: rate(amount),
  hireCost: rate(amount),
  fireCost: rate(amount),
  leadTime: periods.default(0),
});

const partSchema = z.strictObject({
  id: idSchema,
  demand: quantity,
  productionCost: amount,
  holdingCost: rate(amount),
  intercellCost: amount,
  recoveryRate: z.number().min(0).max(1),
  operations: byId(byId(amount)).describe('Machine type to worker type to hours per unit'),
  stock: units.default(0),
  shortageCost: rate(amount).optional().describe('Without it, demand must be met'),
});

const productSchema = z.strictObject({
  id: idSchema,
  parts: byId(z.number().min(0).max(limits.count)).describe('Part to the number contained'),
  acquisitionCost: rate(amount),
  setupCost: rate(amount),
  disassemblyCost: rate(amount),
  holdingCost: rate(amount),
  stock: units.default(0),
  arrivals: quantity.default(0),
  maxAcquire: rate(units).optional().describe('Without it, there is no limit'),
});

/** The fields of a plant file, each on its own. */
export const plantFieldsSchema = z.strictObject({
  $schema: z.string().max(2000).optional(),
  formatVersion: z.literal(1).optional(),
  id: idSchema,
  horizon: horizonSchema,
  calendar: calendarSchema.optional(),
  cells: z.array(cellSchema).min(1).max(limits.cells),
  machines: z.array(machineSchema).min(1).max(limits.machines),
  workers: z.array(workerSchema).min(1).max(limits.workers),
  parts: z.array(partSchema).min(1).max(limits.parts),
  products: z.array(productSchema).max(limits.products),
});

export type Plant = z.output<typeof plantFieldsSchema>;

export const plantSchema = plantFieldsSchema.superRefine((plant, context) => {
  for (const fault of crossCheck(plant)) context.addIssue({ code: 'custom', ...fault });
});
