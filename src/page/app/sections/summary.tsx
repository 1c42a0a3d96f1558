import type { VNode } from 'preact';
import type { PeriodView, PlanView } from '../../view.js';
import { counted, figure, finePercent, periodSpan, signed } from '../format.js';
import { total } from '../lists.js';
import { duePeriod } from './actions.js';

interface Props {
  plan: PlanView;
  periods: PeriodView[];
  current: number;
}

function Figure({
  label,
  value,
  note,
  tone,
}: Record<'label' | 'value' | 'note', string> & { tone?: string }): VNode {
  return (
    <div>
      <dt>{label}</dt>
      <dd class={`value ${tone ?? ''}`}>{value}</dd>
      <dd class="quiet">{note}</dd>
    </div>
  );
}

function costNote({ changes }: PlanView): string {
  if (!changes) return 'The first version';
  if (changes.periods.length === 0) return `No period shared with version ${changes.since}`;
  const span = periodSpan(changes.periods[0], changes.periods[changes.periods.length - 1]);
  return `${changes.cost.change === 0 ? 'Unchanged' : signed(changes.cost.change)} in ${span}`;
}

/** The four things that a planner asks first. */
export function Summary({ plan, periods, current }: Props): VNode {
  const planned = periods.filter(({ standing }) => standing !== 'history');
  const demand = total(planned, (now) => total(now.demand, Number));
  const partsShort = new Set(plan.shortfalls.map(({ part }) => part)).size;
  const backlogs = planned.map((now) => total(now.backlog, Number));
  const worst = Math.max(0, ...backlogs);
  const ahead = plan.actions;
  const due = ahead.filter((action) => duePeriod(action, current) === current).length;
  return (
    <dl class="summary">
      <Figure
        label={`Cost of ${periodSpan(plan.firstPeriod, plan.lastPeriod)}`}
        value={figure(plan.cost.total)}
        note={costNote(plan)}
      />
      {worst > 0 ? (
        <Figure
          label="Demand"
          value={`${figure(worst)} short`}
          note={`${counted(partsShort, 'part')}; worst in period ${planned[backlogs.indexOf(worst)].period}`}
          tone={plan.status === 'short' ? 'fault' : 'warning'}
        />
      ) : (
        <Figure label="Demand" value="All met" note={`${counted(demand, 'unit')} in the window`} />
      )}
      <Figure
        label={`Due in period ${current}`}
        value={due > 0 ? counted(due, 'action') : 'Nothing'}
        note={`${ahead.length > due ? figure(ahead.length - due) : 'No'} more in the window`}
      />
      <Figure
        label="Proven gap"
        value={plan.status === 'optimal' ? 'Optimal' : plan.gap === null ? 'Unknown' : finePercent(plan.gap)}
        note={
          plan.bound === null
            ? 'No lower bound was proven'
            : `No plan costs under ${figure(Math.floor(plan.bound))}`
        }
      />
    </dl>
  );
}
