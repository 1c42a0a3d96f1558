/** The daemon cannot do what was asked. All but `too_large` may pass, so the caller can ask again. */
export class DaemonRefusal extends Error {
  constructor(
    readonly code: 'unavailable' | 'busy' | 'too_large',
    reason: string,
  ) {
    super(reason);
  }
}
