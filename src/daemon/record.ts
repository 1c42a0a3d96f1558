import type { Triggers } from '../explain/schema/difference.js';
import type { PublishedPlan } from '../explain/schema/published-plan.js';
import type { PlantEvent } from '../horizon/events.js';
import { type PlantState, restoreState, StateFormatError } from '../horizon/state.js';
import type { Message } from '../transport/transport.js';
import type { Rejected, Version } from './view.js';

const FORMAT = 1;

export type Origin = Pick<Message, 'source' | 'partition' | 'offset' | 'receivedAt'>;

/** All that the daemon keeps under one key of the journal. Every list is bounded. */
export interface PlantRecord {
  /** Null until the plant is defined. */
  state: PlantState | null;
  plan: PublishedPlan | null;
  versions: Version[];
  /** The changes that no published plan knows yet, and when the first was received. */
  unplanned: { since: number; triggers: Triggers } | null;
  /** Of the solves since the last that succeeded. */
  failures: { count: number; reason: string } | null;
  rejections: Rejected[];
  rejectedCount: number;
  /** Events that came before the plant's definition. */
  early: { event: PlantEvent; origin: Origin }[];
  /** Of the plant file last given at a start. */
  fileDigest: string | null;
}

/** What a list of plants shows. It stands first in a snapshot, so that a list need not parse whole plants. */
export interface Heading extends Pick<PlantRecord, 'failures' | 'rejectedCount'> {
  period: number;
  definition: number;
  latest: Version | null;
  unplannedSince: number | null;
}

export const emptyRecord = (): PlantRecord => ({
  state: null,
  plan: null,
  versions: [],
  unplanned: null,
  failures: null,
  rejections: [],
  rejectedCount: 0,
  early: [],
  fileDigest: null,
});

/** Two lines of JSON: the format with the heading, then the record. Null where there is nothing to keep. */
export function encodeRecord(record: PlantRecord): Buffer | null {
  const { state, failures, rejectedCount } = record;
  if (!state && record.early.length === 0) return null;
  const heading: Heading | null = state && {
    period: state.period,
    definition: state.definition,
    latest: record.versions.at(-1) ?? null,
    unplannedSince: record.unplanned?.since ?? null,
    failures,
    rejectedCount,
  };
  return Buffer.from(`${JSON.stringify({ format: FORMAT, heading })}\n${JSON.stringify(record)}\n`);
}

/** Null where the key is no defined plant. */
export function decodeHeading(snapshot: Buffer): Heading | null {
  const line = snapshot.toString('utf8', 0, snapshot.indexOf('\n'));
  const { format, heading } = JSON.parse(line) as { format: unknown; heading: Heading | null };
  if (format === FORMAT) return heading;
  throw new StateFormatError(
    `the stored plant has format ${JSON.stringify(format)}, and this release reads format ${FORMAT}`,
  );
}

export function decodeRecord(snapshot: Buffer): PlantRecord {
  const defined = decodeHeading(snapshot) !== null;
  const record = JSON.parse(snapshot.toString('utf8', snapshot.indexOf('\n') + 1)) as PlantRecord;
  return { ...record, state: defined ? restoreState(record.state) : null };
}
