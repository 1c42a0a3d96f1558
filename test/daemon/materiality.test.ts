import { describe, expect, it } from 'vitest';
import { gainOf } from '../../src/daemon/materiality.js';
import { transplanted } from '../../src/explain/ranking.js';
import { windowOf } from '../../src/horizon/window.js';
import { after, event, planFor, shop } from '../horizon/support.js';

const making = (units: number) => ({
  production: { P: units },
  acquire: { R: units },
  disassemble: { R: units },
});
const open = shop((plant) => (plant.parts[0].demand = [10, 10, 10, 10]));
const plan = (...lots: number[]) => transplanted(windowOf(open), planFor(open, ...lots.map(making)));
const [early, justInTime] = [plan(15, 5, 10, 10), plan(10, 10, 10, 10)];

describe('the gain of a background plan', () => {
  it('is the share that it saves, whatever the standing plan once paid for its changes', () => {
    expect(gainOf(open, { ...early, changeCost: 500 }, justInTime)).toBeCloseTo(10 / early.cost.total);
  });

  it('puts a firmed lot before any saving', () => {
    const firmed = after(open, event('decision.locked', { period: 1, part: 'P', quantity: 15 }));
    expect(gainOf(firmed, early, justInTime)).toBe(-Infinity);
    expect(gainOf(firmed, justInTime, early)).toBe(Infinity);
  });
});
