import { type Problem, problemOf } from '../../src/model/problem.js';
import { SolverPool } from '../../src/solver/pool.js';
import { loadPlant } from '../../test/support/plants.js';
import { generatePlant, SIZES } from '../generate.js';
import { coldSolve, round } from './measure.js';

const residentMiB = () => Math.round(process.memoryUsage.rss() / 2 ** 20);

async function footprint(plant: string, problem: Problem, timeLimit: number) {
  let peak = 0;
  const watch = setInterval(() => (peak = Math.max(peak, residentMiB())), 20);
  const { firstPlan } = await coldSolve(problem, { timeLimit });
  clearInterval(watch);
  return { plant, 'limit s': timeLimit, 'first plan s': round(firstPlan, 2), 'peak MiB': peak };
}

/** The time to a first plan and the memory, as the parts of a large plant grow tenfold. */
export async function scaling() {
  const rows = [];
  for (const factor of [1, 2, 5, 10]) {
    const size = {
      ...SIZES.large,
      parts: SIZES.large.parts * factor,
      products: SIZES.large.products * factor,
    };
    rows.push(await footprint(`${size.parts} parts`, problemOf(generatePlant(size, 1)), 5));
  }
  return [...rows, await footprint('huge-1', problemOf(loadPlant('huge-1')), 45)];
}

/** Memory over 1,000 warm re-solves on the same threads, each with its bound from HiGHS. */
export async function memory() {
  const pool = new SolverPool();
  const problem = problemOf(loadPlant('small-1'));
  const rows = [];
  let start;
  for (let solves = 1; solves <= 1000; solves++) {
    problem.parts[solves % problem.parts.length].demand[1] = 50 + ((solves * 37) % 150);
    const plan = await pool.solve(problem, { workLimit: 0.03, start });
    start = plan.periods;
    if (solves % 200 === 0)
      rows.push({ solves, 'resident MiB': residentMiB(), bounded: plan.bound !== null });
  }
  await pool.close();
  return rows;
}
