import { describe, expect, it } from 'vitest';
import * as library from '../src/index.js';
import { plantPath } from './support/plants.js';

const { applyEvent, audit, initialState, loadPlant, replan, restoreState, solve } = library;
const quick = { workLimit: 0.02, seed: 1, threads: 1 };
const plant = await loadPlant(plantPath('small-1'));
const event = (type: string, data: object) => ({ id: type, type, subject: plant.id, data });

describe('the library', () => {
  it('exports these names, each of which is a promise to its users', () => {
    expect(Object.keys(library).sort()).toEqual([
      'InputError',
      'applyEvent',
      'audit',
      'eventSchema',
      'initialState',
      'loadPlant',
      'messageSchema',
      'planSchema',
      'plantSchema',
      'replan',
      'restoreState',
      'solve',
    ]);
  });

  it('solves a plant, and audits the plan and a spoilt copy', async () => {
    const plan = library.planSchema.parse(await solve(plant, quick));
    expect(audit(plant, plan)).toMatchObject({ violations: [], cost: plan.cost });
    plan.periods[0].cells = {};
    expect(audit(plant, plan).violations).not.toEqual([]);
  });

  it('rolls a plant on through a stored state', async () => {
    const first = await replan(initialState(plant), quick);
    const stored = restoreState(JSON.parse(JSON.stringify(first.state)));
    const closed = applyEvent(stored, event('dcrs.period.closed', { period: 1 }));
    if (closed.outcome === 'rejected') throw new Error(closed.rejection.reason);
    expect(closed.booked[0].cells).toEqual(first.plan.periods[0].cells);

    const { plan, state } = await replan(closed.state, { ...quick, previous: first.plan });
    expect(plan).toMatchObject({ version: 2, changes: { since: 1 } });
    expect(plan.periods[0]).toMatchObject({ period: 2, cells: first.plan.periods[1].cells });
    expect(audit(state, plan)).toMatchObject({ violations: [], cost: plan.cost });
  });

  it('rejects an event with a code, whether its shape or its content is wrong', () => {
    const unknownPart = event('dcrs.demand.set', { part: 'nothing', period: 1, quantity: 1 });
    expect(library.eventSchema.safeParse(unknownPart).success).toBe(true);
    expect(library.eventSchema.safeParse({ ...unknownPart, data: {} }).success).toBe(false);
    expect(applyEvent(initialState(plant), unknownPart)).toMatchObject({ rejection: { code: 'unknown_id' } });
    expect(applyEvent(initialState(plant), 'text')).toMatchObject({ rejection: { code: 'invalid_event' } });
  });

  it.each([{ threads: 0 }, { timeLimit: NaN }, { workLimit: -1 }])(
    'refuses the option %o',
    async (options) => {
      await expect(solve(plant, options)).rejects.toThrow(Object.keys(options)[0]);
    },
  );
});
