import { describe, expect, it } from 'vitest';
import { Pace } from '../../src/daemon/pace.js';

const paced = () => new Pace({ debounce: 0.5, maxWait: 2, timeLimit: 10 });

describe('Pace', () => {
  it('waits for a pause, but no longer than maxWait', () => {
    const pace = paced();
    expect(pace.dueAt).toBeUndefined();
    const due = [0, 400, 1400, 1800].map((now) => (pace.changed(now), pace.dueAt));
    expect(due).toEqual([500, 900, 1900, 2000]);
  });

  it('lets a debounce above maxWait have its way', () => {
    const pace = new Pace({ debounce: 30, maxWait: 2, timeLimit: 10 });
    pace.changed(0);
    expect(pace.dueAt).toBe(30_000);
  });

  it.each([1, 2000, 5000, 9999])(
    'plans an event %i ms into a solve within the debounce and the limit',
    (at) => {
      const pace = paced();
      pace.changed(-500);
      const end = 1000 * pace.start(0);
      expect(end).toBe(10_000);
      pace.changed(at);
      const next = Math.max(Math.min(end, pace.cutAt), pace.dueAt);
      expect(next).toBeGreaterThanOrEqual(5000);
      expect(next + 1000 * pace.start(next) - at).toBeCloseTo(10_500);
    },
  );

  it('waits for a backlog only so long', () => {
    const pace = paced();
    for (let events = 0; events < 10; events++) pace.changed(0);
    expect([19_999, 20_000].map((now) => pace.mayCatchUp(now))).toEqual([true, false]);
  });

  it('leaves a solve half its limit however long it waited', () => {
    const pace = paced();
    pace.changed(0);
    expect(pace.start(600_000)).toBe(5);
  });

  it('retries ever later, up to a minute, and news does not hasten that', () => {
    const pace = paced();
    const due = [1, 2, 3, 2000].map((failures) => (pace.failed(0, failures), pace.changed(1), pace.dueAt));
    expect(due).toEqual([1000, 2000, 4000, 60_000]);
    expect(pace.start(60_000)).toBe(10);
  });
});
