/** Shares partitions evenly, and moves as few as it can from the members that hold them. */
export function share(
  partitions: number,
  holdings: ReadonlyMap<string, readonly number[]>,
): Map<string, number[]> {
  const members = [...holdings].sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || (a < b ? -1 : 1));
  const quota = (rank: number): number =>
    Math.floor(partitions / members.length) + (rank < partitions % members.length ? 1 : 0);
  const free = new Set(Array.from({ length: partitions }, (_, partition) => partition));
  const shares = members.map(([member]): [string, number[]] => [member, []]);

  const fill = (rank: number, candidates: Iterable<number>): void => {
    const [, own] = shares[rank];
    for (const partition of candidates)
      if (own.length < quota(rank) && free.delete(partition)) own.push(partition);
  };
  members.forEach(([, held], rank) => fill(rank, held));
  members.forEach((_, rank) => fill(rank, free));
  return new Map(shares);
}
