import fc from 'fast-check';
import { rawShop } from './support.js';

const upTo = (max: number, min = 0) => fc.integer({ min, max });
const of = fc.constantFrom;
const [cell, machine, worker] = [of('A', 'B', 'C'), of('M', 'N'), of('W', 'V')];

/** Variants of the shop that differ in their ids, limits and lead times. */
export const anyPlant = fc
  .record({
    window: upTo(4, 1),
    frozen: upTo(3),
    lookahead: upTo(2),
    second: of('B', 'C'),
    room: upTo(4, 2),
    minimum: upTo(2),
    owned: upTo(4, 3),
    available: fc.array(upTo(5), { minLength: 1, maxLength: 4 }),
    leadTimes: fc.tuple(upTo(2), upTo(2)),
    moreTypes: fc.boolean(),
    demand: fc.array(upTo(45), { minLength: 6, maxLength: 9 }),
  })
  .map(
    ({ window, frozen, lookahead, second, room, minimum, owned, available, leadTimes, moreTypes, demand }) =>
      rawShop((plant) => {
        plant.horizon = { window, frozen, lookahead };
        plant.cells[1].id = second;
        for (const one of plant.cells)
          Object.assign(one, { maxMachines: room, minMachines: minimum, minWorkers: minimum });
        Object.assign(plant.machines[0], { owned, leadTime: leadTimes[0] });
        Object.assign(plant.workers[0], { available, leadTime: leadTimes[1] });
        Object.assign(plant.parts[0], { demand, recoveryRate: 0.7 });
        if (!moreTypes) return;
        plant.machines.unshift({ ...plant.machines[0], id: 'N', owned: 1, leadTime: leadTimes[1] });
        plant.workers.unshift({ ...plant.workers[0], id: 'V', leadTime: leadTimes[0] });
        plant.parts[0].operations.N = { V: 0.5, W: 0.6 };
        plant.cells[1].machines.N = 1;
      }),
  );

const typed = (type: string, data) =>
  fc.record({ type: fc.constant(type), data: fc.record(data, { noNullPrototype: true }) });
const [part, product, quantity, count] = [of('P'), of('R'), upTo(40), upTo(2, 1)];
const period = upTo(3, -1);

/** Periods in these are relative to the current one. */
export const anyNews = fc.oneof(
  typed('demand.set', { part, period, quantity }),
  typed('demand.added', { part, period, quantity: upTo(30, -30) }),
  typed('return.expected', { product, period, quantity }),
  typed('return.arrived', { product, period: upTo(0, -1), quantity, ordered: fc.boolean() }),
  typed('worker.changed', { worker, available: upTo(5), from: upTo(1), until: upTo(3, 1) }),
  typed('worker.changed', { worker, hours: upTo(12) }),
  typed('worker.left', { worker, cell, count }),
  typed('worker.joined', { worker, cell, count }),
  typed('stock.counted', { product, quantity }),
  typed('stock.counted', { part, quantity }),
  typed('machine.down', { machine, cell, count, until: period }),
  typed('machine.repaired', { machine, cell, count }),
  typed('decision.locked', { period, cell, worker, count: upTo(4) }),
  typed('decision.locked', { period, cell, machine, count: upTo(3) }),
  typed('decision.locked', { period, machine, count: upTo(2) }),
  typed('decision.unlocked', { period, cell, worker }),
  typed('period.closed', {
    period: upTo(1, -1),
    actuals: of({ acquire: { R: 9 } }, { production: { P: 99 } }, { disassemble: { R: 77 } }),
  }),
  { weight: 4, arbitrary: typed('period.closed', { period: of(0) }) },
  fc.record({ type: of('plant.defined'), data: anyPlant }),
);

export const dataAt = (current: number, data: object) =>
  Object.fromEntries(
    Object.entries(data).map(([key, value]) => [
      key,
      ['period', 'from', 'until'].includes(key) ? Math.max(1, current + value) : value,
    ]),
  );
