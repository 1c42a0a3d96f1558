import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Action, ActionKind } from '../../../explain/schema/action.js';
import type { PeriodView } from '../../view.js';
import { counted, startOf } from '../format.js';
import { groupBy } from '../lists.js';
import { Card } from '../ui/card.js';
import { Choice } from '../ui/choice.js';
import { Icon } from '../ui/icon.js';
import { LongList } from '../ui/long-list.js';

const KINDS: Record<ActionKind, { verb: string; of: 'machine' | 'worker' }> = {
  buy: { verb: 'Buy', of: 'machine' },
  install: { verb: 'Install', of: 'machine' },
  move: { verb: 'Move', of: 'machine' },
  remove: { verb: 'Remove', of: 'machine' },
  hire: { verb: 'Hire', of: 'worker' },
  transfer: { verb: 'Transfer', of: 'worker' },
  release: { verb: 'Release', of: 'worker' },
};

const FILTERS = { all: 'All', machine: 'Machines', worker: 'Workers' };

/** When someone must act: at the order date while that is still to come, else when the action takes effect. */
export const duePeriod = ({ period, orderBy }: Action, current: number): number =>
  orderBy && orderBy.period >= current ? orderBy.period : period;

function placeOf({ kind, from, to }: Action): string {
  const source = from === undefined ? '' : ` from ${from}`;
  return (
    source + (to === undefined ? '' : ` ${kind === 'install' ? 'in' : kind === 'hire' ? 'into' : 'to'} ${to}`)
  );
}

function ActionItem({ action, due }: { action: Action; due: number }): VNode {
  const { kind, count, type, period, orderBy, committed, reason } = action;
  return (
    <li class={KINDS[kind].of}>
      <Icon name={KINDS[kind].of} />
      <div>
        {committed && (
          <span class="badge committed" title="Committed">
            <Icon name="committed" />
            <span class="unseen">Committed</span>
          </span>
        )}
        <p>
          <b>
            {KINDS[kind].verb} {count} × {type}
          </b>
          {placeOf(action)}
          {due < period && `, for use in period ${period}`}
          {orderBy && orderBy.period < due && `, on order since period ${orderBy.period}`}
        </p>
        {reason && <p class="quiet">{reason.message}</p>}
      </div>
    </li>
  );
}

interface Props {
  actions: Action[];
  periods: PeriodView[];
  current: number;
}

export function Actions({ actions, periods, current }: Props): VNode {
  const [filter, setFilter] = useState<keyof typeof FILTERS>('all');
  const ahead = actions
    .filter(({ kind }) => filter === 'all' || KINDS[kind].of === filter)
    .sort((a, b) => duePeriod(a, current) - duePeriod(b, current));
  const noteOn = (due: number): string => {
    const date = startOf(periods.find(({ period }) => period === due) ?? {});
    const count = ahead.filter((action) => duePeriod(action, current) === due).length;
    return `${date && `${date} · `}${counted(count, 'action')}`;
  };
  return (
    <Card
      id="actions"
      title="Actions due next"
      class="actions"
      tools={<Choice label="Actions for" options={FILTERS} value={filter} onChange={setFilter} />}
    >
      <div class="scrolls" role="group" aria-label="Actions" tabIndex={0}>
        {ahead.length === 0 && (
          <p class="empty">No {filter === 'all' ? 'machine or worker' : filter} changes in this window.</p>
        )}
        <LongList items={ahead} first={40}>
          {(shown) =>
            groupBy(shown, (action) => duePeriod(action, current)).map(([due, its]) => (
              <div key={due}>
                <h3>
                  {due === current ? `Now, in period ${due}` : `Period ${due}`}
                  <span class="quiet">{noteOn(due)}</span>
                </h3>
                <ul>
                  {its.map((action) => (
                    <ActionItem key={action.id} action={action} due={due} />
                  ))}
                </ul>
              </div>
            ))
          }
        </LongList>
      </div>
      {ahead.some(({ committed }) => committed) && (
        <p class="quiet">
          <Icon name="committed" /> Committed
        </p>
      )}
    </Card>
  );
}
