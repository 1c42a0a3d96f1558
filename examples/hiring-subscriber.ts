// Follows the hiring plans and prints one JSON line whenever an action is planned, changed, withdrawn or done.
//   npx tsx examples/hiring-subscriber.ts 127.0.0.1:9092 dcrs.plans.hiring hiring-ledger.json
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import type { Action, Message } from 'dcrs-planner';
import kafkajs from 'kafkajs';

type HiringPlan = Message<'plans.hiring'>['data'];
type Entry = { version: number; actions: Action[] };

const [brokers, topic, ledgerFile] = process.argv.slice(2);
if (!ledgerFile) {
  console.error('Usage: hiring-subscriber.ts BROKERS TOPIC LEDGER.json');
  process.exit(2);
}

/** By plant, the version last seen and its actions. With it, a message that is read again does nothing. */
const ledger = new Map<string, Entry>(
  existsSync(ledgerFile) ? JSON.parse(readFileSync(ledgerFile, 'utf8')) : [],
);

/** Call your own system here, with `action.id` as its key: a crash before the ledger is saved repeats a call. */
function act(change: string, { plant, version }: HiringPlan, action: Action): void {
  console.log(JSON.stringify({ change, plant, version, ...action }));
}

function reconcile(plan: HiringPlan): void {
  const last = ledger.get(plan.plant) ?? { version: 0, actions: [] };
  // An equal version is looked at, because kafkajs may deliver an aborted one before the real one.
  if (plan.version < last.version) return;
  const held = new Map(last.actions.map((action) => [action.id, action]));
  const actions = plan.periods.flatMap((period) => period.actions);

  for (const action of actions) {
    const before = held.get(action.id);
    held.delete(action.id);
    if (!before) act('planned', plan, action);
    else if (before.count !== action.count || before.committed !== action.committed)
      act('changed', plan, action);
  }
  for (const action of held.values()) {
    const done = plan.done.actions.find(({ id }) => id === action.id);
    if (done) act('done', plan, { ...action, count: done.count });
    else act(action.period >= plan.done.from ? 'withdrawn' : 'see-history', plan, action);
  }

  ledger.set(plan.plant, { version: plan.version, actions });
  writeFileSync(`${ledgerFile}.new`, JSON.stringify([...ledger]), { flush: true });
  renameSync(`${ledgerFile}.new`, ledgerFile);
}

const kafka = new kafkajs.Kafka({ brokers: brokers.split(','), logLevel: kafkajs.logLevel.NOTHING });
const consumer = kafka.consumer({
  groupId: `${topic}.example`,
  readUncommitted: false,
  maxWaitTimeInMs: 500,
});
consumer.on(consumer.events.CRASH, ({ payload: { error, restart } }) => {
  console.error(error.message);
  if (!restart) process.exit(1);
});
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void consumer.disconnect());

await consumer.connect();
await consumer.subscribe({ topic, fromBeginning: true });
await consumer.run({
  async eachMessage({ message: { value } }) {
    if (value) reconcile((JSON.parse(value.toString()) as Message<'plans.hiring'>).data);
  },
});
