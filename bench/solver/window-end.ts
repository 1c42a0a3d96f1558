import { executedOutcome } from '../../src/backtest/outcome.js';
import { roll } from '../../src/backtest/rolling.js';
import { settingsSchema } from '../../src/daemon/settings.js';
import { parseEvent } from '../../src/horizon/parse-event.js';
import { sum, times } from '../../src/model/lists.js';
import type { PlanPeriod } from '../../src/model/plan.js';
import { SolverPool } from '../../src/solver/pool.js';
import { generatePlant, SIZES } from '../generate.js';
import { round } from './measure.js';

const { minGain } = settingsSchema.parse({});

const headsIn = ({ cells }: PlanPeriod) =>
  sum(Object.values(cells).flatMap(({ workers }) => Object.values(workers)));

/** Twenty periods of a small plant whose demand is known far beyond them, so that no news disturbs the plans. */
async function rollOne(pool: SolverPool, seed: number, settings: { window: number; lookahead: number }) {
  const plant = generatePlant({ ...SIZES.small, periods: 30 }, seed);
  const closes = times(20, (t) => {
    const close = { id: `${t}`, type: 'dcrs.period.closed', subject: plant.id, data: { period: t + 1 } };
    return parseEvent(close).event!;
  });
  let [first, last] = [0, 0];
  const { closings, planChanges } = await roll(plant, closes, { settings }, async (problem, start) => {
    const plan = await pool.solve(problem, { workLimit: 0.5, seed, start, minGain, bound: false });
    first += headsIn(plan.periods[0]);
    last += headsIn(plan.periods.at(-1)!);
    return plan;
  });
  const { cost } = executedOutcome(closings.map(({ booked }) => booked));
  return { cost: cost.total, heads: last / first, changes: sum(planChanges) };
}

/** What the end of a window does to rolling plans, without and with the lookahead, over twelve plants. */
export async function windowEnd() {
  const pool = new SolverPool();
  const rows = [];
  let longest: number | undefined;
  for (const window of [6, 4, 3, 2]) {
    for (const lookahead of [0, 2]) {
      const runs = await Promise.all(times(12, (index) => rollOne(pool, index + 1, { window, lookahead })));
      const mean = (figure: keyof (typeof runs)[0]) => sum(runs.map((run) => run[figure])) / runs.length;
      longest ??= mean('cost');
      rows.push({
        window,
        lookahead,
        'heads, last / first period': round(mean('heads'), 2),
        'counts changed': round(mean('changes'), 0),
        'cost / first row': round(mean('cost') / longest),
      });
    }
  }
  await pool.close();
  return rows;
}
