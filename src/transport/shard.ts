import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Bundle } from './bundle.js';
import { pack, type Snapshot, unpack } from './snapshot.js';
import type { Handler, Output, Processor } from './transport.js';

export interface Checkpoint {
  /** Every key's snapshot covers the journal before this offset, so replay starts here. */
  position: number;
  snapshots: ReadonlyMap<string, Snapshot>;
}

/** What must become durable together. `snapshots` holds only those that changed. */
export interface Commit extends Checkpoint {
  /** Keys that had a snapshot and have none now. */
  deleted: string[];
  outputs: (Output & { key: string })[];
}

export interface Store {
  commit(commit: Commit): Promise<void>;
  /** The shard has closed itself. Whether its last commit took place is unknown. */
  failed(error: unknown): void;
}

interface Slot {
  handler: Handler;
  position: number;
  stored: boolean;
  /** The offset of the first record that it took since its last snapshot. */
  dirtyFrom?: number;
}

/** The most work that a restore has to replay. */
const CHECKPOINT_MS = 5000;
const MAX_WAITING_OUTPUTS = 2000;
const MAX_BUSY_MS = 20;

/** The handlers of one journal partition, from one restore until it is given up or a commit fails. */
export class Shard {
  /** The next journal offset to take. */
  position: number;
  private readonly slots = new Map<string, Slot>();
  private readonly published = new Set<string>();
  private outputs: Commit['outputs'] = [];
  private waiting: ((committed: boolean) => void)[] = [];
  private committedPosition: number;
  /** Nothing is committed before replay gets here, or a deleted key would take its old messages again. */
  private replayUntil = 0;
  private checkpointDue = false;
  private timer: NodeJS.Timeout | undefined;
  private committing: Promise<void> | undefined;
  private closed = false;

  constructor(
    private readonly processor: Processor,
    private readonly store: Store,
    from: Checkpoint,
  ) {
    this.position = this.committedPosition = from.position;
    try {
      for (const [key, snapshot] of from.snapshots) {
        this.replayUntil = Math.max(this.replayUntil, snapshot.position);
        this.open(key, snapshot);
      }
    } catch (error) {
      this.abandon();
      throw error;
    }
  }

  /** Applies records in order and moves on to `next`. It pauses now and then, so that heartbeats go out. */
  async take<R extends { offset: number }>(
    records: readonly R[],
    next: number,
    decode: (record: R) => Bundle | undefined,
  ): Promise<void> {
    try {
      let pauseAt = performance.now() + MAX_BUSY_MS;
      for (const record of records) {
        if (this.closed) return;
        const bundle = decode(record);
        if (bundle) this.apply(bundle, record.offset);
        this.moveTo(record.offset + 1);
        if (this.outputs.length > MAX_WAITING_OUTPUTS) await this.committing;
        if (performance.now() > pauseAt) {
          await nextTurn();
          pauseAt = performance.now() + MAX_BUSY_MS;
        }
      }
      this.moveTo(next);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Commits everything taken so far, then closes the handlers. */
  async finish(): Promise<void> {
    this.checkpointDue = true;
    await this.commitSoon();
    this.abandon();
  }

  /** Closes the handlers. Their next owner replays what was not committed. */
  abandon(): void {
    if (this.closed) return;
    this.closed = true;
    clearTimeout(this.timer);
    for (const { handler } of this.slots.values()) handler.close();
    for (const resolve of this.waiting) resolve(false);
  }

  private fail(error: unknown): void {
    if (this.closed) return;
    this.abandon();
    this.store.failed(error);
  }

  private open(key: string, snapshot?: Snapshot): Slot {
    let slot: Slot | undefined = undefined;
    const handler = this.processor.open(key, snapshot ? unpack(snapshot) : null, (outputs) => {
      if (this.closed || this.slots.get(key) !== slot) return Promise.resolve(false);
      this.published.add(key);
      for (const output of outputs) this.outputs.push({ ...output, key });
      void this.commitSoon();
      return new Promise((resolve) => this.waiting.push(resolve));
    });
    slot = { handler, position: snapshot?.position ?? 0, stored: snapshot !== undefined };
    this.slots.set(key, slot);
    return slot;
  }

  private apply({ key, messages }: Bundle, offset: number): void {
    const slot = this.slots.get(key) ?? this.open(key);
    if (offset < slot.position) return;
    slot.dirtyFrom ??= offset;
    slot.position = offset + 1;
    for (const message of messages) slot.handler.apply(message);
  }

  private moveTo(position: number): void {
    if (this.closed || position <= this.position) return;
    this.position = position;
    if (this.isCommitDue()) void this.commitSoon();
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.checkpointDue = true;
      void this.commitSoon();
    }, CHECKPOINT_MS);
  }

  private isCommitDue(): boolean {
    return (
      !this.closed && this.position >= this.replayUntil && (this.checkpointDue || this.published.size > 0)
    );
  }

  /** One commit runs at a time, and whatever is published meanwhile shares the next. */
  private commitSoon(): Promise<void> {
    return (this.committing ??= (async () => {
      try {
        await nextTurn();
        while (this.isCommitDue()) await this.commit();
      } catch (error) {
        this.fail(error);
      }
      this.committing = undefined;
    })());
  }

  private async commit(): Promise<void> {
    const { outputs, waiting } = this;
    const { states, position } = this.capture();
    this.outputs = [];
    this.waiting = [];
    let committed = false;
    try {
      if (states.size === 0 && position === this.committedPosition) return;
      const snapshots = new Map<string, Snapshot>();
      const deleted: string[] = [];
      for (const [key, { state, position }] of states) {
        const slot = this.slots.get(key)!;
        if (state) snapshots.set(key, { position, packed: await pack(state) });
        else if (slot.stored) deleted.push(key);
        slot.stored = state !== null;
      }
      if (this.closed) return;
      await this.store.commit({ position, snapshots, deleted, outputs });
      this.committedPosition = position;
      committed = true;
    } finally {
      for (const resolve of waiting) resolve(committed);
    }
    for (const key of states.keys()) this.closeIfStateless(key);
  }

  /** Takes the snapshots for one commit in one tick, so that they agree with its outputs. */
  private capture(): { states: Map<string, { state: Buffer | null; position: number }>; position: number } {
    const states = new Map<string, { state: Buffer | null; position: number }>();
    const take = (key: string, slot: Slot): void => {
      const state = slot.handler.snapshot();
      states.set(key, { state, position: slot.position });
      slot.dirtyFrom = undefined;
      // Without a snapshot to hold the key's place, only the shard's position keeps its outputs from repeating.
      if (!state) this.checkpointDue = true;
    };
    for (const key of this.published) take(key, this.slots.get(key)!);
    this.published.clear();

    let position = this.position;
    for (const [key, slot] of this.slots) {
      if (slot.dirtyFrom === undefined) continue;
      if (this.checkpointDue) take(key, slot);
      else position = Math.min(position, slot.dirtyFrom);
    }
    this.checkpointDue = false;
    return { states, position };
  }

  /** Strangers' keys must not pile up. */
  private closeIfStateless(key: string): void {
    const slot = this.slots.get(key)!;
    if (this.closed || slot.stored || slot.dirtyFrom !== undefined || this.published.has(key)) return;
    this.slots.delete(key);
    slot.handler.close();
  }
}
