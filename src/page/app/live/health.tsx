import type { VNode } from 'preact';
import type { Health } from '../../view.js';

const LOOKS: Record<Health, { label: string; tone: string }> = {
  ok: { label: 'On plan', tone: 'good' },
  planning: { label: 'Planning', tone: 'busy' },
  short: { label: 'Short', tone: 'fault' },
  stale: { label: 'Stale', tone: 'warning' },
  failing: { label: 'Failing', tone: 'fault' },
};

export const needsAttention = ({ health }: { health: Health }): boolean =>
  health !== 'ok' && health !== 'planning';

export function HealthBadge({ health }: { health: Health }): VNode {
  return <span class={`badge health ${LOOKS[health].tone}`}>{LOOKS[health].label}</span>;
}
