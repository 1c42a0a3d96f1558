import { describe, expect, it } from 'vitest';
import { bookedPeriodSchema } from '../../src/horizon/booked-period.js';
import { basisOf, isCurrent, nextVersion, recordPlan } from '../../src/horizon/published.js';
import { standingOf } from '../../src/horizon/window.js';
import {
  accepted,
  after,
  at,
  cells,
  close,
  event,
  pinned,
  planFor,
  planned,
  rejection,
  shop,
  view,
} from './support.js';

describe('closing a period', () => {
  const growth = {
    cells: cells([3, 3], [1, 1]),
    purchases: { M: 1 },
    production: { P: 25 },
    acquire: { R: 30 },
    disassemble: { R: 27 },
  };

  it('books and prices the plan', () => {
    const { booked } = accepted(planned(shop(), growth), close(1));
    expect(booked).toMatchObject([{ ...growth, period: 1, planVersion: 1, demand: { P: 20 }, cuts: [] }]);
    expect(booked[0].cost.total).toBe(30 + 500 + 400 + 70 + 25 + 5 * 2 + 90 + 5 + 27 + 3);
    expect(bookedPeriodSchema.parse(booked[0])).toEqual(booked[0]);
  });

  it('carries the shop, the fleet and the stocks into the next window', () => {
    const next = view(after(planned(shop(), growth), close(1)));
    expect(next).toMatchObject({
      firstPeriod: 2,
      machine: { owned: 4 },
      part: { stock: 5 },
      product: { stock: 3 },
    });
    expect(next.cells).toMatchObject([
      { machines: [3], workers: [3] },
      { machines: [1], workers: [1] },
    ]);
    expect(next.published).toHaveLength(3);
  });

  it('corrects only the quantities that the actuals name', () => {
    expect(after(planned(shop()), close(1, { production: { P: 12 } })).history[0]).toMatchObject({
      production: { P: 12 },
      acquire: { R: 20 },
      backlog: { P: 8 },
    });
  });

  it('cuts to the material, in whole units and with no negative stock', () => {
    const start = shop((plant) => (plant.parts[0].recoveryRate = 0.7));
    const state = after(planned(start, { production: { P: 14 } }), close(1, { acquire: { R: 15 } }));
    expect(state.history[0].cuts).toEqual([
      { of: 'disassemble', id: 'R', wanted: 20, booked: 15 },
      { of: 'production', id: 'P', wanted: 14, booked: 10 },
    ]);
    expect(view(state)).toMatchObject({ part: { stock: -10 }, product: { stock: 0 } });
  });

  it('loses no unit to binary fractions', () => {
    const start = shop((plant) => Object.assign(plant.parts[0], { recoveryRate: 0.29, demand: [29] }));
    expect(0.29 * 100).toBeLessThan(29);
    const state = after(
      planned(start, { production: { P: 29 }, acquire: { R: 100 }, disassemble: { R: 100 } }),
      close(1),
    );
    expect(view(state).part.stock).toBe(0);
  });

  it('books a period without a plan with the shop unchanged and only its actuals made', () => {
    const { booked, state } = accepted(shop(), close(2, { production: { P: 7 } }));
    expect(booked).toMatchObject([
      { planVersion: null, cells: cells([2, 2], [1, 1]), backlog: { P: 20 } },
      { production: { P: 7 }, backlog: { P: 33 } },
    ]);
    expect(view(state).pins).toEqual([]);
  });

  it('books several missed periods from the last plan, as far as it reaches', () => {
    const { booked, state } = accepted(planned(shop((plant) => (plant.parts[0].demand = 20))), close(6));
    expect(booked.map(({ planVersion }) => planVersion)).toEqual([1, 1, 1, 1, null, null]);
    expect([state.period, view(state).part.stock, nextVersion(state)]).toEqual([7, -40, 2]);
  });

  it('keeps a full window past the end of the data', () => {
    const state = after(planned(shop((plant) => (plant.workers[0].salary = [100, 110]))), close(2));
    expect(view(state)).toMatchObject({
      periods: 4,
      part: { demand: [20, 20, 0, 0] },
      worker: { salary: [110, 110, 110, 110] },
    });
  });

  it('does not let the state grow with its age', () => {
    let state = shop();
    const sizes = [];
    for (let period = 1; period <= 230; period++) {
      const news = [
        event('demand.set', { part: 'P', period, quantity: 20 }),
        event('return.arrived', { product: 'R', quantity: 0 }),
        event('worker.changed', { worker: 'W', hours: 10 + (period % 2) }),
        event('decision.locked', { period: period + 2, machine: 'M', count: 0 }),
      ];
      state = after(planned(state), ...news, close(period));
      sizes.push(JSON.stringify({ ...state, seen: null }).length);
    }
    expect(sizes[229]).toBe(sizes[209]);
  });
});

describe('commitments', () => {
  it('begin with the first close and cover the frozen periods', () => {
    const state = planned(
      shop((plant) => (plant.horizon.frozen = 2)),
      {},
      { cells: cells([3, 3], [1, 0]), purchases: { M: 1 } },
    );
    expect(view(state).pins).toEqual([]);
    const next = after(state, close(1));
    expect([1, 2, 3, 4].map((period) => standingOf(next, period))).toEqual([
      'history',
      'committed',
      'committed',
      'open',
    ]);
    expect(['machines', 'workers', 'purchases'].map((kind) => pinned(next, kind))).toEqual([
      [
        [3, 3],
        [1, 1],
      ],
      [
        [3, 3],
        [0, 0],
      ],
      [[1, 1]],
    ]);
    expect([1, 2].map((t) => pinned(next, 'purchases', t))).toEqual([[[0, 0]], []]);
  });

  it('are not counted twice: a committed purchase joins the fleet once, when its period closes', () => {
    const committed = after(planned(shop(), {}, { purchases: { M: 2 } }), close(1));
    expect(view(committed).machine.owned).toBe(3);
    const bought = after(planned(committed, { purchases: { M: 2 } }), close(2), close(2));
    expect([view(bought).machine.owned, pinned(bought, 'purchases')]).toEqual([5, [[0, 0]]]);
  });

  it('include orders whose date has passed, which would otherwise recede for ever', () => {
    const start = shop((plant) => (plant.machines[0].leadTime = plant.workers[0].leadTime = 2));
    const [third, fourth] = [
      { cells: cells([3, 4], [1, 1]), purchases: { M: 1 } },
      { cells: cells([3, 4], [2, 1]), purchases: { M: 1 } },
    ];
    const state = after(planned(start, {}, {}, third, fourth), close(1));
    expect(view(state)).toMatchObject({
      machine: { onOrder: [0, 1, 0, 0] },
      worker: { onOrder: [0, 2, 0, 0] },
    });
    expect(view(after(state, close(2))).machine.onOrder).toEqual([1, 1, 0, 0]);
  });
});

describe('a late event', () => {
  const closed = () => after(planned(shop((plant) => (plant.products[0].arrivals = [10]))), close(1));

  it.each([
    ['demand.set', { part: 'P', period: 1, quantity: 26 }, -6, 10],
    ['demand.added', { part: 'P', period: 1, quantity: -5 }, 5, 10],
    ['return.expected', { product: 'R', period: 1, quantity: 4 }, 0, 4],
    ['return.arrived', { product: 'R', period: 1, quantity: 13 }, 0, 13],
    ['return.arrived', { product: 'R', period: 1, quantity: 20, ordered: true }, 0, 10],
    ['return.arrived', { product: 'R', period: 1, quantity: 23, ordered: true }, 0, 13],
    ['period.closed', { period: 1, actuals: { production: { P: 17 } } }, -3, 10],
    ['period.closed', { period: 1, actuals: { acquire: { R: 4 } } }, -6, 0],
    ['period.closed', { period: 1 }, 0, 10],
    ['worker.changed', { worker: 'W', salary: 1, until: 1 }, 0, 10],
  ])('corrects the opening stocks and leaves history alone: %s %j', (type, data, parts, products) => {
    const before = closed();
    const { state, booked } = accepted(before, event(type, data));
    expect([view(state).part.stock, view(state).product.stock, state.period]).toEqual([parts, products, 2]);
    expect([state.history, booked]).toEqual([before.history, []]);
  });

  it('corrects by the difference from the last correction, and the later time wins', () => {
    const made = (quantity, hour) => close(1, { production: { P: quantity } }, at(hour));
    expect(view(after(closed(), made(17, 7), made(19, 9), made(19, 10), made(2, 8))).part.stock).toBe(-1);
  });

  it('is rejected once its period is out of memory', () => {
    const state = after(shop(), close(110));
    const set = (period) => event('demand.set', { part: 'P', period, quantity: 1 });
    expect([rejection(state, set(6))?.code, rejection(state, set(7))]).toEqual(['too_late', undefined]);
    expect(rejection(state, close(6, { production: { P: 1 } }))?.code).toBe('too_late');
    expect(rejection(state, close(6))).toBeUndefined();
  });
});

describe('during a solve', () => {
  it('a close makes the plan stale, and the last one stands', () => {
    const solving = planned(shop());
    const [basis, plan] = [basisOf(solving), planFor(solving, { production: { P: 1 } })];
    const state = after(solving, close(1));
    expect(isCurrent(state, basis)).toBe(false);
    expect(() => recordPlan(state, plan, basis)).toThrow(expect.objectContaining({ code: 'stale_plan' }));
    expect(state.history[0]).toMatchObject({ planVersion: 1, production: { P: 20 } });
  });

  it('a worker who leaves is not booked back in by the plan that did not know', () => {
    const solving = shop();
    const left = after(solving, event('worker.left', { worker: 'W', cell: 'A', count: 1 }));
    const state = after(recordPlan(left, planFor(solving), basisOf(solving)), close(1));
    expect(state.history[0]).toMatchObject({
      cells: cells([2, 1], [1, 1]),
      cost: { terms: { hiring: 0, firing: 0 } },
    });
    expect(pinned(state, 'workers')).toEqual([
      [1, 2],
      [1, 1],
    ]);
  });

  it('but a plan that knew may replace them', () => {
    const left = after(shop(), event('worker.left', { worker: 'W', cell: 'A', count: 1 }));
    const state = after(planned(left), close(1));
    expect(state.history[0]).toMatchObject({ cells: cells([2, 2], [1, 1]), cost: { terms: { hiring: 70 } } });
    expect(pinned(state, 'workers')).toEqual([
      [2, 2],
      [1, 1],
    ]);
  });
});
