import type { VNode } from 'preact';
import type { PlanView } from '../../view.js';
import { counted, figure } from '../format.js';
import { groupBy } from '../lists.js';
import { LongList } from '../ui/long-list.js';
import { Sentences } from '../ui/sentences.js';
import type { Select } from '../use-selection.js';

type Shortfalls = PlanView['shortfalls'];

const worstOf = (shortfalls: Shortfalls): Shortfalls[number] =>
  shortfalls.reduce((worst, next) => (next.quantity > worst.quantity ? next : worst));

function extentOf(shortfalls: Shortfalls): string {
  const { quantity, period } = worstOf(shortfalls);
  if (shortfalls.length === 1) return `${counted(quantity, 'unit')} short in period ${period}`;
  return `short in ${shortfalls.length} periods from period ${shortfalls[0].period}, at worst by ${figure(quantity)} in period ${period}`;
}

/** By part, the worst first. With `select`, a part's name shows it in the drawing and the chart. */
export function ShortfallList({ shortfalls, select }: { shortfalls: Shortfalls; select?: Select }): VNode {
  const byPart = groupBy(shortfalls, ({ part }) => part).sort(
    ([, a], [, b]) => worstOf(b).quantity - worstOf(a).quantity,
  );
  return (
    <LongList items={byPart} first={3}>
      {(shown) => (
        <ul class="shortfalls">
          {shown.map(([part, its]) => (
            <li key={part}>
              <p>
                {select ? (
                  <button
                    type="button"
                    class="link"
                    onClick={() => select({ part, period: worstOf(its).period })}
                  >
                    {part}
                  </button>
                ) : (
                  part
                )}{' '}
                is {extentOf(its)}
              </p>
              <div>
                <Sentences of={its.flatMap(({ causes }) => causes.map(({ message }) => message))} first={3} />
              </div>
            </li>
          ))}
        </ul>
      )}
    </LongList>
  );
}
