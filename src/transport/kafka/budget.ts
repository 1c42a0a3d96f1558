const [LEAST_BYTES, USUAL_BYTES, MOST_BYTES] = [16 << 10, 256 << 10, 2 << 20];
/** Far above a commit's round trips, which fewer bytes would not shorten. */
const [QUICK_MS, SLOW_MS] = [4000, 10_000];
/** A wait between commits cannot make one time out, so it counts for less. */
const WAIT_WEIGHT = 1 / 4;

/**
 * How many bytes a commit may hold. It follows what the brokers, or their quota, take in a few seconds. Only
 * failures keep it below the usual size: where others use up a shared quota, smaller commits would wait no less.
 */
export class Budget {
  bytes = USUAL_BYTES;

  /** `commit` gives the time for which a quota will hold back the next one. */
  async spend(bytes: number, commit: () => Promise<number>): Promise<void> {
    const began = performance.now();
    let next = this.bytes / 4;
    try {
      const tookMs = WAIT_WEIGHT * (await commit()) + performance.now() - began;
      const factor = tookMs > SLOW_MS ? 1 / 2 : tookMs < QUICK_MS && bytes > this.bytes / 2 ? 2 : 1;
      next = Math.max(this.bytes * factor, Math.min(USUAL_BYTES, this.bytes * 1.25));
    } finally {
      this.bytes = Math.min(MOST_BYTES, Math.max(LEAST_BYTES, Math.round(next)));
    }
  }
}
