import { EventEmitter, once } from 'node:events';
import type { Snapshot } from '../snapshot.js';
import { type Link, NoSuchTopic } from './link.js';
import type { KafkaConnection } from './options.js';
import { type Cursor, Reader } from './reader.js';
import { StoredState } from './stored-state.js';

interface Part extends Cursor {
  state: StoredState;
  loaded: boolean;
  /** The offset at which an open transaction last kept a reader waiting in vain. */
  stuckAt?: number;
}

const FRESHEN_MS = 300;

/**
 * Every replica follows the whole state topic. So it can answer for any key, and taking over a
 * partition needs only the last few records.
 */
export class StateMirror {
  private readonly reader: Reader<Part>;
  private readonly parts: Part[];
  private readonly progress = new EventEmitter().setMaxListeners(0);

  constructor(
    settings: KafkaConnection,
    private readonly link: Link,
    private readonly topic: string,
    starts: Map<number, number>,
    private readonly stored: (key: string) => void,
  ) {
    this.reader = new Reader(settings);
    this.parts = [...starts]
      .sort(([a], [b]) => a - b)
      .map(([partition, offset]) => ({ topic, partition, offset, state: new StoredState(), loaded: false }));
  }

  /** The number of partitions that the first commit recorded. Partitions added since must not move keys. */
  get partitions(): number | undefined {
    return this.parts.find(({ state }) => state.partitions)?.state.partitions;
  }

  keys(): string[] {
    return this.parts.flatMap(({ state }) => [...state.snapshots.keys()]);
  }

  snapshot(partition: number, key: string): Snapshot | undefined {
    return this.parts[partition].state.snapshots.get(key);
  }

  /** Takes the next records. */
  async follow(): Promise<void> {
    const loading = this.parts.filter((part) => !part.loaded);
    const fetched = await (loading.length > 0 ? this.reader.fetch(loading) : this.reader.poll(this.parts));
    const changed = new Set<string | undefined>();
    for (const { cursor: part, records, next, end, outOfRange } of fetched) {
      if (outOfRange) throw new NoSuchTopic(`${this.topic} was deleted or cut short`);
      for (const record of records) {
        if (record.unreadable) throw new Error(`Cannot read ${this.topic}: ${record.value?.toString()}`);
        changed.add(part.state.absorb(record));
      }
      part.offset = next;
      part.loaded ||= next >= end;
    }
    this.progress.emit('progress');
    if (loading.length > 0) return;
    for (const key of changed) if (key !== undefined) this.stored(key);
  }

  async loaded(signal: AbortSignal): Promise<void> {
    while (this.parts.some((part) => !part.loaded)) await once(this.progress, 'progress', { signal });
  }

  /** A partition's state with everything that was written before this call. */
  async current(partition: number, signal: AbortSignal): Promise<StoredState> {
    const part = this.parts[partition];
    const end = await this.link.offset(part, 'end');
    while (part.offset < end) await once(this.progress, 'progress', { signal });
    return part.state;
  }

  /** Like `current`, but a dead owner's open transaction or a lost broker only means an answer from memory. */
  async freshen(partition: number): Promise<void> {
    const part = this.parts[partition];
    if (part.stuckAt === part.offset) return;
    const signal = AbortSignal.timeout(FRESHEN_MS);
    const before = part.offset;
    await Promise.race([this.current(partition, signal).catch(() => {}), once(signal, 'abort')]);
    if (signal.aborted && part.offset === before) part.stuckAt = before;
  }

  close(): void {
    this.reader.link.close();
  }
}
