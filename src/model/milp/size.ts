import { sum } from '../lists.js';
import type { Problem } from '../problem.js';

/** The route choices in a window's MILP, at most, without building it. The paper's example has 72. */
export function exactSize({ parts, cells, periods }: Problem): number {
  const ways = parts.flatMap(({ operations }) => operations.map(({ qualified }) => qualified.length));
  return periods * cells.length * sum(ways);
}
