import type { Command } from 'commander';
import { examples, seedOption, wholeNumber } from '../options.js';
import type { DemoOptions } from '../service/demo.js';

export function register(program: Command): void {
  program
    .command('demo')
    .description('watch the daemon plan an example plant, on a simulated feed and a fast clock')
    .option('--port <n>', 'port of the page (default: 9464, or a free one)', wholeNumber(0, 65_535))
    .option('--week-seconds <n>', 'how long a week lasts', wholeNumber(1, 3600), 12)
    .option('--weeks <n>', 'stop after this many (default: at Ctrl-C)', wholeNumber(1, 100_000))
    .addOption(seedOption())
    .addHelpText('after', examples('dcrs demo', 'dcrs demo --week-seconds 60 --port 8080'))
    .action(async (options: DemoOptions) => (await import('../service/demo.js')).runDemo(options));
}
