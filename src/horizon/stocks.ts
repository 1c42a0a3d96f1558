import type { PartState, ProductState } from './state.js';

/** Keeps sums exact however long a backlog grows. */
const MOST_UNITS = 1e15;

/** Parts gained go to the backlog first, and parts lost come from the stock first. */
export function shiftPart(part: PartState, units: number): PartState {
  const offset = Math.min(Math.abs(units), units > 0 ? part.backlog : part.stock);
  const rest = Math.abs(units) - offset;
  return units > 0
    ? { ...part, backlog: part.backlog - offset, stock: Math.min(MOST_UNITS, part.stock + rest) }
    : { ...part, stock: part.stock - offset, backlog: Math.min(MOST_UNITS, part.backlog + rest) };
}

/** Returned products cannot be owed, so their stock stops at 0. */
export const shiftProduct = (product: ProductState, units: number): ProductState => ({
  ...product,
  stock: Math.min(MOST_UNITS, Math.max(0, product.stock + units)),
});
