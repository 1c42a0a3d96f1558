import { expect, it } from 'vitest';
import { figure, signed, startOf } from '../../../src/page/app/format.js';

it.each([
  ['a month', '2027-02-01T00:00:00+13:00', '2027-03-01T00:00:00+13:00', '1 Feb 2027'],
  ['a week', '2027-01-04T00:00:00-08:00', '2027-01-11T00:00:00-08:00', '4 Jan'],
  ['the day that the clocks go forward', '2027-03-28T00:00:00Z', '2027-03-29T00:00:00+01:00', '28 Mar'],
  ['a shift', '2027-01-04T22:00:00+09:00', '2027-01-05T06:00:00+09:00', '4 Jan, 22:00'],
  ['ten seconds', '2027-01-04T06:00:10Z', '2027-01-04T06:00:20Z', '06:00:10'],
])("dates %s in the plant's own time", (_, start, end, label) => {
  expect(startOf({ start, end })).toBe(label);
});

it('shows decimals on small amounts alone, and signs on changes', () => {
  expect([figure(245600.4), figure(0.25), signed(12), signed(-1500), signed(0)]).toEqual([
    '245,600',
    '0.25',
    '+12',
    '−1,500',
    '0',
  ]);
});
