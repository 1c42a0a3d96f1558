/** Steps stay small integers, which V8 computes with much faster than with other numbers. */
const LARGEST_STEP = 2 ** 30;

/** A seeded xorshift generator: cheap enough to call several times for each move. */
export class Random {
  private readonly state = new Int32Array(1);

  constructor(seed: number) {
    // Neighbouring seeds would start alike, so their bits are mixed first.
    let mixed = Math.imul((seed | 0) ^ 0x2545f491, 0x9e3779b1);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
    this.state[0] = mixed ^ (mixed >>> 13) || 1;
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    let x = this.state[0];
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
    this.state[0] = x;
    return (Math.imul(x, 0x2c1b3c6d) >>> 2) / 0x40000000;
  }

  below(limit: number): number {
    return (this.next() * limit) | 0;
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** From 1 to `most`, with small values far more likely than large ones. */
  step(most: number): number {
    const u = this.next();
    return (1 + u * u * u * (most < LARGEST_STEP ? most : LARGEST_STEP)) | 0;
  }
}
