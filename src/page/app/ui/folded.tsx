import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';

/** Detail that is built only while it is open. */
export function Folded({ label, children }: { label: string; children: () => ComponentChildren }): VNode {
  const [open, setOpen] = useState(false);
  return (
    <details class="folded" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{label}</summary>
      {open && children()}
    </details>
  );
}
