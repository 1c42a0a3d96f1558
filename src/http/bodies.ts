import { textOf } from '../consumers/message.js';
import { type Entry, entryOf, SOURCES } from '../daemon/entries.js';
import { EVENT_LIMITS } from '../horizon/event-limits.js';
import { parseEvent } from '../horizon/parse-event.js';
import { Refusal } from '../horizon/rejection.js';
import { HttpFailure } from './failure.js';
import { HTTP_LIMITS } from './routes.js';

const JSON_TYPE = /^application\/(json|cloudevents(-batch)?\+json)\s*(;|$)/i;

/** No form can send these types, so no page can post without its browser asking first. */
export async function jsonBodyOf(request: Request): Promise<unknown> {
  if (!JSON_TYPE.test(request.headers.get('content-type') ?? ''))
    throw new HttpFailure(415, 'unsupported_media_type', 'send the body as "Content-Type: application/json"');
  const bytes = await bytesOf(request);
  if (bytes.length === 0) throw new HttpFailure(400, 'empty', 'the request has no body');
  try {
    return JSON.parse(textOf(bytes, 'the body'));
  } catch (error) {
    if (error instanceof Refusal) throw new HttpFailure(400, error.code, error.message);
    throw new HttpFailure(400, 'invalid_json', `the body is not JSON: ${(error as Error).message}`);
  }
}

async function bytesOf({ body, headers }: Request): Promise<Buffer> {
  const check = (size: number): void => {
    if (size <= HTTP_LIMITS.bodyBytes) return;
    throw new HttpFailure(413, 'too_large', `the body is over the limit of ${HTTP_LIMITS.bodyBytes} bytes`);
  };
  check(Number(headers.get('content-length')));
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as unknown as AsyncIterable<Uint8Array>) {
    check((size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** One event or a list as entries for the journal. One bad event refuses them all. */
export function entriesOf(body: unknown): Entry[] {
  const listed = Array.isArray(body);
  const events: unknown[] = listed ? body : [body];
  if (events.length > HTTP_LIMITS.events)
    throw new HttpFailure(413, 'too_large', `a list may hold at most ${HTTP_LIMITS.events} events`);
  const receivedAt = Date.now();
  return events.map((given, index) => {
    const failure = (code: string, reason: string): HttpFailure =>
      listed
        ? new HttpFailure(400, code, `event ${index + 1} of ${events.length}: ${reason}`, index)
        : new HttpFailure(400, code, reason);
    const { event, rejection } = parseEvent(given);
    if (!event) throw failure(rejection.code, rejection.reason);
    const value = Buffer.from(JSON.stringify(given));
    const limit = event.type === 'dcrs.plant.defined' ? EVENT_LIMITS.plantBytes : EVENT_LIMITS.bytes;
    if (value.length > limit)
      throw failure('too_large', `the event has ${value.length} bytes, and the limit is ${limit}`);
    return entryOf(event.subject, SOURCES.http, value, receivedAt);
  });
}
