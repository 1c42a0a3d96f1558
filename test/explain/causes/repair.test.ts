import { expect, test } from 'vitest';
import { withReliefs } from '../../../src/explain/causes/relief.js';
import { hasSource, repair } from '../../../src/explain/causes/repair.js';
import { ledgerFor } from '../../../src/explain/ranking.js';
import { LIMITS } from '../../../src/explain/schema/cause.js';
import { audit } from '../../../src/model/audit.js';
import { randomProblem } from '../../support/random-problem.js';
import { pool } from '../workshop.js';

test('with its reliefs, a repaired plan keeps the rules and lacks only parts that have no source', async () => {
  const met = new Set<string>();
  for (let seed = 1; seed <= 250; seed++) {
    const problem = randomProblem(seed, 'small');
    const untouched = structuredClone(problem);
    const plan = await pool.solve(problem, { workLimit: 0.0002, bound: false });
    const { decisions, reliefs } = repair(problem, ledgerFor(problem, plan), () => true);
    const { violations, shortfalls } = audit(withReliefs(problem, reliefs), decisions);

    // A relief can make a cell's minimum fillable, and filling it is left to the solve that follows.
    const excused = (rule: string) => rule === 'cellMinimum' && plan.unfilledMinimums.length > 0;
    expect(
      violations.filter(({ rule }) => !excused(rule)),
      `seed ${seed}`,
    ).toEqual([]);
    const sourced = problem.parts.filter((_, p) => hasSource(problem, p)).map(({ id }) => id);
    expect(
      shortfalls.filter(({ part }) => sourced.includes(part)),
      `seed ${seed}`,
    ).toEqual([]);
    expect(problem).toEqual(untouched);
    for (const { limit } of reliefs) met.add(limit);
  }
  expect([...met].sort()).toEqual([...LIMITS].sort());
});
