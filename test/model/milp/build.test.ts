import { describe, expect, it } from 'vitest';
import { audit } from '../../../src/model/audit.js';
import type { Decisions } from '../../../src/model/decisions.js';
import { buildMilp } from '../../../src/model/milp/build.js';
import { exactSize } from '../../../src/model/milp/size.js';
import { decisionsOf, valuesOf } from '../../../src/model/milp/solution.js';
import { type Problem, problemOf } from '../../../src/model/problem.js';
import { loadHighs } from '../../../src/solver/highs/load.js';
import { runModel } from '../../../src/solver/highs/run.js';
import { loadPlant } from '../../support/plants.js';
import { randomProblem } from '../../support/random-problem.js';
import { randomSource } from '../../support/random.js';

const highs = await loadHighs();

/** What the MILP charges for exactly these decisions, or Infinity if its rows or limits forbid them. */
function charged(problem: Problem, decisions: Decisions) {
  const milp = buildMilp(problem, { unmet: Infinity });
  const { lower, upper } = milp.model;
  for (const [column, value] of valuesOf(milp, decisions).entries()) {
    if (value < lower[column] || value > upper[column]) return Infinity;
    if (!Number.isNaN(value)) lower[column] = upper[column] = value;
  }
  return runModel(highs, milp.model, { relaxed: true }).objective;
}

/** Some plan that the MILP allows, far from the cheapest. */
function anyPlan(problem: Problem, seed: number) {
  const random = randomSource(seed);
  const milp = buildMilp(problem, { unmet: Infinity });
  milp.model.cost.forEach(
    (_, column) => (milp.model.cost[column] = milp.model.integer[column] ? random.int(-2, 3) : 0),
  );
  return decisionsOf(milp, runModel(highs, milp.model, { gap: 0.5 }).values!);
}

describe('the MILP and the audit', () => {
  it('agree on what arbitrary plans cost, and on which changes to the shop break a rule', () => {
    const verdicts = { valid: 0, broken: 0 };
    for (let seed = 0; seed < 40; seed++) {
      const problem = randomProblem(seed, 'small');
      const plan = anyPlan(problem, seed);
      expect(audit(problem, plan).violations, `seed ${seed}`).toEqual([]);
      const random = randomSource(seed);
      for (let trial = 0; trial < 5; trial++) {
        const changed = structuredClone(plan);
        const period = random.pick(changed);
        const counts = random.pick([...period.machines, ...period.workers]);
        if (trial > 0) counts[random.int(0, counts.length - 1)] += random.pick([-1, 1]);
        const { violations, cost, changeCost } = audit(problem, changed);
        const expected = violations.length > 0 ? Infinity : cost.total + changeCost;
        expect(charged(problem, changed), `seed ${seed}, trial ${trial}`).toBeCloseTo(expected, 4);
        verdicts[violations.length > 0 ? 'broken' : 'valid']++;
      }
    }
    expect(Math.min(verdicts.valid, verdicts.broken)).toBeGreaterThan(40);
  });
});

describe('exactSize', () => {
  it('counts the route choices without building the model', () => {
    const problem = problemOf(loadPlant('paper'));
    expect(exactSize(problem)).toBe(72);
    expect(buildMilp(problem).options.flat(3)).toHaveLength(72);
  });
});
