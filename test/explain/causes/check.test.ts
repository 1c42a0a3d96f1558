import fc from 'fast-check';
import { expect, test } from 'vitest';
import { trimsOf } from '../../../src/explain/causes/check.js';
import type { Relief } from '../../../src/explain/causes/relief.js';

test('trimming ends on the least of each relief that cures', () => {
  const need = fc.record({
    product: fc.nat(2),
    least: fc.nat(300),
    excess: fc.integer({ min: 1, max: 300 }),
  });
  fc.assert(
    fc.property(fc.array(need, { minLength: 1, maxLength: 5 }), (needs) => {
      let reliefs = needs.map(({ product, least, excess }, t): Relief => {
        return { limit: 'acquisition', t, product, amount: least + excess - Math.min(least, 1) };
      });
      const amounts = (granted: Relief[]) =>
        needs.map((_, t) => granted.find((relief) => relief.t === t)?.amount ?? 0);
      const trims = trimsOf(reliefs);
      for (let trim = trims.next(); !trim.done;) {
        const cures = amounts(trim.value).every((amount, t) => amount >= needs[t].least);
        if (cures) reliefs = trim.value;
        trim = trims.next(cures);
      }
      expect(amounts(reliefs)).toEqual(needs.map(({ least }) => least));
    }),
    { seed: 1 },
  );
});
