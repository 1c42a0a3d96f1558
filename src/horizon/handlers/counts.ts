import { positionOf } from '../addressing.js';
import { isSuperseded, stamped } from '../tally.js';
import type { Handler } from './handler.js';

/** A count says what is on the shelf. What is owed to customers stays owed. */
export const countStock: Handler<'dcrs.stock.counted'> = (state, { part, product, quantity }, stamp) => {
  const table = part === undefined ? 'products' : 'parts';
  const position = positionOf(state, table, part ?? product!);
  const before = state[table][position];
  if (isSuperseded(stamp, before.stamp)) return 'superseded';
  const items: readonly object[] = state[table];
  const after = { ...before, stock: quantity, ...stamped(stamp, before.stamp) };
  return { state: { ...state, [table]: items.with(position, after) }, changed: quantity !== before.stock };
};
