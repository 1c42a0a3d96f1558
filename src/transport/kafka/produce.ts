import { MAX_RECORD_BYTES } from '../bundle.js';
import { partitionOf, type ProducerIdentity, type RecordToWrite } from './kafkajs.js';
import { byTopic, type Link, type TopicPartition } from './link.js';

export type Placed = TopicPartition & RecordToWrite;

/** Lets the broker refuse a fenced producer and drop a batch that it already has. */
export interface Sequencer {
  identity: ProducerIdentity;
  /** The first of `count` new sequence numbers. */
  claim(place: TopicPartition, count: number): number;
}

interface Batch extends TopicPartition {
  messages: RecordToWrite[];
  bytes: number;
  firstSequence?: number;
}

/** A request with a larger record is compressed, which lets a plan of several MiB pass a limit of 1 MiB. */
export const MAX_PLAIN_BYTES = 512 << 10;
const RECORD_OVERHEAD_BYTES = 32;
const PRODUCE_TIMEOUT_MS = 10_000;
const [NONE, GZIP] = [0, 1];

function sizeOf({ key, value, headers = {} }: RecordToWrite): number {
  const parts = [key, value ?? '', JSON.stringify(headers)];
  return parts.reduce((sum, part) => sum + Buffer.byteLength(part), RECORD_OVERHEAD_BYTES);
}

/** Chooses each record's partition by its key. */
export async function place(
  link: Link,
  records: readonly (RecordToWrite & { topic: string })[],
): Promise<Placed[]> {
  const counts = new Map<string, number>();
  for (const { topic } of records) {
    if (!counts.has(topic)) counts.set(topic, await link.patiently(() => link.partitionCount(topic)));
  }
  return records.map((record) => ({
    ...record,
    partition: partitionOf(record.key, counts.get(record.topic)!),
  }));
}

/** Rounds to send one after the other. Each has at most one batch for a partition, of a size that brokers take. */
function roundsOf(records: readonly Placed[]): Batch[][] {
  const rounds: Batch[][] = [];
  const open = new Map<string, { batch: Batch; round: number }>();
  for (const record of records) {
    const { topic, partition } = record;
    const bytes = sizeOf(record);
    let last = open.get(`${partition} ${topic}`);
    if (!last || last.batch.bytes + bytes > MAX_RECORD_BYTES) {
      last = { batch: { topic, partition, messages: [], bytes: 0 }, round: last ? last.round + 1 : 0 };
      open.set(`${partition} ${topic}`, last);
      (rounds[last.round] ??= []).push(last.batch);
    }
    last.batch.messages.push(record);
    last.batch.bytes += bytes;
  }
  return rounds;
}

/** Resolves once all in-sync replicas have the records. */
export async function produce(link: Link, records: readonly Placed[], sequencer?: Sequencer): Promise<void> {
  for (const round of roundsOf(records)) {
    for (const batch of round) batch.firstSequence = sequencer?.claim(batch, batch.messages.length);
    const unsent = new Set(round);
    await link.patiently(async () => {
      const requests = [...(await link.byLeader(unsent))].map(async ([leader, batches]) => {
        const large = batches.some(({ messages }) =>
          messages.some(({ value }) => Buffer.byteLength(value ?? '') > MAX_PLAIN_BYTES),
        );
        const topicData = byTopic(batches, (batch) => batch);
        const request = {
          ...sequencer?.identity,
          timeout: PRODUCE_TIMEOUT_MS,
          compression: large ? GZIP : NONE,
          topicData,
        };
        await leader
          .call((broker) => broker.produce(request))
          .catch((error: Error) => {
            if (!leader.lost)
              error.message = `Writing to ${topicData.map(({ topic }) => topic).join(', ')}: ${error.message}`;
            throw error;
          });
        for (const batch of batches) unsent.delete(batch);
      });
      // Nothing may still be on its way when the next attempt starts.
      await Promise.allSettled(requests);
      await Promise.all(requests);
    });
  }
}
