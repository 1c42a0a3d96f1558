import { bundlesOf, encodeBundle } from '../bundle.js';
import type { Entry } from '../transport.js';
import { FencedWriter } from './fenced-writer.js';
import { partitionOf } from './kafkajs.js';
import type { Link } from './link.js';
import type { Membership } from './membership.js';
import type { KafkaOptions } from './options.js';
import type { Placed } from './produce.js';
import type { StateMirror } from './state-mirror.js';
import type { StoredState } from './stored-state.js';
import type { Names } from './topics.js';

/** What the jobs of one session share. */
export interface Context {
  options: KafkaOptions;
  names: Names;
  /** For writes and other short requests. */
  link: Link;
  mirror: StateMirror;
  membership: Membership;
  /** Of the journal. */
  partitions: number;
}

/** Fence first, then read: whatever the former owner committed is in the state, and it can commit no more. */
export async function takeOver(
  { names, link, mirror, membership }: Context,
  role: string,
  partition: number,
  signal: AbortSignal,
): Promise<{ writer: FencedWriter; state: StoredState }> {
  await membership.confirmed(signal);
  const writer = await FencedWriter.fence(link, names.group, `${names.group}.${role}`);
  const state = await mirror.current(partition, signal);
  signal.throwIfAborted();
  return { writer, state };
}

export function journalRecords({ names, partitions }: Context, entries: readonly Entry[]): Placed[] {
  return bundlesOf(entries).map((bundle) => ({
    topic: names.journal,
    partition: partitionOf(bundle.key, partitions),
    key: bundle.key,
    value: encodeBundle(bundle),
  }));
}
