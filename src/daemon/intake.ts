import { createHash } from 'node:crypto';
import { decodeMessage, originalOf } from '../consumers/decode.js';
import { apply, dueTick } from '../horizon/apply.js';
import type { BookedPeriod } from '../horizon/booked-period.js';
import type { ClockTick, PlantEvent } from '../horizon/events.js';
import type { Rejection } from '../horizon/rejection.js';
import { type Message, reasonOf } from '../transport/transport.js';
import { SOURCES } from './entries.js';
import type { Origin, PlantRecord } from './record.js';
import type { Rejected } from './view.js';

export type EventOutcome = 'applied' | 'unchanged' | 'duplicate' | 'deferred' | 'rejected';

export interface IntakeListener {
  /** Every event and tick that could be read. A deferred event comes again with its final outcome. */
  took(event: PlantEvent | ClockTick, outcome: EventOutcome, receivedAt: number): void;
  booked(period: BookedPeriod, receivedAt: number): void;
  /** `event` is missing where the message could not be read as one. */
  rejected(rejected: Rejected, event?: PlantEvent): void;
}

export interface IntakeRules {
  /** Whether the times at which messages were received move the calendar. */
  clocked: boolean;
  /** How long an event waits for its plant to be defined. */
  holdMs: number;
  hasRoomFor(plant: string): boolean;
}

/** How many events may wait for one plant, and how large each may be. */
const HELD = { events: 10_000, bytes: 16 * 1024 };
const REJECTIONS_KEPT = 20;
/** Of an original in the record. The rejected topic has more. */
const ORIGINAL_KEPT = 2_000;

const DAMAGE: Record<NonNullable<Message['damage']>, Rejection> = {
  'too-large': { code: 'too_large', reason: 'the message is too large for the journal, even compressed' },
  unreadable: { code: 'invalid_encoding', reason: 'the batch that holds the message cannot be unpacked' },
};

/** Takes one key's messages into its record. It reads no clock, so the same journal gives the same record. */
export class Intake {
  constructor(
    private readonly key: string,
    private readonly record: PlantRecord,
    private readonly rules: IntakeRules,
    private readonly listener: IntakeListener,
  ) {}

  take(message: Message): void {
    try {
      // An event belongs to the period in which it came, even if it overtakes that period's tick.
      this.followClock(message.receivedAt);
      if (message.source === SOURCES.clock) return this.giveUpOnEarly(message.receivedAt);
      if (message.damage) return this.reject(DAMAGE[message.damage], message, originalOf(message));
      const { event, rejection } = decodeMessage(message);
      if (!event) this.reject(rejection, message, originalOf(message));
      else if (event.type === 'dcrs.plant.defined') this.define(event, message);
      else if (this.mayHold(message)) this.hold(event, message);
      else this.apply(event, message);
    } catch (error) {
      this.reject(faultOf(error), message, originalOf(message));
    }
  }

  /** Whether a tick at this moment would do anything. */
  needsTick(now: number): boolean {
    const { state, early } = this.record;
    if (state) return this.rules.clocked && dueTick(state, now) !== undefined;
    return early.length > 0 && early[0].origin.receivedAt + this.rules.holdMs <= now;
  }

  /** Rejects the events that have waited too long for their plant. */
  giveUpOnEarly(now: number): void {
    const { early } = this.record;
    const waiting = early.findIndex(({ origin }) => origin.receivedAt + this.rules.holdMs > now);
    for (const { event, origin } of early.splice(0, waiting < 0 ? early.length : waiting))
      this.apply(event, origin);
  }

  private mayHold({ value }: Message): boolean {
    const { state, early } = this.record;
    return !state && early.length < HELD.events && value!.length <= HELD.bytes;
  }

  private hold(event: PlantEvent, { source, partition, offset, receivedAt }: Origin): void {
    this.record.early.push({ event, origin: { source, partition, offset, receivedAt } });
    this.listener.took(event, 'deferred', receivedAt);
  }

  private define(event: PlantEvent, message: Message): void {
    const { record } = this;
    if (!record.state && !this.rules.hasRoomFor(this.key)) {
      const reason = 'the planner holds as many plants as its setting maxPlants allows';
      return this.reject({ code: 'too_many_plants', reason }, message, originalOf(message), event);
    }
    // The file is compared with the last file and not with the plant, which an event may have redefined since.
    const digest = message.source === SOURCES.plantFile ? digestOf(event.data) : undefined;
    if (digest === record.fileDigest) return this.listener.took(event, 'duplicate', message.receivedAt);
    if (!this.apply(event, message)) return;
    record.fileDigest = digest ?? record.fileDigest;
    for (const early of record.early.splice(0)) this.apply(early.event, early.origin);
    this.followClock(message.receivedAt);
  }

  private followClock(now: number): void {
    const { state } = this.record;
    const tick = this.rules.clocked && state && dueTick(state, now);
    if (tick) this.apply(tick, { source: SOURCES.clock, receivedAt: now });
  }

  /** Whether the event was accepted. */
  private apply(event: PlantEvent | ClockTick, origin: Origin | Message): boolean {
    const { receivedAt } = origin;
    let applied: ReturnType<typeof apply>;
    try {
      applied = apply(this.record.state ?? undefined, event, this.rules.clocked ? receivedAt : undefined);
    } catch (error) {
      applied = { outcome: 'rejected', rejection: faultOf(error) };
    }
    if (applied.outcome === 'rejected') {
      const original = 'value' in origin ? originalOf(origin) : event;
      this.reject(applied.rejection, origin, original, 'id' in event ? event : undefined);
      return false;
    }
    this.record.state = applied.state;
    for (const period of applied.booked) this.listener.booked(period, receivedAt);
    const quiet = applied.outcome === 'duplicate' ? 'duplicate' : 'unchanged';
    this.listener.took(event, applied.changed ? 'applied' : quiet, receivedAt);
    return true;
  }

  private reject(rejection: Rejection, from: Origin, original: unknown, event?: PlantEvent): void {
    const { source, partition, offset, receivedAt } = from;
    const origin = { source, partition, offset, receivedAt: new Date(receivedAt).toISOString() };
    const rejected = { plant: this.key || null, ...rejection, origin, original };
    keepRejection(this.record.rejections, rejected);
    this.record.rejectedCount++;
    this.listener.rejected(rejected, event);
  }
}

/** Adds to a short list of the latest rejections. */
export function keepRejection(list: Rejected[], rejected: Rejected): void {
  const text = JSON.stringify(rejected.original ?? null);
  list.push(text.length > ORIGINAL_KEPT ? { ...rejected, original: text.slice(0, ORIGINAL_KEPT) } : rejected);
  if (list.length > REJECTIONS_KEPT) list.shift();
}

/** A bug that one event meets must not stop the plant, or the plants that share its partition. */
const faultOf = (error: unknown): Rejection => ({
  code: 'internal_error',
  reason: `the planner failed on this event: ${reasonOf(error)}`,
});

/** The order of keys does not count, so the same plant in another format is the same file. */
function digestOf(value: unknown): string {
  const sorted = (_: string, inner: unknown): unknown =>
    typeof inner === 'object' && inner !== null && !Array.isArray(inner)
      ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)))
      : inner;
  return createHash('sha256').update(JSON.stringify(value, sorted)).digest('base64');
}
