import type { VNode } from 'preact';

/** Cards by their `id`. */
const PLACES = {
  floor: 'Shop floor',
  actions: 'Actions',
  demand: 'Demand and utilisation',
  cost: 'Cost',
  changes: 'Last change',
  'what-if': 'What if',
  rejections: 'Rejected events',
};

function goTo(id: string): void {
  const card = document.getElementById(id);
  card?.scrollIntoView();
  card?.focus({ preventScroll: true });
}

/** Buttons, not links, because the address's fragment holds the selection. */
export function Contents(): VNode {
  return (
    <nav class="contents" aria-label="On this page">
      {Object.entries(PLACES).map(([id, label]) => (
        <button key={id} type="button" onClick={() => goTo(id)}>
          {label}
        </button>
      ))}
    </nav>
  );
}
