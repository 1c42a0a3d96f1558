import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { LivePlantView, PlantEntry, RejectionView } from '../../view.js';
import { clockTime } from '../format.js';
import { PlanSections } from '../plan-sections.js';
import type { Select, Selection } from '../use-selection.js';
import { WhatIf } from '../what-if/what-if.js';
import { ApiError } from './api.js';
import { HealthBadge } from './health.js';
import { Rejections } from './rejections.js';
import { usePolled } from './use-polled.js';

interface Props {
  entry: PlantEntry;
  stray: RejectionView[];
  paused: boolean;
  selection: Selection;
  select: Select;
}

export function LivePlant({ entry, stray, paused, selection, select }: Props): VNode {
  const { id } = entry;
  const { data: view, error } = usePolled<LivePlantView>(
    `page/data/plant?id=${encodeURIComponent(id)}`,
    paused,
  );
  // News of other plants must not redraw this one.
  const sections = useMemo(
    () => view?.plan && <PlanSections view={view} plan={view.plan} selection={selection} select={select} />,
    [view, selection, select],
  );
  // The list may be a poll ahead, and the heading must speak of the plan that is on show.
  const { health, message } = view ?? entry;
  const latest = view?.versions.at(-1);
  return (
    <>
      <header class="masthead">
        <h1>{id}</h1>
        <HealthBadge health={health} />
        <p class="quiet">{message}</p>
        {latest && (
          <p class="quiet version">
            Version {latest.version}, published {clockTime(latest.time)}
          </p>
        )}
      </header>
      {error && (!view || error instanceof ApiError) && (
        <p class="card problem">The latest plan could not be loaded: {error.message}</p>
      )}
      {!error && !view && <p class="empty">Loading the plan…</p>}
      {view && !view.plan && (
        <p class="card empty">The first plan will appear here as soon as it is published.</p>
      )}
      {sections}
      {view?.plan && <WhatIf view={view} version={view.plan.version} />}
      {view && <Rejections own={view.rejections} stray={stray} />}
    </>
  );
}
