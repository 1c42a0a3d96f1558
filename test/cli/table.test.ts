import { expect, test } from 'vitest';
import { table } from '../../src/cli/terminal/table.js';

test('columns line up under wide letters, decimals and control characters', () => {
  expect(
    table(
      ['Part', 'Cost'],
      [
        ['部品', 1200],
        ['a\nb', 0.5],
      ],
    ).split('\n'),
  ).toEqual(['Part          Cost', '────────  ────────', '部品      1,200.00', 'a\\u000ab      0.50']);
});
