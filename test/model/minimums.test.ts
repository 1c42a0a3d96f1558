import fc from 'fast-check';
import { expect, it } from 'vitest';
import { across, sum } from '../../src/model/lists.js';
import { fillMinimums, missingFromMinimums, unfillable } from '../../src/model/minimums.js';
import { rangesOf } from '../../src/model/ranges.js';
import { combinations } from '../support/brute-force.js';
import { handChecked } from './hand-checked.js';

const three = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: 3, maxLength: 3 });

it('leaves no more of the minimums unfilled than the best of all layouts', () => {
  const { problem: base } = handChecked();
  const choices = fc.constantFrom([0], [1], [0, 1], [0, 1], [0, 1, 2]);
  fc.assert(
    fc.property(three(three(choices)), three(fc.nat(3)), three(fc.nat(2)), (open, minimums, spare) => {
      const problem = { ...base, cells: minimums.map((minWorkers) => ({ ...base.cells[0], minWorkers })) };
      const [min, max] = [0, -1].map((end) => open.map((types) => types.map((counts) => counts.at(end)!)));
      const supply = spare.map((more, type) => across(min, type) + more);
      const ranges = {
        ...rangesOf(base)[0],
        workers: { min, max },
        supply: { machines: [], workers: supply },
      };
      const layouts = combinations(open.map(combinations)).filter((layout) =>
        supply.every((most, type) => across(layout, type) <= most),
      );

      const least = Math.min(
        ...layouts.map((layout) => sum(missingFromMinimums(problem, 'workers', layout))),
      );
      expect(unfillable(problem, 'workers', ranges)).toBe(least);
      expect(layouts.map(String)).toContain(String(fillMinimums(problem, 'workers', ranges)));
    }),
    { seed: 1, numRuns: 300 },
  );
});
