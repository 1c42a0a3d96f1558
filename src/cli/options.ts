import { InvalidArgumentError, Option } from 'commander';

const DAY = 86_400;

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

function positiveNumber(unit: string, most: number): (text: string) => number {
  return (text) => {
    if (Number(text) > 0 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a number of ${unit} above 0 and at most ${most}, such as 2.5.`);
  };
}

export const timeLimitOption = (seconds?: number): Option =>
  new Option('--time-limit <seconds>', 'wall time for each solve')
    .argParser(positiveNumber('seconds', DAY))
    .default(seconds);

export const workLimitOption = (): Option =>
  new Option('--work-limit <millions>', 'search moves in place of a time limit, for a reproducible result')
    .argParser(positiveNumber('millions', 1e6))
    .conflicts('timeLimit');

export const seedOption = (): Option =>
  new Option('--seed <n>', 'seed of the search').argParser(wholeNumber(0, 2 ** 32 - 1));

export const threadsOption = (): Option =>
  new Option('--threads <n>', 'solver threads (default: the CPUs available)').argParser(wholeNumber(1, 256));

export const PLANT_ARGUMENT = 'plant: .json, .yaml, .xlsx or a folder of CSV files';

export const examples = (...commands: string[]): string =>
  `\nExamples:\n${commands.map((command) => `  ${command}`).join('\n')}`;
