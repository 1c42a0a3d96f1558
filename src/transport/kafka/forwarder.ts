import { cutToFit } from '../bundle.js';
import type { Entry, Lag, Message } from '../transport.js';
import { type Context, journalRecords, takeOver } from './context.js';
import type { FencedWriter } from './fenced-writer.js';
import { merge, Queue } from './merge.js';
import { type Cursor, type Fetched, Reader } from './reader.js';
import { inputsRecord } from './stored-state.js';
import { pause } from './supervisor.js';

interface Input extends Cursor {
  queue: Queue;
  /** The offset before which everything is in the journal. */
  forwarded: number;
  end: number;
}

/** A producer's batches for several topics reach the brokers a few milliseconds apart, in any order. */
const GRACE_MS = 25;
const MAX_QUEUED = 5000;
const MAX_PER_COMMIT = 20_000;

/**
 * Copies the input topics to the journal, exactly once. One replica does it for all partitions, as
 * only a reader of them all can put a plant's events from four topics in order.
 */
export class Forwarder {
  private inputs: Input[] = [];

  constructor(private readonly context: Context) {}

  lag(): Lag[] {
    return this.inputs.map(({ topic, partition, end, forwarded }) => ({
      topic,
      partition,
      lag: Math.max(0, end - forwarded),
    }));
  }

  /** Forwards until the abort or the first error. */
  async run(signal: AbortSignal, working: () => void): Promise<void> {
    const { writer, state } = await takeOver(this.context, 'inputs', 0, signal);
    // The watcher waits for news. The reader then asks every partition at once, without waiting.
    const watcher = new Reader<Input>(this.context.options);
    const reader = new Reader<Input>(this.context.options);
    const hangUp = (): void => [watcher, reader].forEach(({ link }) => link.close());
    signal.addEventListener('abort', hangUp);
    let committing = Promise.resolve();
    try {
      let fetchedAt = -Infinity;
      let idle = false;
      while (!signal.aborted) {
        await this.discover(state.inputs);
        if (idle) {
          await this.accept(await watcher.poll(this.inputs));
          fetchedAt = performance.now();
        }
        let entries: Entry[] = [];
        if (!idle || this.hasQueued()) {
          const wait = fetchedAt + GRACE_MS - performance.now();
          if (wait > 0) await pause(wait, signal);
          await this.refill(reader);
          const queues = this.inputs.map(({ queue }) => queue);
          entries = merge(queues, fetchedAt, MAX_PER_COMMIT);
          fetchedAt = performance.now();
        }
        await committing;
        committing = this.commit(writer, entries).then(working);
        idle = !this.hasQueued();
        // In a backlog the next fetch overlaps the commit, whose error then waits for its turn.
        if (idle) await committing;
        else committing.catch(() => {});
      }
    } finally {
      await committing.catch(() => {});
      signal.removeEventListener('abort', hangUp);
      hangUp();
      this.inputs = [];
    }
  }

  private hasQueued(): boolean {
    return this.inputs.some(({ queue }) => queue.length > 0);
  }

  /** Input topics may have any number of partitions, and may gain more. */
  private async discover(stored: readonly Cursor[]): Promise<void> {
    const { link, names } = this.context;
    for (const topic of names.inputs) {
      const count = await link.patiently(() => link.partitionCount(topic));
      for (
        let partition = this.inputs.filter((input) => input.topic === topic).length;
        partition < count;
        partition++
      ) {
        const offset =
          stored.find((cursor) => cursor.topic === topic && cursor.partition === partition)?.offset ??
          (await link.offset({ topic, partition }, 'start'));
        this.inputs.push({ topic, partition, offset, forwarded: offset, end: offset, queue: new Queue() });
      }
    }
  }

  private async refill(reader: Reader<Input>): Promise<void> {
    for (const { queue } of this.inputs) queue.drained = false;
    const fetched = await reader.fetch(this.inputs.filter(({ queue }) => queue.length < MAX_QUEUED));
    await this.accept(fetched);
    for (const { cursor, next, end, outOfRange } of fetched)
      cursor.queue.drained = !outOfRange && next >= end;
  }

  private async accept(fetched: readonly Fetched<Input>[]): Promise<void> {
    const { options, link } = this.context;
    const receivedAt = Date.now();
    for (const { cursor: input, records, next, end, outOfRange } of fetched) {
      const { topic, partition } = input;
      if (outOfRange) {
        const start = await link.offset(input, 'start');
        const fields = { topic, partition, expected: input.offset, start };
        options.log.error(fields, 'Input records expired or were deleted; going on from the oldest one');
        input.offset = start;
        continue;
      }
      const timed = records.map(({ offset, timestamp, headers, value, unreadable }) => {
        const damage = unreadable && 'unreadable';
        const message: Message = { source: topic, partition, offset, receivedAt, headers, value, damage };
        const { key, rank = 0 } = options.route(message);
        return { key, message: cutToFit(message), timestamp, rank };
      });
      if (timed.length > 0) input.queue.add(timed, performance.now());
      input.offset = next;
      input.end = end;
    }
  }

  private async commit(writer: FencedWriter, entries: readonly Entry[]): Promise<void> {
    const { inputs } = this;
    const cursors = inputs.map(({ topic, partition, offset, queue }) => ({
      topic,
      partition,
      offset: queue.head?.message.offset ?? offset,
    }));
    const moved = cursors.filter(({ offset }, index) => offset !== inputs[index].forwarded);
    if (moved.length === 0 && entries.length === 0) return;
    const progress = { topic: this.context.names.state, partition: 0, ...inputsRecord(cursors) };
    await writer.commit([...journalRecords(this.context, entries), progress], moved);
    cursors.forEach(({ offset }, index) => (inputs[index].forwarded = offset));
  }
}
