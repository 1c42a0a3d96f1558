/**
 * Lets one plant for each solver thread solve at a time. A plant holds at most one place and every solve
 * has a time limit, so all take turns, whatever their size. A plant reads its state only when its turn
 * comes, so the events that arrive while it waits cost no further solve.
 */
export class SolveQueue {
  private readonly waiting = new Set<() => Promise<void>>();
  private readonly running = new Set<{ since: number }>();

  constructor(private readonly places: number) {}

  get length(): number {
    return this.waiting.size;
  }

  /** How long the oldest running turn has lasted. */
  longestTurnMs(): number {
    const [oldest] = this.running;
    return oldest ? performance.now() - oldest.since : 0;
  }

  /** A turn must not reject. Joining again while it waits keeps its place. */
  join(turn: () => Promise<void>): void {
    this.waiting.add(turn);
    this.admit();
  }

  leave(turn: () => Promise<void>): void {
    this.waiting.delete(turn);
  }

  private admit(): void {
    for (const turn of this.waiting) {
      if (this.running.size >= this.places) return;
      this.waiting.delete(turn);
      const place = { since: performance.now() };
      this.running.add(place);
      void turn().finally(() => {
        this.running.delete(place);
        this.admit();
      });
    }
  }
}
