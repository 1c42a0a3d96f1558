// npm run faults -- [--faults 200] [--seed 1] [--only NAME,NAME] [--without GUARD] [--session SECONDS] [--brokers 1]
import { parseArgs } from 'node:util';
import { randomSource } from '../support/random.js';
import { EmbeddedSite } from './embedded-site.js';
import { GUARDS } from './inside/guards.mjs';
import { createCluster, KafkaSite } from './kafka-site.js';
import { runTrial } from './trial.js';

/** How often each fault comes up, against the others. */
const WEIGHTS = {
  kill: 4,
  'kill-in-transaction': 7,
  pause: 6,
  cut: 9,
  scale: 6,
  'broker-restart': 2,
  compaction: 2,
  'thread-crash': 2,
  'thread-hang': 1,
  'embedded-kill': 2,
  'torn-events': 2,
  'torn-commit': 2,
  'torn-output': 2,
  'full-disk': 3,
};

const { values } = parseArgs({
  options: {
    faults: { type: 'string', default: '200' },
    seed: { type: 'string', default: '1' },
    only: { type: 'string', default: Object.keys(WEIGHTS).join() },
    without: { type: 'string' },
    brokers: { type: 'string', default: '1' },
    session: { type: 'string', default: '8' },
  },
});
const [count, seed, session, brokers] = [values.faults, values.seed, values.session, values.brokers].map(
  Number,
);
const names = values.only.split(',');
const isUsable =
  [count, seed, session, brokers].every((number) => Number.isInteger(number) && number > 0) &&
  names.every((name) => Object.hasOwn(WEIGHTS, name)) &&
  (values.without === undefined || GUARDS.includes(values.without));
if (!isUsable) {
  console.error(`--faults, --seed, --session and --brokers take a whole number from 1
--only takes some of: ${Object.keys(WEIGHTS).join()}
--without takes one of: ${GUARDS.join(', ')}`);
  process.exit(2);
}

const random = randomSource(seed);
const deck = names.flatMap((name) => Array<string>(WEIGHTS[name]).fill(name));
const schedule: string[] = [];
while (schedule.length < count) schedule.push(...random.sample(deck, count - schedule.length));

process.once('SIGINT', () => process.exit(130));
const settings: Record<string, string> = values.without ? { FAULTS_WITHOUT: values.without } : {};
const nodes = await createCluster(brokers);
try {
  await Promise.all(nodes.map((node) => node.start()));
  for (const makeSite of [() => new KafkaSite(nodes, session, settings), () => new EmbeddedSite(settings)]) {
    const site = makeSite();
    const faults = schedule.filter((name) => name in site.faults);
    if (faults.length === 0) {
      await site.destroy();
      continue;
    }
    const { violations, events, plans, periods } = await runTrial(site, faults, seed, console.log);
    const tally = [...new Set(faults)]
      .sort()
      .map((name) => `${name} ${faults.filter((one) => one === name).length}`);
    console.log(`\n${faults.length} faults: ${tally.join(', ')}`);
    console.log(
      `${events} events, ${plans} plans, ${periods} closed periods, ${violations.length} violations`,
    );
    for (const violation of violations.slice(0, 20)) console.log(`  ${violation}`);
    const times = site.failovers.toSorted((a, b) => a - b).map((seconds) => seconds.toFixed(1));
    if (times.length > 0)
      console.log(
        `Failover after ${times.length} kills: median ${times[times.length >> 1]} s, worst ${times.at(-1)} s\n`,
      );
    if (violations.length > 0) process.exitCode = 1;
  }
} finally {
  for (const node of nodes) await node.destroy();
}
