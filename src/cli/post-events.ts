import { InputError } from '../files/input-error.js';
import type { FileEvent } from '../files/load-events.js';

/** Well within what the daemon takes in one request. */
const MOST_EVENTS = 1000;
const MOST_BYTES = 1024 * 1024;
const TIMEOUT_MS = 60_000;

class SendError extends Error {
  readonly code = 'send_failed';
}

/** Posts the events to a daemon in order, and resolves once all are durable there. */
export async function postEvents(
  daemon: URL,
  token: string | undefined,
  events: readonly FileEvent[],
): Promise<void> {
  const url = new URL(daemon);
  url.pathname = url.pathname.replace(/\/*(\/events\/?)?$/, '/events');
  let sent = 0;
  for (const request of requestsOf(events)) {
    const failure = (cause: string): SendError =>
      new SendError(
        `${url.origin} ${cause}. It has confirmed ${sent} of ${events.length} events, and sending the file again is safe.`,
      );
    const { status, body } = await post(url, token, request).catch((error: Error) => {
      throw failure(
        `cannot be reached (${error.cause instanceof Error ? error.cause.message || 'connection refused' : error.message})`,
      );
    });
    if (status !== 202) {
      const { reason = 'no reason given', index = -1 } = refusalIn(body);
      if (status === 400 || status === 413) {
        const kept = sent > 0 ? ` (the first ${sent} events were accepted)` : '';
        throw new InputError({
          ...request[index]?.place,
          message: `the daemon refused it: ${reason}${kept}`,
        });
      }
      throw failure(
        status === 401 ? 'needs its token in DCRS_TOKEN or DCRS_TOKEN_FILE' : `answered ${status}: ${reason}`,
      );
    }
    sent += request.length;
  }
}

async function post(
  url: URL,
  token: string | undefined,
  events: readonly FileEvent[],
): Promise<{ status: number; body: string }> {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) },
    body: `[${events.map(({ text }) => text).join()}]`,
    // The events go to the address that was named, and nowhere else.
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  return { status: response.status, body: await response.text() };
}

function refusalIn(body: string): { reason?: string; index?: number } {
  try {
    return { ...(JSON.parse(body) as object) };
  } catch {
    return {};
  }
}

function* requestsOf(events: readonly FileEvent[]): Generator<FileEvent[]> {
  let [request, bytes] = [[] as FileEvent[], 0];
  for (const event of events) {
    const size = Buffer.byteLength(event.text);
    if (request.length === MOST_EVENTS || (request.length > 0 && bytes + size > MOST_BYTES)) {
      yield request;
      [request, bytes] = [[], 0];
    }
    request.push(event);
    bytes += size;
  }
  if (request.length > 0) yield request;
}
