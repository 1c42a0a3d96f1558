import { afterAll } from 'vitest';
import { makePlan } from '../../src/explain/make-plan.js';
import { type PublishedPlan, publishedPlanSchema } from '../../src/explain/schema/published-plan.js';
import { joinTriggers, NO_TRIGGERS, triggerOf } from '../../src/explain/triggers.js';
import { apply } from '../../src/horizon/apply.js';
import type { BookedPeriod } from '../../src/horizon/booked-period.js';
import { parseEvent } from '../../src/horizon/parse-event.js';
import { recordPlan } from '../../src/horizon/published.js';
import { initialState, type PlantState } from '../../src/horizon/state.js';
import { windowOf } from '../../src/horizon/window.js';
import { type Plant, plantSchema } from '../../src/model/plant.js';
import { SolverPool } from '../../src/solver/pool.js';

export const WORK = { workLimit: 0.02 };

export const pool = new SolverPool({ threads: 1 });
afterAll(() => pool.close());

type Changes = Partial<
  Record<'horizon' | 'cell' | 'machine' | 'worker' | 'part' | 'product' | 'plant', object>
>;

/** Small enough to check by hand: one lathe and one turner make 40 shafts a period, at an hour each. */
export function workshop({ horizon, cell, machine, worker, part, product, plant }: Changes = {}): Plant {
  return plantSchema.parse({
    id: 'shop',
    horizon: { window: 1, lookahead: 0, ...horizon },
    cells: [{ id: 'bay', maxMachines: 9, machines: { lathe: 1 }, workers: { turner: 1 }, ...cell }],
    machines: [
      { id: 'lathe', owned: 1, hours: 40, purchaseCost: 1000, installCost: 100, removeCost: 50, ...machine },
    ],
    workers: [{ id: 'turner', available: 9, hours: 40, salary: 300, hireCost: 80, fireCost: 60, ...worker }],
    parts: [
      {
        id: 'shaft',
        demand: 40,
        productionCost: 1,
        holdingCost: 500,
        intercellCost: 1,
        recoveryRate: 1,
        operations: { lathe: { turner: 1 } },
        ...part,
      },
    ],
    products: [
      {
        id: 'pump',
        parts: { shaft: 1 },
        acquisitionCost: 1,
        setupCost: 0,
        disassemblyCost: 1,
        holdingCost: 1,
        ...product,
      },
    ],
    ...plant,
  });
}

/** A plant that takes events and publishes plans as the daemon does. */
export class Planner {
  state: PlantState;
  plan?: PublishedPlan;
  booked: BookedPeriod[] = [];
  private triggers = NO_TRIGGERS;
  private sent = 0;

  constructor(plant: Plant) {
    this.state = initialState(plant);
  }

  send(type: string, data: object) {
    const { event, rejection } = parseEvent({
      id: `e${++this.sent}`,
      type: `dcrs.${type}`,
      subject: this.state.plant.id,
      data,
    });
    if (rejection) throw new Error(rejection.reason);
    const applied = apply(this.state, event);
    if (applied.outcome === 'rejected') throw new Error(applied.rejection.reason);
    this.state = applied.state;
    this.booked.push(...applied.booked);
    this.triggers = joinTriggers(this.triggers, triggerOf(event));
    return this;
  }

  async publish(options = WORK) {
    const { state, plan: previous, triggers } = this;
    const made = await makePlan(pool, { state, problem: windowOf(state), previous, triggers }, options);
    this.plan = publishedPlanSchema.parse(JSON.parse(JSON.stringify(made)));
    this.state = recordPlan(state, this.plan);
    this.triggers = NO_TRIGGERS;
    return this.plan;
  }
}

export const planFor = (changes: Changes) => new Planner(workshop(changes)).publish();
