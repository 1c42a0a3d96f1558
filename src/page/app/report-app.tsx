import type { VNode } from 'preact';
import type { PlantView } from '../view.js';
import { PlanSections } from './plan-sections.js';
import { useSelection } from './use-selection.js';

/** One plan, from the data that its file carries. */
export function ReportApp({ view }: { view: PlantView }): VNode {
  const [selection, select] = useSelection();
  return (
    <main>
      <header class="masthead">
        <h1>{view.id}</h1>
        <p class="quiet">Plan report from dcrs-planner</p>
      </header>
      {view.plan && <PlanSections view={view} plan={view.plan} selection={selection} select={select} />}
    </main>
  );
}
