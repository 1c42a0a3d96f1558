import { setTimeout as sleep } from 'node:timers/promises';
import { Bytes } from './bytes.js';
import type { Connection } from './connection.js';
import { createErrorFromCode } from './kafkajs.js';
import { byTopic, Link, type TopicPartition } from './link.js';
import type { KafkaConnection } from './options.js';
import { committedRecords, type KafkaRecord } from './record-batches.js';

export interface Cursor extends TopicPartition {
  /** The next offset to fetch. Its holder moves it. */
  offset: number;
}

export interface Fetched<C extends Cursor> {
  cursor: C;
  records: KafkaRecord[];
  /** Where to fetch next. */
  next: number;
  /** The offset before which every transaction is decided. */
  end: number;
  /** The cursor is before the partition's start or past its end. */
  outOfRange: boolean;
}

type Answer<C extends Cursor> = (Fetched<C> & { from: number })[];

const WAIT_MS = 500;
const MAX_PARTITION_BYTES = 1 << 20;
const MAX_FETCH_BYTES = 16 << 20;
const OFFSET_OUT_OF_RANGE = 1;

/** Fetches committed records from given offsets, with no consumer group involved. */
export class Reader<C extends Cursor> {
  readonly link: Link;
  private readonly waiting = new Set<Connection>();
  private answers: Answer<C> = [];
  private failure: Error | undefined;
  private wake: (() => void) | undefined;
  private turn = 0;

  constructor(settings: KafkaConnection) {
    this.link = new Link(settings);
  }

  /** What every cursor has now. */
  fetch(cursors: readonly C[]): Promise<Fetched<C>[]> {
    return this.link.patiently(async () => {
      const groups = [...(await this.link.byLeader(cursors))];
      return (await Promise.all(groups.map(([leader, group]) => this.ask(leader, group, 0)))).flat();
    });
  }

  /** Waits up to half a second for records. A quiet broker does not hold up a busy one. */
  async poll(cursors: readonly C[]): Promise<Fetched<C>[]> {
    if (cursors.length === 0) return sleep(WAIT_MS / 2, []);
    try {
      if (this.answers.length === 0) await this.awaitAnswer(cursors);
      if (this.failure) throw this.failure;
    } catch (error) {
      this.failure = undefined;
      this.link.forgetLeaders();
      throw error;
    }
    const wanted = new Set(cursors);
    const { answers } = this;
    this.answers = [];
    // A cursor may have moved or gone while its broker kept us waiting, and two brokers may have answered for it.
    return answers.filter(({ cursor, from }) => cursor.offset === from && wanted.delete(cursor));
  }

  private async awaitAnswer(cursors: readonly C[]): Promise<void> {
    for (const [leader, group] of await this.link.byLeader(cursors)) {
      if (this.waiting.has(leader)) continue;
      this.waiting.add(leader);
      void this.ask(leader, group, WAIT_MS)
        .then((answer) => void this.answers.push(...answer))
        .catch((error: Error) => (this.failure = error))
        .finally(() => {
          this.waiting.delete(leader);
          this.wake?.();
        });
    }
    if (this.answers.length === 0 && !this.failure)
      await new Promise<void>((resolve) => (this.wake = resolve));
  }

  private async ask(leader: Connection, cursors: C[], maxWaitTime: number): Promise<Answer<C>> {
    // Only the first partition with data may exceed the size limit, so each gets its turn at the front.
    const first = this.turn++ % cursors.length;
    const asked = [...cursors.slice(first), ...cursors.slice(0, first)].map((cursor) => ({
      topic: cursor.topic,
      partition: cursor.partition,
      from: cursor.offset,
      cursor,
    }));
    const topics = byTopic(asked, ({ partition, from }) => ({
      partition,
      fetchOffset: from,
      maxBytes: MAX_PARTITION_BYTES,
    }));
    const request = { maxWaitTime, maxBytes: MAX_FETCH_BYTES, topics };
    const response = await leader.call((broker) => broker.fetchRaw(request));

    const answer: Answer<C> = [];
    for (const { topic, partition, errorCode, end, aborted, batches } of parseFetch(response)) {
      const { cursor, from } = asked.find((item) => item.topic === topic && item.partition === partition)!;
      const outOfRange = errorCode === OFFSET_OUT_OF_RANGE;
      if (errorCode !== 0 && !outOfRange) {
        const error = createErrorFromCode(errorCode);
        throw Object.assign(error, { message: `Reading ${topic}: ${error.message}` });
      }
      answer.push({ cursor, from, end, outOfRange, ...(await committedRecords(batches, from, aborted)) });
    }
    return answer;
  }
}

interface PartitionResponse extends TopicPartition {
  errorCode: number;
  end: number;
  aborted: { producerId: number; firstOffset: number }[];
  batches: Buffer;
}

/** Version 11 of the response. The skips pass fields that we have no use for. */
function parseFetch(response: Buffer): PartitionResponse[] {
  const bytes = new Bytes(response);
  const errorCode = bytes.skip(4).int16();
  if (errorCode !== 0) throw createErrorFromCode(errorCode);
  const topics = bytes.list(bytes.skip(4).int32(), () => {
    const topic = bytes.text(bytes.int16());
    return bytes.list(bytes.int32(), () => ({
      topic,
      partition: bytes.int32(),
      errorCode: bytes.int16(),
      end: bytes.skip(8).int64(),
      aborted: bytes.list(bytes.skip(8).int32(), () => ({
        producerId: bytes.int64(),
        firstOffset: bytes.int64(),
      })),
      batches: bytes.take(bytes.skip(4).int32()) ?? Buffer.alloc(0),
    }));
  });
  return topics.flat();
}
