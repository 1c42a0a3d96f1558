// The short form of the fault suite on Kafka. long.ts does the same many times over.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { canRunLocalBroker } from '../../scripts/kafka/jars.js';
import type { LocalBroker } from '../../scripts/kafka/local-broker.js';
import { hasKcat, needs } from '../support/kafka.js';
import { createCluster, KafkaSite } from './kafka-site.js';
import { runTrial } from './trial.js';

const SESSION_SECONDS = 3;
const patience = { timeout: 600_000 };

describe.skipIf(!needs('Java 17 with Maven', canRunLocalBroker()) || !hasKcat())('on Kafka', patience, () => {
  let broker: LocalBroker;
  beforeAll(async () => {
    [broker] = await createCluster(1);
    await broker.start();
  });
  afterAll(() => broker?.destroy());

  test('nothing is lost, repeated or published by halves', async () => {
    const faults = [
      'cut',
      'cut',
      'kill-in-transaction',
      'pause',
      'scale',
      'scale',
      'thread-crash',
      'broker-restart',
      'compaction',
    ];
    const { violations, periods } = await runTrial(new KafkaSite([broker], SESSION_SECONDS), faults, 1);
    expect(violations).toEqual([]);
    expect(periods).toBeGreaterThan(4);
  });

  test.for([
    ['fencing', 'pause', ['AddPartitionsToTxn', '.plans']],
    ['transactions', 'cut', ['Produce', '.plans.hiring']],
  ] as const)('the suite fails without %s', async ([guard, fault, step]) => {
    // Whether one blow does harm depends on a race, so the checker gets a few trials in which to object.
    let violations: string[] = [];
    for (let seed = 1; seed <= 5 && violations.length === 0; seed++) {
      const site = new KafkaSite([broker], SESSION_SECONDS, { FAULTS_WITHOUT: guard });
      site.aim = step;
      ({ violations } = await runTrial(site, [fault], seed));
    }
    expect(violations.join()).toMatch(/has version \d+ where \d+ is due/);
  });
});
