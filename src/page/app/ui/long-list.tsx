import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { figure } from '../format.js';

const MORE_AT_ONCE = 100;

interface Props<T> {
  items: readonly T[];
  /** How many to show until the reader asks for more. */
  first: number;
  children: (shown: T[]) => ComponentChildren;
}

/** Keeps the page short and quick on a large plant. */
export function LongList<T>({ items, first, children }: Props<T>): VNode {
  const [limit, setLimit] = useState(first);
  const hidden = items.length - limit;
  const more = hidden > MORE_AT_ONCE ? `${MORE_AT_ONCE} more of ${figure(hidden)}` : `${hidden} more`;
  return (
    <>
      {children(items.slice(0, limit))}
      {items.length > first && (
        <button
          type="button"
          class="link more"
          onClick={() => setLimit(hidden > 0 ? limit + MORE_AT_ONCE : first)}
        >
          Show {hidden > 0 ? more : 'fewer'}
        </button>
      )}
    </>
  );
}
