import { gapOf } from '../../src/model/gap.js';
import { problemOf } from '../../src/model/problem.js';
import { loadPlant } from '../../test/support/plants.js';
import { coldSolve, median, round } from './measure.js';

/** The reference is the proven optimum for `paper`, and otherwise the best of long runs of a plain annealer. */
const PLANTS: Record<string, { timeLimit: number; reference: number }> = {
  paper: { timeLimit: 2, reference: 245_600 },
  'small-1': { timeLimit: 2, reference: 64_478.6 },
  'small-2': { timeLimit: 2, reference: 86_044.1 },
  'medium-1': { timeLimit: 10, reference: 334_709.9 },
  'medium-4-greenfield': { timeLimit: 10, reference: 342_121.7 },
  'large-1': { timeLimit: 30, reference: 992_329 },
  'huge-1': { timeLimit: 45, reference: 6_970_298.2 },
};

export async function quality(names = Object.keys(PLANTS), seeds: number) {
  const rows = [];
  for (const name of names) {
    const { timeLimit, reference } = PLANTS[name];
    const runs = [];
    for (let seed = 1; seed <= seeds; seed++)
      runs.push(await coldSolve(problemOf(loadPlant(name)), { timeLimit, seed }));
    const costs = runs.map(({ plan }) => (plan.status === 'short' ? Infinity : plan.cost.total));
    rows.push({
      plant: name,
      'limit s': timeLimit,
      'median cost': median(costs),
      '/ reference': round(median(costs) / reference),
      'worst / median': round(Math.max(...costs) / median(costs)),
      'gap %': round(100 * median(runs.map(({ plan }) => gapOf(plan) ?? 1)), 1),
      'first plan s': round(median(runs.map(({ firstPlan }) => firstPlan)), 2),
      'longest s': round(Math.max(...runs.map(({ seconds }) => seconds)), 2),
    });
  }
  return rows;
}
