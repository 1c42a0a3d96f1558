import { createHash } from 'node:crypto';
import { EVENT_LIMITS } from './event-limits.js';

/**
 * Fingerprints of the latest events, newest generation first. A generation is a few short strings, so that
 * adding one fingerprint copies little, and the oldest generation is forgotten whole.
 */
export interface Seen {
  generations: string[][];
  /** How many fingerprints the newest generation holds. */
  newest: number;
}

interface Fingerprint {
  bucket: number;
  text: string;
}

const BUCKETS = 64;
const FULL_GENERATIONS = 4;
const GENERATION_SIZE = EVENT_LIMITS.rememberedEvents / FULL_GENERATIONS;

const emptyGeneration = (): string[] => new Array<string>(BUCKETS).fill('');

export const nothingSeen = (): Seen => ({ generations: [emptyGeneration()], newest: 0 });

/** 66 bits of SHA-256: a new event is taken for a repeat about once in 3 × 10^15. */
export function fingerprintOf({ source, id }: { source?: string | null; id: string }): Fingerprint {
  const digest = createHash('sha256')
    .update(JSON.stringify([source ?? '', id]))
    .digest();
  return { bucket: digest[31] % BUCKETS, text: `${digest.toString('base64', 0, 9).slice(0, 10)} ` };
}

export const hasSeen = ({ generations }: Seen, { bucket, text }: Fingerprint): boolean =>
  generations.some((buckets) => buckets[bucket].includes(text));

export function remember(seen: Seen, { bucket, text }: Fingerprint): Seen {
  const full = seen.newest >= GENERATION_SIZE;
  const [newest, ...older] = full
    ? [emptyGeneration(), ...seen.generations.slice(0, FULL_GENERATIONS)]
    : seen.generations;
  return {
    generations: [newest.with(bucket, newest[bucket] + text), ...older],
    newest: full ? 1 : seen.newest + 1,
  };
}
