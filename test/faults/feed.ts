import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '../support/random.js';
import { until } from './replica.js';

export interface Event {
  id: string;
  type: string;
  subject: string;
  data: object;
}

/** With four partitions, these lie on four different ones. */
export const PLANTS = ['north', 'south', 'mill', 'west'];

const TICK_MS = 250;
const TICKS_A_PERIOD = 16;

export const tinyPlant = (id: string) => ({
  id,
  horizon: { window: 2 },
  cells: [{ id: 'C', maxMachines: 9 }],
  machines: [{ id: 'M', hours: 100, purchaseCost: 50, installCost: 5, removeCost: 5 }],
  workers: [{ id: 'W', available: 9, hours: 100, salary: 20, hireCost: 10, fireCost: 10 }],
  parts: [
    {
      id: 'P',
      demand: 50,
      productionCost: 1,
      holdingCost: 1,
      intercellCost: 1,
      recoveryRate: 1,
      operations: { M: { W: 1 } },
    },
  ],
  products: [
    { id: 'R', parts: { P: 1 }, acquisitionCost: 2, setupCost: 5, disassemblyCost: 1, holdingCost: 1 },
  ],
});

/** Sends numbered events to every plant for as long as it runs, and remembers them for the checker. */
export class Feed {
  /** In the order sent. Each was sent until it was confirmed. */
  readonly good: Event[] = [];
  /**
   * Each was sent only once, and must be rejected. A repeat of a good event would be hidden by the
   * memory of ids, but a rejected one leaves no trace, so these show whatever is delivered twice.
   */
  readonly bad: { id: string; confirmed: boolean }[] = [];
  private numbered = 0;
  private stopping = false;
  private abandoned = false;
  private readonly running: Promise<number>;

  constructor(
    private readonly send: (events: Event[]) => Promise<boolean>,
    private readonly random: Random,
  ) {
    this.running = this.run();
    this.running.catch(() => {});
  }

  /** Closes one last period, and gives its number. */
  finish() {
    this.stopping = true;
    return this.running;
  }

  abandon() {
    this.stopping = this.abandoned = true;
  }

  private event(subject: string, type: string, data: object): Event {
    return { id: `${++this.numbered}`, type: `dcrs.${type}`, subject, data };
  }

  private async run() {
    const { random } = this;
    await this.deliver(PLANTS.map((plant) => this.event(plant, 'plant.defined', tinyPlant(plant))));
    for (let tick = 1; ; tick++) {
      const period = Math.ceil(tick / TICKS_A_PERIOD);
      const bad = this.event(random.pick(PLANTS), 'demand.added', { part: 'unknown', period, quantity: 1 });
      this.bad.push({ id: bad.id, confirmed: await this.send([bad]) });

      const isLast = this.stopping;
      const events = PLANTS.flatMap((plant) => [
        this.event(plant, 'demand.added', {
          part: 'P',
          period: period + random.int(0, 1),
          quantity: random.int(1, 20),
        }),
        this.event(plant, 'return.arrived', { product: 'R', quantity: random.int(1, 5) }),
        ...(isLast || tick % TICKS_A_PERIOD === 0 ? [this.event(plant, 'period.closed', { period })] : []),
      ]);
      await this.deliver(events);
      if (isLast) return period;
      await sleep(TICK_MS);
    }
  }

  private async deliver(events: Event[]) {
    this.good.push(...events);
    await until('events to be confirmed', () => this.abandoned || this.send(events));
  }
}
