import type { Limits } from './highs/run.js';

/** Milliseconds on a clock that all threads share and that no clock change moves. */
export const now = (): number => Number(process.hrtime.bigint() / 1000n) / 1000;

/** Rough rates for one thread, which only serve to size the steps of a solve. */
export const MOVES_PER_SECOND = 700_000;
const NODES_PER_SECOND = 200;
const ITERATIONS_PER_SECOND = 10_000;

/** What a step may spend: wall time, or search moves where the result must be reproducible. */
export class Budget {
  private moves = 0;
  private readonly began = now();

  private constructor(
    private readonly deadline: number,
    private readonly allowedMoves: number,
    private readonly cancelled: () => boolean,
    private readonly parent?: Budget,
  ) {}

  static until(deadline: number, cancelled: () => boolean): Budget {
    return new Budget(deadline, Infinity, cancelled);
  }

  static ofMoves(moves: number, cancelled: () => boolean): Budget {
    return new Budget(Infinity, moves, cancelled);
  }

  get secondsLeft(): number {
    return Math.max(
      0,
      this.timed ? (this.deadline - now()) / 1000 : (this.allowedMoves - this.moves) / MOVES_PER_SECOND,
    );
  }

  /** How many times longer than `MOVES_PER_SECOND` says its moves have taken. Always 1 under a work limit. */
  get slowdown(): number {
    return this.timed && this.moves > 0 ? (((now() - this.began) / 1000) * MOVES_PER_SECOND) / this.moves : 1;
  }

  get spent(): boolean {
    return this.spend(0) >= 1;
  }

  /** A share of what is left. What it spends counts here too. */
  share(fraction: number): Budget {
    const start = now();
    const deadline = this.timed ? start + (this.deadline - start) * fraction : Infinity;
    return new Budget(
      deadline,
      this.timed ? Infinity : (this.allowedMoves - this.moves) * fraction,
      this.cancelled,
      this,
    );
  }

  /** All that is left, but spent as soon as the condition holds. */
  unless(condition: () => boolean): Budget {
    const cancelled = (): boolean => this.cancelled() || condition();
    return new Budget(this.deadline, this.allowedMoves - this.moves, cancelled, this);
  }

  /** That many seconds, or the given share if it is less. */
  upTo(seconds: number, fraction = 1): Budget {
    return this.share(Math.min(fraction, seconds / Math.max(1e-9, this.secondsLeft)));
  }

  /** All that is left, in HiGHS's terms. */
  limits(): Limits {
    const [seconds, shouldStop] = [this.secondsLeft, this.cancelled];
    if (this.timed) return { deadline: performance.now() + seconds * 1000, shouldStop };
    return {
      nodes: Math.ceil(seconds * NODES_PER_SECOND),
      iterations: Math.ceil(seconds * ITERATIONS_PER_SECOND),
      shouldStop,
    };
  }

  /** Books some moves, and returns the part of the budget that is gone: 1 or more once it is spent. */
  spend(moves: number): number {
    this.book(moves);
    if (this.cancelled()) return 1;
    const used = this.timed ? now() - this.began : this.moves;
    const allowed = this.timed ? this.deadline - this.began : this.allowedMoves;
    return allowed > 0 ? used / allowed : 1;
  }

  private get timed(): boolean {
    return this.deadline < Infinity;
  }

  private book(moves: number): void {
    this.moves += moves;
    this.parent?.book(moves);
  }
}
