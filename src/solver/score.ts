/** What plans are ranked by: first the unmet demand, then the cost with whatever steers the search. */
export interface Score {
  unmet: number;
  cost: number;
}

export const isBetter = (a: Score, b: Score | undefined): boolean =>
  b === undefined || a.unmet < b.unmet || (a.unmet === b.unmet && a.cost < b.cost - 1e-7);
