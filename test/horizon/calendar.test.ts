import { describe, expect, it } from 'vitest';
import { dueTick } from '../../src/horizon/apply.js';
import { datesOf, periodAt, periodOfDate, periodStart } from '../../src/horizon/calendar.js';
import { accepted, after, close, event, planned, rejection, shop, view } from './support.js';

const berlin = (start, period) => ({ start, period, timeZone: 'Europe/Berlin' });
const dated = (calendar, edit = (plant) => plant) =>
  shop((plant) => (edit(plant), (plant.calendar = calendar)));
const hoursOf = (calendar, period) =>
  (periodStart(calendar, period + 1) - periodStart(calendar, period)) / 3_600_000;

describe('periods', () => {
  it('follow months of unequal length without drifting', () => {
    const { plant } = dated(berlin('2028-01-31', 'P1M'));
    expect([2, 3, 4].map((period) => datesOf(plant, period)!.start)).toEqual([
      '2028-02-29T00:00:00+01:00',
      '2028-03-31T00:00:00+02:00',
      '2028-04-30T00:00:00+02:00',
    ]);
  });

  it('last 23 and 25 hours on the two daylight-saving days', () => {
    expect([1, 2, 3].map((period) => hoursOf(berlin('2027-03-27', 'P1D'), period))).toEqual([24, 23, 24]);
    expect([1, 2, 3].map((period) => hoursOf(berlin('2027-10-30', 'P1D'), period))).toEqual([24, 25, 24]);
  });

  it.each([
    ['2027-03-26T02:30', 'P1D'],
    ['2027-10-29T02:30', 'P1D'],
    ['2027-03-28', 'PT1H'],
    ['2027-10-31', 'PT30M'],
    ['2027-01-31', 'P1M'],
    ['2027-03-01T06:00', 'P1W'],
  ])('from %s by %s leave no gap and no overlap', (start, length) => {
    const calendar = berlin(start, length);
    for (const period of [1, 2, 3, 4, 5, 6, 7, 8, 500]) {
      const moment = periodStart(calendar, period);
      expect([periodAt(calendar, moment - 1), periodAt(calendar, moment)]).toEqual([period - 1, period]);
    }
  });
});

describe('the clock', () => {
  const weekly = () => planned(dated(berlin('2027-01-04', 'P1W')));

  it("closes a period at the plant's midnight, and only once", () => {
    const midnight = Date.parse('2027-01-10T23:00:00Z');
    expect([dueTick(weekly(), midnight - 1), dueTick(weekly(), 0), dueTick(shop(), midnight)]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    const tick = dueTick(weekly(), midnight)!;
    const { state, booked } = accepted(weekly(), tick);
    expect(booked).toMatchObject([
      { period: 1, start: '2027-01-04T00:00:00+01:00', end: '2027-01-11T00:00:00+01:00' },
    ]);
    expect(accepted(state, tick)).toMatchObject({ booked: [], changed: false, state: { period: 2 } });
  });

  it('closes every period missed while down, as if each had been closed in time', () => {
    const { state, booked } = accepted(weekly(), dueTick(weekly(), Date.parse('2027-01-27T12:00:00Z'))!);
    const inTime = after(weekly(), close(1), close(2), close(3));
    expect([booked, view(state)]).toEqual([inTime.history, view(inTime)]);
  });

  it('catches up with a calendar that began millions of periods ago, and loses no demand', () => {
    const start = dated(
      { start: '2027-01-01', period: 'PT1S', timeZone: 'UTC' },
      (plant) => (plant.parts[0].demand = 2),
    );
    const told = after(
      start,
      event('demand.set', { part: 'P', period: 9, quantity: 7 }),
      event('return.expected', { product: 'R', period: 5, quantity: 3 }),
    );
    const { state, booked } = accepted(told, dueTick(told, Date.parse('2028-01-01T00:00:00Z'))!);
    const seconds = 365 * 86_400;
    expect([state.period, booked.length]).toEqual([seconds + 1, 1000]);
    expect(view(state)).toMatchObject({ part: { stock: -2 * seconds - 5 }, product: { stock: 3 } });
  });

  it("is not moved by an event's time", () => {
    const state = after(
      weekly(),
      event('return.arrived', { product: 'R', quantity: 3 }, { time: '2099-01-01T00:00:00Z' }),
    );
    expect(view(state)).toMatchObject({ firstPeriod: 1, product: { arrivals: [3, 0, 0, 0] } });
  });

  it('puts returns that came just before a close into their period', () => {
    const state = after(
      weekly(),
      close(1),
      event('return.arrived', { product: 'R', quantity: 3 }, { time: '2027-01-10T22:59:00Z' }),
    );
    expect(view(state).product).toMatchObject({ stock: 3, arrivals: [0, 0, 0, 0] });
  });
});

describe('a date', () => {
  it.each([
    ['2027-01-04', 'P1W', '2027-01-10', 1, 1],
    ['2027-01-04', 'P1W', '2027-01-10T23:30:00Z', 2, 2],
    ['2027-01-04', 'P1W', '2027-01-10 23:30', 1, 1],
    ['2027-01-04T06:00', 'P1W', '2027-01-11', 2, 2],
    ['2027-01-04', 'PT8H', '2027-01-05', 4, 6],
  ])('with periods from %s by %s, %s reaches from period %i to %i', (start, length, date, first, last) => {
    expect(
      (['start', 'end'] as const).map((edge) => periodOfDate(berlin(start, length), date, edge)),
    ).toEqual([first, last]);
  });

  it('stands for a period in every event', () => {
    const state = after(
      dated(berlin('2027-01-04', 'P1W')),
      event('period.closed', { date: '2027-01-06' }),
      event('demand.set', { part: 'P', date: '2027-01-19', quantity: 1 }),
      event('worker.changed', { worker: 'W', hours: 3, from: '2027-01-18', until: '2027-01-25' }),
      event('machine.down', { machine: 'M', cell: 'A', count: 1, until: '2027-01-17' }),
    );
    expect(view(state)).toMatchObject({
      firstPeriod: 2,
      part: { demand: [20, 1, 20, 0] },
      worker: { hours: [10, 3, 3, 10] },
      outages: [{ t: 0 }],
    });
  });

  it.each([
    ['2027-02-30', 'invalid_data'],
    ['04/01/2027', 'invalid_data'],
    ['2027', 'invalid_data'],
    ['2027-01-03', 'out_of_range'],
    ['9999-12-31', 'too_far_ahead'],
  ])('%s is rejected with %s', (date, code) => {
    expect(
      rejection(dated(berlin('2027-01-04', 'P1W')), event('demand.set', { part: 'P', date, quantity: 1 }))
        ?.code,
    ).toBe(code);
  });
});
