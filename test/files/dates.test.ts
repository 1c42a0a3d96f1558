import { expect, test } from 'vitest';
import { provenOrder, readDate } from '../../src/files/dates.js';

test.each([
  '2027/1/24',
  '20270124',
  '24/01/2027',
  '1/24/2027',
  '24.1.27',
  '24 Jan 2027',
  '24-Jan-27',
  'Sunday, January 24th, 2027',
  '2027年1月24日',
  '46411',
])('%s is 24 January 2027', (text) => expect(readDate(text)).toEqual({ iso: '2027-01-24' }));

test.each([
  ['2027-01-24 6:05', '2027-01-24T06:05:00'],
  ['1/24/2027 12:30 AM', '2027-01-24T00:30:00'],
  ['24 Jan 2027 6 pm UTC', '2027-01-24T18:00:00Z'],
  ['2027-01-24T06:00:00.25-0500', '2027-01-24T06:00:00.25-05:00'],
  ['46411.25', '2027-01-24T06:00:00'],
])('%s is %s', (text, iso) => expect(readDate(text)).toEqual({ iso }));

test.each(['30/02/2027', 'next week', '2027-01-24 25:00', '27-01-04'])('%s is refused', (text) => {
  expect(readDate(text)).toHaveProperty('problem');
});

test('01/02/2027 needs an order, which other dates can prove', () => {
  expect(readDate('01/02/2027')).toMatchObject({
    problem: expect.stringContaining('2027-02-01 or 2027-01-02'),
  });
  expect(readDate('01/02/2027', provenOrder(['01/02/2027', '01/13/2027']))).toEqual({ iso: '2027-01-02' });
  expect(provenOrder(['13/01/2027', '01/13/2027'])).toBeUndefined();
});
