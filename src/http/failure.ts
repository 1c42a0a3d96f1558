import type { ContentfulStatusCode } from 'hono/utils/http-status';

/** Thrown by a route, and answered as `{ code, reason }`. */
export class HttpFailure extends Error {
  constructor(
    readonly status: ContentfulStatusCode,
    readonly code: string,
    reason: string,
    /** The bad event's place in a list. */
    readonly index?: number,
  ) {
    super(reason);
  }
}
