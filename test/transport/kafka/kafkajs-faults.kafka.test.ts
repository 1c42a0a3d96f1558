// Each test shows a fault of kafkajs as it comes on the real broker, and that the transport is free of it.
import { createHook } from 'node:async_hooks';
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { FencedWriter } from '../../../src/transport/kafka/fenced-writer.js';
import { Link } from '../../../src/transport/kafka/link.js';
import { Reader } from '../../../src/transport/kafka/reader.js';
import { brokers, hasKcat, kcatSend, uniquePrefix } from '../../support/kafka.js';
import { eventually } from '../tally.js';
import { connected, createTopic, readyReplica, stockClient, stockProducer } from './replica.js';

/** Both readers start at `from` and stop at the record `end`. */
async function readBoth(topic: string, from = 0) {
  const stock: string[] = [];
  const consumer = await connected(stockClient().consumer({ groupId: uniquePrefix(), maxWaitTimeInMs: 50 }));
  await consumer.subscribe({ topic, fromBeginning: true });
  const running = consumer.run({ eachMessage: async ({ message }) => void stock.push(`${message.value}`) });
  consumer.on(consumer.events.GROUP_JOIN, () => consumer.seek({ topic, partition: 0, offset: `${from}` }));
  await running;
  await eventually(() => expect(stock.at(-1)).toBe('end'));

  const reader = new Reader({ brokers });
  const [{ records }] = await reader.fetch([{ topic, partition: 0, offset: from }]);
  reader.link.close();
  return { stock, ours: records.map(({ value }) => `${value}`) };
}

async function timersPerSecond() {
  let timers = 0;
  const hook = createHook({ init: (_, type) => void (type === 'Timeout' && timers++) }).enable();
  await sleep(1000);
  hook.disable();
  return timers;
}

describe.skipIf(!brokers.length || !hasKcat())('faults of kafkajs', () => {
  test('an idle connection sets timers without end', async () => {
    const { transport } = await readyReplica(uniquePrefix());
    const ours = await timersPerSecond();
    await transport.close();
    await (await connected(stockClient().admin())).listTopics();
    expect(await timersPerSecond()).toBeGreaterThan(ours);
    expect(ours).toBeLessThan(30);
  });

  test('aborted records get through when transactions interleave or a key is four zero bytes', async () => {
    const topic = uniquePrefix();
    await createTopic(topic);
    const begin = async (name: string) => (await stockProducer(`${topic}-${name}`)).transaction();
    const [first, second, good] = [await begin('first'), await begin('second'), await begin('good')];
    await first.send({ topic, messages: [{ value: 'aborted 1' }] });
    await second.send({ topic, messages: [{ value: 'aborted 2' }] });
    await good.send({ topic, messages: [{ value: 'committed' }] });
    await first.send({ topic, messages: [{ value: 'aborted 3' }] });
    await second.abort();
    await first.abort();
    await good.commit();
    const zero = await begin('zero');
    await zero.send({ topic, messages: [{ key: Buffer.alloc(4), value: 'aborted 4' }] });
    await zero.abort();
    await kcatSend(topic, ['end']);

    const whole = await readBoth(topic);
    expect(whole.stock).toEqual(expect.arrayContaining(['aborted 1', 'aborted 4']));
    expect(whole.ours).toEqual(['committed', 'end']);
    const inside = await readBoth(topic, 3);
    expect(inside.stock).toContain('aborted 3');
    expect(inside.ours).toEqual(['end']);
  });

  test('only gzip is built in', async () => {
    const prefix = uniquePrefix();
    const { tally } = await readyReplica(prefix);
    const codecs = ['gzip', 'snappy', 'lz4', 'zstd'];
    const texts = codecs.map((codec) => Array.from({ length: 300 }, (_, n) => `${codec}:${n}`.padEnd(500)));
    for (const [index, codec] of codecs.entries()) await kcatSend(`${prefix}.a`, texts[index], ['-z', codec]);
    await eventually(() => expect(codecs.map((codec) => tally.texts(codec))).toEqual(texts));

    const consumer = await connected(stockClient().consumer({ groupId: prefix }));
    await consumer.subscribe({ topic: `${prefix}.a`, fromBeginning: true });
    const crash = new Promise<{ error: Error; restart: boolean }>((resolve) =>
      consumer.on(consumer.events.CRASH, ({ payload }) => resolve(payload)),
    );
    await consumer.run({ eachMessage: async () => {} });
    // It also shows that such a consumer stops for good while its process lives.
    expect(await crash).toMatchObject({
      error: { message: expect.stringMatching(/not implemented/) },
      restart: false,
    });
  });

  test('connecting does not fence, and a failed commit leaves the producer stuck', async () => {
    const topic = uniquePrefix();
    await createTopic(topic);
    const messages = [{ value: 'x' }];
    const old = await stockProducer(topic);
    const before = await old.transaction();
    await before.send({ topic, messages });
    await stockProducer(topic);
    await before.send({ topic, messages });

    const link = new Link({ brokers });
    await FencedWriter.fence(link, topic, topic).finally(() => link.close());
    await expect(before.commit()).rejects.toThrow(/epoch/);
    await expect(old.transaction()).rejects.toThrow(/state/);
  });

  test('a batch over 1 MiB fails for good, and keys are hashed unlike librdkafka', async () => {
    const topic = uniquePrefix();
    await createTopic(topic, 5);
    const producer = await stockProducer();
    const messages = [1, 2, 3].map(() => ({ partition: 0, value: randomBytes(400_000) }));
    await expect(producer.send({ topic, messages })).rejects.toMatchObject({ type: 'MESSAGE_TOO_LARGE' });

    await producer.send({ topic, messages: [{ key: 'paper', value: 'murmur2' }] });
    await kcatSend(topic, ['crc32'], ['-k', 'paper']);
    const ends = await (await connected(stockClient().admin())).fetchTopicOffsets(topic);
    expect(ends.filter(({ high }) => high === '1')).toHaveLength(2);
  });
});
