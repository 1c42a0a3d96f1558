import type { VNode } from 'preact';
import type { PlanView } from '../../view.js';
import { counted } from '../format.js';
import { Card } from '../ui/card.js';
import { Sentences } from '../ui/sentences.js';
import { DifferenceColumns } from './difference.js';

export function Changes({ changes }: Pick<PlanView, 'changes'>): VNode {
  return (
    <Card id="changes" title="Change from the last version" note={changes?.message}>
      {changes ? (
        <DifferenceColumns difference={changes}>
          <h3>What led to it</h3>
          <p class="quiet">
            {changes.eventCount > 0 ? counted(changes.eventCount, 'event') : 'No event'} since version{' '}
            {changes.since}
            {changes.eventCount > 1 && ', the latest first'}.
          </p>
          <Sentences of={changes.events.map(({ message }) => message).reverse()} />
        </DifferenceColumns>
      ) : (
        <p class="empty">This is the first version.</p>
      )}
    </Card>
  );
}
