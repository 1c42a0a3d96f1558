/** Milliseconds on a clock that all threads share and that no clock change moves. */
export const now = (): number => Number(process.hrtime.bigint() / 1000n) / 1000;

/** What a step may spend: wall time, or search moves where the result must be reproducible. */
export class Budget {
  private moves = 0;
  private readonly began = now();

  private constructor(
    /** Infinity under a work limit. */
    readonly deadline: number,
    private readonly allowedMoves: number,
    readonly cancelled: () => boolean,
    private readonly parent?: Budget,
  ) {}

  static until(deadline: number, cancelled: () => boolean): Budget {
    return new Budget(deadline, Infinity, cancelled);
  }

  static ofMoves(moves: number, cancelled: () => boolean): Budget {
    return new Budget(Infinity, moves, cancelled);
  }

  get timed(): boolean {
    return this.deadline < Infinity;
  }

  /** The moves left, estimated where the limit is time. */
  movesLeft(perSecond: number): number {
    return Math.max(
      0,
      this.timed ? ((this.deadline - now()) / 1000) * perSecond : this.allowedMoves - this.moves,
    );
  }

  /** A share of what is left. What it spends counts here too. */
  share(fraction: number): Budget {
    const start = now();
    const deadline = this.timed ? start + (this.deadline - start) * fraction : Infinity;
    return new Budget(deadline, (this.allowedMoves - this.moves) * fraction, this.cancelled, this);
  }

  /** Books some moves, and returns the part of the budget that is gone: 1 or more once it is spent. */
  spend(moves: number): number {
    this.book(moves);
    if (this.cancelled()) return 1;
    const [used, allowed] = this.timed
      ? [now() - this.began, this.deadline - this.began]
      : [this.moves, this.allowedMoves];
    return allowed > 0 ? used / allowed : 1;
  }

  get spent(): boolean {
    return this.spend(0) >= 1;
  }

  private book(moves: number): void {
    this.moves += moves;
    this.parent?.book(moves);
  }
}
