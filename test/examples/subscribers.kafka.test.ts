import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { componentName } from '../../scripts/schemas/json-schema.js';
import { OUTPUT_TOPICS, type OutputTopic } from '../../src/publishers/schemas.js';
import { messageSchema } from '../../src/schemas.js';
import { checkerOf } from '../schemas/documents.js';
import { scratch, startDcrs } from '../support/cli.js';
import { brokers, hasKcat, kcatRead, kcatSend, needs, uniquePrefix } from '../support/kafka.js';

/** Each 30 units of demand take one machine and one worker, and stock is too dear to keep. */
const PLANT = {
  id: '__proto__',
  horizon: { window: 2, frozen: 0, lookahead: 0 },
  cells: [{ id: 'C', maxMachines: 9 }],
  machines: [{ id: 'M', hours: 30, purchaseCost: 100, installCost: 10, removeCost: 10 }],
  workers: [{ id: 'W', available: 9, hours: 30, salary: 100, hireCost: 10, fireCost: 10 }],
  parts: [
    {
      id: 'P',
      demand: [30, 60, 30],
      productionCost: 1,
      holdingCost: 1000,
      intercellCost: 0,
      recoveryRate: 1,
      operations: { M: { W: 1 } },
    },
  ],
  products: [
    { id: 'R', parts: { P: 1 }, acquisitionCost: 1, setupCost: 0, disassemblyCost: 1, holdingCost: 1 },
  ],
};

const python = ['python3', '/usr/bin/python3'].find(
  (path) => spawnSync(path, ['-c', 'import confluent_kafka']).status === 0,
);
const eventually = <T>(attempt: () => T) => vi.waitFor(attempt, { timeout: 60_000, interval: 200 });

function subscriber([command, ...args]: string[], topic: string, kind: string) {
  const ledger = join(scratch(), 'ledger.json');
  let printed = '';
  const launch = () => {
    const started = spawn(command, [...args, brokers.join(), topic, ledger], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    started.stdout.setEncoding('utf8').on('data', (text) => (printed += text));
    return started;
  };
  let child = launch();
  onTestFinished(() => void child.kill('SIGKILL'));
  return {
    topic,
    /** All that it has printed about one kind of action. */
    told: () =>
      printed
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line))
        .filter((line) => line.kind === kind),
    async restart() {
      child.kill('SIGTERM');
      expect(await once(child, 'exit')).toEqual([0, null]);
      child = launch();
    },
  };
}

describe.skipIf(!brokers.length || !hasKcat() || !needs("Python's confluent-kafka", Boolean(python)))(
  'the example subscribers',
  () => {
    it('act once on each change, through a restart and a repeat, and all messages fit their schemas', async () => {
      const prefix = uniquePrefix();
      const file = join(scratch(), 'plant.json');
      writeFileSync(file, JSON.stringify(PLANT));
      const flags = ['--brokers', brokers.join(), '--prefix', prefix, '--port', '0', '--threads', '1'];
      startDcrs(['run', '--plant', file, ...flags], { env: { DCRS_KAFKA_PARTITIONS: '1' } });
      await eventually(async () => expect(await kcatRead(`${prefix}.plans`)).toHaveLength(1));

      const subscribers = [
        subscriber(
          [process.execPath, '--import', 'tsx', 'examples/hiring-subscriber.ts'],
          `${prefix}.plans.hiring`,
          'hire',
        ),
        subscriber(
          [python!, 'examples/reconfiguration_subscriber.py'],
          `${prefix}.plans.reconfiguration`,
          'buy',
        ),
      ];
      const story: string[] = [];
      async function expectToBeTold(...news: string[]) {
        story.push(...news);
        for (const { told } of subscribers)
          await eventually(() =>
            expect(told().map(({ change, count, period }) => `${change} ${count} in ${period}`)).toEqual(
              story,
            ),
          );
      }
      const send = (topic: string, type: string, data: object) =>
        kcatSend(`${prefix}.${topic}`, [
          JSON.stringify({ id: JSON.stringify(data), type, subject: PLANT.id, data }),
        ]);

      await expectToBeTold('planned 1 in 1', 'planned 1 in 2');
      await send('demand', 'dcrs.demand.set', { part: 'P', period: 2, quantity: 90 });
      await expectToBeTold('changed 2 in 2');

      await Promise.all(subscribers.map(({ restart }) => restart()));
      for (const { topic } of subscribers) {
        const again = (await kcatRead(topic)).map(({ key, value }) => `${key}\t${value}`);
        await kcatSend(topic, again, ['-K', '\t']);
      }
      await send('demand', 'dcrs.demand.set', { part: 'P', period: 2, quantity: 30 });
      await expectToBeTold('withdrawn 2 in 2');
      await send('demand', 'dcrs.demand.set', { part: 'Q', period: 2, quantity: 30 });
      await send('control', 'dcrs.period.closed', { period: 1 });
      await expectToBeTold('done 1 in 1');
      for (const { told } of subscribers) expect(new Set(told().map(({ id }) => id)).size).toBe(2);

      for (const topic of Object.keys(OUTPUT_TOPICS) as OutputTopic[]) {
        const records = await eventually(async () => {
          const found = await kcatRead(`${prefix}.${topic}`);
          expect(found, topic).not.toEqual([]);
          return found;
        });
        const checks = [
          checkerOf(`messages/dcrs.${topic}.schema.json`),
          checkerOf('asyncapi.yaml', `#/components/schemas/${componentName(OUTPUT_TOPICS[topic].type)}`),
        ];
        for (const message of records.map(({ value }) => JSON.parse(value))) {
          for (const check of checks) expect(check(message), topic).toBe('valid');
          // Parsing drops what the schema does not name, so this finds fields that are published but undocumented.
          expect(messageSchema(topic).parse(message)).toEqual(message);
        }
      }
    });
  },
);
