import { isDeepStrictEqual } from 'node:util';
import { settingsSchema } from '../../src/daemon/settings.js';
import { across } from '../../src/model/lists.js';
import { decodePeriod } from '../../src/model/plan-codec.js';
import type { Plan } from '../../src/model/plan.js';
import { type Problem, problemOf } from '../../src/model/problem.js';
import { loadPlant } from '../../test/support/plants.js';
import { coldSolve, round } from './measure.js';

const { minGain } = settingsSchema.parse({});

const EVENTS: Record<string, (problem: Problem, plan: Plan) => void> = {
  'an order of 600 units': (problem) => void (problem.parts[2].demand[2] += 600),
  'two workers fewer than planned': (problem, plan) => {
    const heads = across(decodePeriod(problem, plan.periods[3]).workers, 0);
    problem.workers[0].available.fill(Math.max(0, heads - 2), 2, 6);
  },
  'one unit less': (problem) => void (problem.parts[2].demand[2] -= 1),
};

/** After one event on `large-1`, a warm solve of 2 s against a cold one of 30 s. */
export async function replanning() {
  const { plan } = await coldSolve(problemOf(loadPlant('large-1')), { timeLimit: 30 });
  const rows = [];
  for (const [event, change] of Object.entries(EVENTS)) {
    const problem = problemOf(loadPlant('large-1'));
    change(problem, plan);
    const warm = await coldSolve(problem, { timeLimit: 2, start: plan.periods, minGain });
    const cold = await coldSolve(problem, { timeLimit: 30, seed: 2 });
    const moved = warm.plan.periods.filter(
      ({ cells }, t) => !isDeepStrictEqual(cells, plan.periods[t].cells),
    );
    const ratio = round(warm.plan.cost.total / cold.plan.cost.total);
    rows.push({
      event,
      status: warm.plan.status,
      'warm / cold': ratio,
      'periods with a new layout': moved.length,
    });
  }
  return rows;
}
