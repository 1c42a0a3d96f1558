import { EVENT_LIMITS } from '../horizon/event-limits.js';
import type { PlantEvent } from '../horizon/events.js';
import { nestsDeeper, parseEvent } from '../horizon/parse-event.js';
import { Refusal, type Rejection, rejectionOf } from '../horizon/rejection.js';
import { idSchema } from '../model/id-schemas.js';
import { attributeHeaders, type Message, textOf } from './message.js';

type Decoded =
  | { event: PlantEvent; rejection?: undefined }
  | {
      event?: undefined;
      rejection: Rejection;
      /** The subject, where one could be read. */
      plant?: string;
    };

/** A rejection carries at most this much of the original, so that it can always be published. */
const ORIGINAL_BYTES = 64 * 1024;

/** A CloudEvent in structured or binary mode as a valid event, or why it is none. It never throws on input. */
export function decodeMessage(message: Message): Decoded {
  let value: unknown;
  try {
    value = read(message);
    if ((value as { type?: unknown } | null)?.type !== 'dcrs.plant.defined')
      checkSize(message, EVENT_LIMITS.bytes);
  } catch (error) {
    return { rejection: rejectionOf(error), plant: subjectOf(value) ?? subjectInHeaders(message) };
  }
  const parsed = parseEvent(value);
  return parsed.event ? parsed : { ...parsed, plant: subjectOf(value) };
}

/** The plant that a message is for, without validating it. For a valid event it is the `subject`. */
export function plantOf(message: Message): string | undefined {
  try {
    return subjectOf(read(message));
  } catch {
    return subjectInHeaders(message);
  }
}

/** The event as it came: its JSON value, or else the start of its text. */
export function originalOf(message: Message): unknown {
  const { value } = message;
  if ((value?.length ?? 0) <= ORIGINAL_BYTES) {
    try {
      const original = read(message);
      if (
        !nestsDeeper(original, EVENT_LIMITS.nesting) &&
        JSON.stringify(original).length <= 2 * ORIGINAL_BYTES
      )
        return original;
    } catch {
      // What cannot be read is shown as text.
    }
  }
  return value && new TextDecoder().decode(value.subarray(0, ORIGINAL_BYTES));
}

function checkSize({ value }: Message, limit: number): void {
  if (value && value.length > limit)
    throw new Refusal('too_large', `the event has ${value.length} bytes, and the limit is ${limit}`);
}

/** Either mode as a structured event. */
function read(message: Message): unknown {
  if (!message.value?.length)
    throw new Refusal('empty', 'the message has no value; a tombstone deletes nothing here');
  checkSize(message, EVENT_LIMITS.plantBytes);
  const body = parseJson(message.value, 'the message');
  const headers = attributeHeaders(message);
  if (
    typeof body === 'object' &&
    body !== null &&
    'data_base64' in body &&
    typeof body.data_base64 === 'string'
  ) {
    // CloudEvents' SDKs write data that they were handed as bytes this way.
    const data = parseJson(Buffer.from(body.data_base64, 'base64'), 'data_base64');
    return { ...body, data_base64: undefined, data };
  }
  // Structured mode may repeat attributes in headers. No event's data has both of these keys.
  if (headers.size === 0 || (typeof body === 'object' && body !== null && 'type' in body && 'data' in body))
    return body;
  const attributes = [...headers].map(([name, value]) => [name, textOf(value, `the header ce_${name}`)]);
  return { ...Object.fromEntries(attributes), data: body };
}

function parseJson(bytes: Uint8Array, what: string): unknown {
  const text = textOf(bytes, what);
  try {
    return JSON.parse(text);
  } catch (error) {
    const framed = text.startsWith('\0') ? ' (it starts like a schema registry frame; send plain JSON)' : '';
    const detail = (error as Error).message.replace(/\p{Cc}/gu, ' ');
    throw new Refusal('invalid_json', `${what} is not JSON: ${detail}${framed}`);
  }
}

const subjectOf = (value: unknown): string | undefined =>
  idSchema.safeParse((value as { subject?: unknown } | null | undefined)?.subject).data;

function subjectInHeaders(message: Message): string | undefined {
  try {
    return subjectOf({ subject: textOf(attributeHeaders(message).get('subject') ?? '', 'the subject') });
  } catch {
    return undefined;
  }
}
