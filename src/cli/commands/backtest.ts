import { type Command, InvalidArgumentError, Option } from 'commander';
import type { BacktestOptions } from '../../backtest/backtest.js';
import type { Settings } from '../../backtest/scenario.js';
import { InputError } from '../../files/input-error.js';
import { PLANT_LIMITS } from '../../model/plant-limits.js';
import {
  examples,
  PLANT_ARGUMENT,
  seedOption,
  threadsOption,
  timeLimitOption,
  wholeNumber,
  workLimitOption,
} from '../options.js';

const COMPARED = ['window', 'frozen', 'changeCost', 'lookahead'] as const;

const DEFAULT_WORK_LIMIT = 0.5;

type Flags = Pick<BacktestOptions, 'timeLimit' | 'workLimit' | 'seed'> &
  Partial<Record<(typeof COMPARED)[number], number[]>> & { compare: boolean; threads?: number; json?: true };

function amount(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) <= PLANT_LIMITS.amount) return Number(text);
  throw new InvalidArgumentError('Expected amounts from 0, such as 0,50,200.');
}

const listOption = (flag: string, what: string, parse: (text: string) => number): Option =>
  new Option(`${flag} <list>`, `${what} to compare, with commas between`).argParser(
    (text, earlier?: number[]) => [
      ...new Set([...(earlier ?? []), ...text.split(',').map((item) => parse(item.trim()))]),
    ],
  );

export function register(program: Command): void {
  program
    .command('backtest')
    .description('roll through past events, and compare the cost with hindsight and with other settings')
    .argument('<plant>', PLANT_ARGUMENT)
    .argument('<events>', 'events: JSON Lines, CSV or .xlsx, with a period.closed for each period')
    .addOption(listOption('--window', 'window lengths', wholeNumber(1, PLANT_LIMITS.window)))
    .addOption(listOption('--frozen', 'frozen lengths', wholeNumber(0, PLANT_LIMITS.window)))
    .addOption(listOption('--change-cost', 'change costs', amount))
    .addOption(listOption('--lookahead', 'lookahead lengths', wholeNumber(0, PLANT_LIMITS.window)))
    .addOption(new Option('--no-compare', "roll with the plant's own settings only").conflicts([...COMPARED]))
    .addOption(timeLimitOption())
    .addOption(workLimitOption())
    .addOption(seedOption())
    .addOption(threadsOption())
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      `\nWithout a limit, each solve has --work-limit ${DEFAULT_WORK_LIMIT}. Without a list, settings near the plant's are compared.\n` +
        examples(
          'dcrs backtest plant.yaml last-year.jsonl',
          'dcrs backtest plant.yaml last-year.jsonl --window 4,8,12 --frozen 0,2',
        ),
    )
    .action(run);
}

async function run(plantPath: string, eventsPath: string, flags: Flags): Promise<void> {
  const { loadPlant } = await import('../../files/load-plant.js');
  const { loadEvents } = await import('../../files/load-events.js');
  const { backtest, BacktestInputError } = await import('../../backtest/backtest.js');
  const { SolverPool } = await import('../../solver/pool.js');
  const { loadSettings } = await import('../../daemon/load-settings.js');
  // Plans are held steady by the same `minGain` as the daemon's would be.
  const { minGain, threads } = (await loadSettings({ threads: flags.threads }, process.env)).settings;
  const plant = await loadPlant(plantPath);
  const events = (await loadEvents(eventsPath, { plant: plant.id })).map(({ event }) => event);

  const listed = COMPARED.flatMap(
    (setting) => flags[setting]?.map((value): Settings => ({ [setting]: value })) ?? [],
  );
  const { timeLimit, workLimit = timeLimit ? undefined : DEFAULT_WORK_LIMIT, seed } = flags;
  const status = (text: string): unknown => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  const pool = new SolverPool({ threads });
  try {
    const result = await backtest(pool, plant, events, {
      timeLimit,
      workLimit,
      seed,
      minGain,
      comparisons: listed.length > 0 || !flags.compare ? listed : undefined,
      onProgress: (done, all) =>
        status(done < all ? `Rolling: ${done} of ${all} solves` : 'Solving with hindsight'),
    }).finally(() => status(''));
    const { backtestTables } = await import('../terminal/backtest-tables.js');
    console.log(flags.json ? JSON.stringify(result) : backtestTables(result));
  } catch (error) {
    throw error instanceof BacktestInputError ? new InputError(error.message) : error;
  } finally {
    await pool.close();
  }
}
