/** When an event says that it happened. */
export interface Stamp {
  /** Milliseconds since 1970. */
  time: number;
  /** The time lay far in the future when the event was received, so it must not hold off later events. */
  doubted?: true;
}

/** What events have said about one number that the plant file also gives. */
export interface Tally {
  /** Replaces the file's number. */
  set?: number;
  stamp?: Stamp;
  /** Changes since then, as time and amount, oldest first. */
  moves?: [number, number][];
}

const CLOCK_SKEW = 24 * 3_600_000;

/** Moves are kept apart only so that a replacement can arrive out of order among them. */
const MOVES_KEPT = 16;

export function stampOf(time: string | null | undefined, receivedAt = Infinity): Stamp | undefined {
  if (!time) return undefined;
  // Date.parse stops at milliseconds, and many producers give microseconds.
  const millis = Date.parse(time) + Number(`0.${/\.\d{3}(\d+)/.exec(time)?.[1] ?? 0}`);
  return millis > receivedAt + CLOCK_SKEW ? { time: millis, doubted: true } : { time: millis };
}

/** The later time wins. Where times are equal, missing or not to be compared, the later arrival does. */
export function isSuperseded(incoming: Stamp | undefined, held: Stamp | undefined): boolean {
  if (!incoming || !held || (held.doubted && !incoming.doubted)) return false;
  return incoming.time < held.time;
}

/** The field to spread into a record. An event without a time keeps the old stamp, so older events stay out. */
export function stamped(incoming: Stamp | undefined, held: Stamp | undefined): { stamp?: Stamp } {
  const stamp = incoming ?? held;
  return stamp ? { stamp } : {};
}

export function valueOf(tally: Tally | undefined, fromFile: number): number {
  let value = tally?.set ?? fromFile;
  for (const [, amount] of tally?.moves ?? []) value = Math.max(0, value + amount);
  return value;
}

/** Returns the same tally where the replacement is superseded. Moves timed after it stay. */
export function replaced(tally: Tally, value: number, stamp: Stamp | undefined): Tally {
  if (isSuperseded(stamp, tally.stamp)) return tally;
  if (!stamp && !tally.stamp) return { set: value };
  const moves = stamp ? tally.moves?.filter(([time]) => time > stamp.time) : undefined;
  return { set: value, ...stamped(stamp, tally.stamp), ...(moves?.length ? { moves } : {}) };
}

/** Returns the same tally where a later replacement already counts the move. */
export function moved(tally: Tally, amount: number, stamp: Stamp | undefined, fromFile: number): Tally {
  if (isSuperseded(stamp, tally.stamp)) return tally;
  const earlier = tally.moves ?? [];
  const time = stamp && !stamp.doubted ? stamp.time : (earlier.at(-1)?.[0] ?? 0);
  const at = earlier.findLastIndex(([other]) => other <= time) + 1;
  const moves = earlier.toSpliced(at, 0, [time, amount]);

  const merge = earlier[at - 1]?.[0] === time ? at - 1 : moves.length > MOVES_KEPT ? 0 : -1;
  if (merge >= 0) {
    const after = (count: number): number =>
      valueOf({ set: tally.set, moves: moves.slice(0, count) }, fromFile);
    moves.splice(merge, 2, [moves[merge + 1][0], after(merge + 2) - after(merge)]);
  }
  return { ...tally, moves };
}
