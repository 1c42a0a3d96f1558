import { settingsSchema } from '../../src/daemon/settings.js';
import { changesFromPublished } from '../../src/model/costs.js';
import { across } from '../../src/model/lists.js';
import { auditPlan, decodePeriod } from '../../src/model/plan-codec.js';
import type { Plan } from '../../src/model/plan.js';
import { type Problem, problemOf } from '../../src/model/problem.js';
import { SolverPool } from '../../src/solver/pool.js';
import { loadPlant } from '../../test/support/plants.js';
import { median, round } from './measure.js';

const { minGain } = settingsSchema.parse({});

const EVENTS: Record<string, (problem: Problem, plan: Plan) => void> = {
  'an order of 600 units': (problem) => void (problem.parts[2].demand[2] += 600),
  'two workers fewer than planned': (problem, plan) => {
    const heads = across(decodePeriod(problem, plan.periods[3]).workers, 0);
    problem.workers[0].available.fill(Math.max(0, heads - 2), 2, 6);
  },
  'one unit less': (problem) => void (problem.parts[2].demand[2] -= 1),
};

/** After one event on `large-1`, five warm solves of 2 s against a cold one of 30 s, on threads that stay up. */
export async function replanning() {
  const pool = new SolverPool();
  const plan = await pool.solve(problemOf(loadPlant('large-1')), { timeLimit: 30 });
  const rows = [];
  for (const [event, change] of Object.entries(EVENTS)) {
    const problem = problemOf(loadPlant('large-1'));
    change(problem, plan);
    const cold = await pool.solve(problem, { timeLimit: 30, seed: 2 });
    const published = plan.periods.map((period) => decodePeriod(problem, period));
    const [ratios, changes] = [[] as number[], [] as number[]];
    for (let seed = 1; seed <= 5; seed++) {
      const warm = await pool.solve(problem, { timeLimit: 2, start: plan.periods, minGain, seed });
      ratios.push(warm.status === 'short' ? Infinity : warm.cost.total / cold.cost.total);
      changes.push(changesFromPublished({ ...problem, published }, auditPlan(problem, warm.periods).ledger));
    }
    rows.push({
      event,
      'warm / cold': round(median(ratios)),
      worst: round(Math.max(...ratios)),
      'counts changed': median(changes),
    });
  }
  await pool.close();
  return rows;
}
