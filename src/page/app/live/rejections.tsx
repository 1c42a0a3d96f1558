import type { VNode } from 'preact';
import type { RejectionView } from '../../view.js';
import { clockTime } from '../format.js';
import { groupBy } from '../lists.js';
import { Card } from '../ui/card.js';
import { LongList } from '../ui/long-list.js';

interface Props {
  own: RejectionView[];
  /** Those that name no defined plant, and so could be meant for any. */
  stray: RejectionView[];
}

export function Rejections({ own, stray }: Props): VNode {
  const latestFirst = [...own, ...stray].sort((a, b) => b.receivedAt.localeCompare(a.receivedAt));
  const rejections = groupBy(latestFirst, (rejection) => JSON.stringify(rejection));
  return (
    <Card
      id="rejections"
      title="Rejected events"
      note={
        rejections.length > 0
          ? 'The latest first. Each changed nothing, and can be corrected and sent again.'
          : 'None lately.'
      }
    >
      <LongList items={rejections} first={5}>
        {(shown) => (
          <ul class="rejections">
            {shown.map(([key, [rejection]]) => (
              <li key={key}>
                <details>
                  <summary>
                    <time class="quiet">{clockTime(rejection.receivedAt)}</time> <code>{rejection.code}</code>{' '}
                    {rejection.reason}{' '}
                    {stray.includes(rejection) && <span class="badge">No known plant</span>}
                  </summary>
                  <p class="quiet">From {rejection.origin}</p>
                  <pre>{rejection.original}</pre>
                </details>
              </li>
            ))}
          </ul>
        )}
      </LongList>
    </Card>
  );
}
