import { createHash } from 'node:crypto';
import type { z } from 'zod';
import { bareName } from '../horizon/spelling.js';
import { EVENT_LIMITS } from '../horizon/event-limits.js';
import { envelopeSchema, EVENT_TYPES, type EventType, type PlantEvent } from '../horizon/events.js';
import { parseEvent } from '../horizon/parse-event.js';
import { eventSources } from './events/event-sources.js';
import { dateMender, type DateOptions } from './events/event-dates.js';
import type { EventLine } from './events/json-lines.js';
import { type Fault, MAX_FAULTS, type Place, refuse } from './input-error.js';
import { type Issue, misspeltKeys } from './issues.js';
import { faultsOf, fit } from './load-document.js';
import { counted, quoted } from './printable.js';
import { readBytes } from './read-text.js';
import { type Container, isRecord, type Source } from './source.js';
import { didYouMean } from './suggest.js';

export interface EventOptions extends DateOptions {
  /** The subject of events that name none. */
  plant?: string;
  /** The type of events that name none. */
  type?: string;
  /** Starts the ids of events that have none. Default: a digest of those events. */
  batch?: string;
}

export interface FileEvent extends EventLine {
  place: Place;
  event: PlantEvent;
}

interface EventFile {
  events: FileEvent[];
  /** Where ids were derived: what they start with. */
  batch?: string;
}

const shortType = (type: string): string => type.replace(/^dcrs\./, '');

const TYPES = Object.keys(EVENT_TYPES) as EventType[];
const ENVELOPE = envelopeSchema.partial({ id: true });
const SCHEMAS = new Map<unknown, z.ZodType>(
  TYPES.map((type) => [type, ENVELOPE.extend({ data: EVENT_TYPES[type].data })]),
);
const SPELLINGS = new Map(
  TYPES.flatMap((type) => [
    [bareName(type), type],
    [bareName(shortType(type)), type],
  ]),
);

/** The valid events of a file, each with an id and a subject. An `InputError` lists all its faults. */
export async function loadEvents(file: string, options: EventOptions = {}): Promise<FileEvent[]> {
  return (await parseEventFile(file, await readBytes(file), options)).events;
}

export async function parseEventFile(file: string, bytes: Buffer, options: EventOptions): Promise<EventFile> {
  const faults: Fault[] = [];
  const sources = await eventSources(file, bytes, faults);
  const mendDates = dateMender(
    sources.map(({ value }) => value),
    options,
  );
  const issues: Fault[] = [];
  for (const source of sources) {
    if (issues.length > MAX_FAULTS) break;
    const inDates = mendDates(source.value);
    const others = complete(source, options).filter(
      ({ path }) => !inDates.some((issue) => issue.path.join() === path.join()),
    );
    const found = [...inDates, ...others];
    if (found.length + source.faults.length > 0)
      issues.push(...faultsOf(source, found, faults).slice(0, MAX_FAULTS + 1));
  }
  refuse([...faults, ...issues]);

  const batch = deriveIds(
    sources.map(({ value }) => value as Container),
    options.batch,
  );
  const events = sources.flatMap(({ value, place }): FileEvent[] => {
    const { id, type, subject, data, ...others } = value as Container;
    const text = JSON.stringify({ id, type, subject, ...others, data });
    const { event, rejection } = parseEvent(value);
    const limit = event?.type === 'dcrs.plant.defined' ? EVENT_LIMITS.plantBytes : EVENT_LIMITS.bytes;
    if (event && Buffer.byteLength(text) <= limit)
      return [{ line: place.line ?? place.row ?? 1, place, text, event }];
    faults.push({
      ...place,
      message: rejection?.reason ?? `the event is over the limit of ${counted(limit, 'byte')}`,
    });
    return [];
  });
  refuse(faults);
  return { events, batch };
}

/** Fills in what the options give, and says what is still wrong. */
function complete(source: Source, { plant, type }: EventOptions): Issue[] {
  const event = source.value;
  if (!isRecord(event)) return fit(source, ENVELOPE).issues;
  const misspelt = misspeltKeys(event, [], [...Object.keys(ENVELOPE.shape), 'data']);
  if (misspelt.length > 0) return misspelt;
  event.subject ??= plant;
  event.type ??= type;
  event.id ??= undefined;
  if (typeof event.type === 'string') event.type = SPELLINGS.get(bareName(event.type)) ?? event.type;

  const { issues } = fit(source, SCHEMAS.get(event.type) ?? ENVELOPE);
  if (typeof event.type !== 'string' || SCHEMAS.has(event.type)) return issues;
  const hint = didYouMean(shortType(event.type), TYPES.map(shortType)).replace('mean "', 'mean "dcrs.');
  return [...issues, { path: ['type'], message: `${quoted(event.type)} is not a type of event${hint}` }];
}

/**
 * An id is the batch, the event's content and its number among identical events. So a file that is sent again is
 * ignored, while equal rows all count, within a file and between different files.
 */
function deriveIds(events: readonly Container[], named?: string): string | undefined {
  const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 16);
  const sorted = (_: string, value: unknown): unknown =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  const nameless = events.filter(({ id }) => id === undefined);
  if (nameless.length === 0) return undefined;
  const contents = nameless.map((event) => digest(JSON.stringify(event, sorted)));
  const batch = named ?? digest(contents.toSorted().join());
  const seen = new Map<string, number>();
  for (const [index, content] of contents.entries()) {
    seen.set(content, (seen.get(content) ?? 0) + 1);
    nameless[index].id = `${batch}-${content}-${seen.get(content)}`;
  }
  return batch;
}
