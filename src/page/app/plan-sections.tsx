import type { VNode } from 'preact';
import type { PlantView, PlanView } from '../view.js';
import { CostTerms } from './charts/cost-terms.js';
import { CostVersions } from './charts/cost-versions.js';
import { Demand } from './charts/demand.js';
import { Utilisation } from './charts/utilisation.js';
import { Actions } from './sections/actions.js';
import { Attention } from './sections/attention.js';
import { Changes } from './sections/changes.js';
import { PeriodStrip } from './sections/period-strip.js';
import { Summary } from './sections/summary.js';
import { Shop } from './shop/shop.js';
import { useKeptFocus } from './use-kept-focus.js';
import type { Select, Selection } from './use-selection.js';

interface Props {
  view: PlantView;
  plan: PlanView;
  selection: Selection;
  select: Select;
}

/** All that the live page and the report have in common. */
export function PlanSections({ view, plan, selection, select }: Props): VNode {
  useKeptFocus();
  const { periods, names, versions } = view;
  const current = periods.find(({ standing }) => standing !== 'history') ?? periods[periods.length - 1];
  const shown = periods.find(({ period }) => period === selection.period) ?? current;
  const part = names.parts.find((id) => id === selection.part);
  const focus = { periods, shown, parts: names.parts, part, select };
  return (
    <>
      <Summary plan={plan} periods={periods} current={current.period} />
      <Attention plan={plan} select={select} />
      <div class="by-period">
        <PeriodStrip periods={periods} current={current.period} shown={shown.period} select={select} />
        <div class="row wide-first">
          <Shop {...focus} />
          <Actions actions={plan.actions} periods={periods} current={current.period} />
        </div>
        <div class="row">
          <Demand {...focus} />
          <Utilisation periods={periods} shown={shown.period} names={names} />
        </div>
        <div class="row">
          <CostTerms plan={plan} shown={shown} />
          {versions.length > 0 && <CostVersions versions={versions} />}
        </div>
      </div>
      {(plan.changes ?? versions.length > 0) && <Changes changes={plan.changes} />}
    </>
  );
}
