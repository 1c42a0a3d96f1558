import { expect, test } from 'vitest';
import { provenMarks, readNumber } from '../../src/files/numbers.js';

test.each([
  ['0,5', 0.5],
  ['0,125', 0.125],
  ['1.234,5', 1234.5],
  ['1,234.5', 1234.5],
  ['1 234', 1234],
  ['1\u202f234,5', 1234.5],
  ['1’234.50', 1234.5],
  ['12,34,567', 1234567],
  ['1.234.567', 1234567],
  ['$1,200.00', 1200],
  ['4 000 €', 4000],
  ['EUR 12', 12],
  ['7%', 0.07],
  ['1.5E+03', 1500],
  ['−3', -3],
  ['(3)', -3],
  ['3-', -3],
  ['１２', 12],
])('%s is %d in any file', (text, value) => {
  expect(readNumber(text, {}, false)).toBe(value);
});

test.each(['', '-', 'n/a', 'NaN', '1,2,3', '12 34', '0x10', '1e999', '7:30', '2027-01-04'])(
  '"%s" is no number',
  (text) => {
    expect(readNumber(text, { usual: '.' }, false)).toMatch(/^expected a number/);
  },
);

test.each([
  ['1.234', { proven: ',' }, false, 1234],
  ['1,234', { proven: ',', usual: '.' }, false, 1.234],
  ['1.234', { usual: '.' }, false, 1.234],
  ['1,000', { usual: '.' }, true, 1000],
  ['1.000', { usual: ',' }, true, 1000],
  ['1.550', {}, true, 1550],
] as const)('%s with %j, whole: %s, is %d', (text, style, whole, value) => {
  expect(readNumber(text, style, whole)).toBe(value);
});

test.each([
  ['1,234', {}, false],
  ['4.000', { usual: ',' }, false],
  ['4.000', { usual: '.' }, false],
  ['2,000', { usual: ',' }, true],
  ['2,000', {}, true],
] as const)('%s with %j, whole: %s, is ambiguous', (text, style, whole) => {
  expect(readNumber(text, style, whole)).toMatch(/could be \d{4} or \d/);
});

test('only a number with one reading proves a decimal mark', () => {
  expect([...provenMarks(['1,234', '12', 'a,b'])]).toEqual([]);
  expect([...provenMarks(['1.234', '0,5'])]).toEqual([',']);
});
