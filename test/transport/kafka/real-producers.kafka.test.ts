import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { event, order, plantFile, runDcrs, workshop } from '../../daemon/support.js';
import { brokers, hasKcat, kcatRead, kcatSend, needs, pipe, uniquePrefix } from '../../support/kafka.js';
import { eventually } from '../tally.js';
import { createTopic } from './replica.js';

const CODECS = ['gzip', 'snappy', 'lz4', 'zstd'];
const PRODUCE = fileURLToPath(new URL('produce.py', import.meta.url));
const python = ['python3', '/usr/bin/python3'].find(
  (command) => spawnSync(command, ['-c', 'import confluent_kafka']).status === 0,
);

/** librdkafka sends a batch plain unless compression makes it smaller. */
const json = (value: object) => JSON.stringify(value).padEnd(2000);

async function newSite() {
  const prefix = uniquePrefix();
  const anyTime = { 'message.timestamp.after.max.ms': `${Number.MAX_SAFE_INTEGER}` };
  const partitions = { demand: 5, returns: 3, control: 2 };
  for (const [name, count] of Object.entries(partitions))
    await createTopic(`${prefix}.${name}`, count, anyTime);
  const flags = ['--brokers', brokers.join(), '--prefix', prefix, '--time-limit', '0.1'];
  const read = async (topic: string) =>
    (await kcatRead(`${prefix}.${topic}`)).map(({ value }) => JSON.parse(value).data);
  return {
    prefix,
    read,
    start: (...more: string[]) => runDcrs([...flags, ...more], { DCRS_KAFKA_PARTITIONS: '2' }),
    kcat: (topic: string, value: object, ...more: string[]) =>
      kcatSend(`${prefix}.${topic}`, [json(value)], more),
    python: (steps: { topic?: string; [field: string]: unknown }[]) =>
      pipe(
        python!,
        [PRODUCE, brokers.join()],
        JSON.stringify(steps.map((step) => ({ ...step, topic: step.topic && `${prefix}.${step.topic}` }))),
      ),
    /** Demand and arrivals as booked, once that many periods are closed. */
    booked: (periods: number) =>
      eventually(async () => {
        const history = await read('history');
        expect(history).toHaveLength(periods);
        return history.map(({ demand, arrivals }) => [demand.shaft, arrivals.pump ?? 0]);
      }),
  };
}

const demandIs = (quantity: number, period: number, time: string) =>
  event('demand.set', { part: 'shaft', period, quantity }, { time });

describe.skipIf(!brokers.length || !hasKcat() || !needs("Python's confluent-kafka", python !== undefined))(
  'real producers',
  () => {
    // Each order is its own power of two, so the booked sum says exactly which were counted.
    test('kcat: any key and codec, binary mode, repeats, disorder, and events before their plant', async () => {
      const site = await newSite();
      await site.start();
      const early = order(1, 1);
      await site.kcat('demand', early);
      await site.kcat('control', event('plant.defined', workshop()), '-k', 'anything');
      await site.kcat('demand', early, '-k', 'shop');
      for (const [index, codec] of CODECS.entries())
        await site.kcat('demand', order(2 << index, 1), '-z', codec, '-k', codec);
      const { data, ...attributes } = order(32, 1, { specversion: '1.0', source: 'erp' });
      await site.kcat(
        'demand',
        data,
        ...Object.entries(attributes).flatMap(([name, value]) => ['-H', `ce_${name}=${value}`]),
      );
      await kcatSend(`${site.prefix}.demand`, ['shop:'], ['-K', ':', '-Z']);
      await site.kcat('demand', demandIs(70, 2, '2026-01-02T00:00:00Z'), '-p', '0');
      await site.kcat('demand', demandIs(60, 2, '2026-01-01T00:00:00Z'), '-p', '4');
      await site.kcat('control', event('period.closed', { period: 2 }));

      expect(await site.booked(2)).toEqual([
        [150 + 63, 0],
        [70, 0],
      ]);
      await eventually(async () =>
        expect(await site.read('rejected')).toMatchObject([{ code: 'empty', original: null }]),
      );
    });

    test('confluent-kafka: aborted transactions, codecs, tombstones and timestamps far ahead', async () => {
      const site = await newSite();
      await site.start('--plant', plantFile());
      const [one, two, three] = [1, 2, 3].map((n) => ({ 'transactional.id': `${site.prefix}-${n}` }));
      const ordering = (quantity: number, more = {}) => ({
        topic: 'demand',
        partition: 0,
        value: json(order(quantity, 1)),
        ...more,
      });
      await site.python([
        ordering(1024, { settings: one }),
        ordering(2048, { settings: two, key: '\0\0\0\0' }),
        ordering(1, { settings: three }),
        ordering(4096, { settings: two }),
        ordering(8192, { settings: one }),
        { settings: two, end: 'abort' },
        ordering(2, { settings: two }),
        { settings: one, end: 'abort' },
        { settings: two, end: 'commit' },
        { settings: three, end: 'commit' },
        ...CODECS.map((codec, index) =>
          ordering(4 << index, { settings: { 'compression.type': codec }, partition: index }),
        ),
        ordering(64, { timestamp: Date.UTC(2999, 0) }),
        ordering(128),
        { topic: 'demand', key: 'shop', value: null },
        { topic: 'demand', partition: 1, value: json(demandIs(90, 2, '2999-01-01T00:00:00Z')) },
        { topic: 'demand', partition: 1, value: json(demandIs(80, 2, '2026-01-01T00:00:00Z')) },
      ]);
      await site.kcat('control', event('period.closed', { period: 2 }));

      expect(await site.booked(2)).toEqual([
        [150 + 255, 0],
        [80, 0],
      ]);
      await eventually(async () => expect(await site.read('rejected')).toMatchObject([{ code: 'empty' }]));
    });

    test('a backlog over three topics is applied in the order in which it was sent', async () => {
      const site = await newSite();
      const periods = [1, 2, 3, 4, 5, 6];
      const sent = periods.flatMap((period) => [
        ['demand', order(period, period)],
        ['returns', event('return.arrived', { product: 'pump', quantity: period })],
        ['control', event('period.closed', { period })],
      ]);
      // A period's three events share one millisecond, as they do from a producer in a hurry.
      const start = Date.now() - 60_000;
      await site.python([
        { topic: 'control', value: json(event('plant.defined', workshop())), timestamp: start, partition: 1 },
        ...sent.map(([topic, value], index) => ({
          topic: `${topic}`,
          value: json(value as object),
          timestamp: start + Math.floor(index / 3),
          key: `${index}`,
        })),
      ]);
      await site.start();
      expect(await site.booked(6)).toEqual(periods.map((period) => [150 + period, period]));
    });
  },
);
