import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Overview } from '../../view.js';
import { useSelection } from '../use-selection.js';
import { ApiError } from './api.js';
import { Contents } from './contents.js';
import { LivePlant } from './live-plant.js';
import { PlantList } from './plant-list.js';
import { Rejections } from './rejections.js';
import { TokenForm } from './token-form.js';
import { usePolled } from './use-polled.js';

export function LiveApp(): VNode {
  const [refusal, setRefusal] = useState<string>();
  return refusal === undefined ? (
    <Plants onRefused={setRefusal} />
  ) : (
    <TokenForm refusal={refusal} onEntered={() => setRefusal(undefined)} />
  );
}

function Plants({ onRefused }: { onRefused: (reason: string) => void }): VNode {
  const [paused, setPaused] = useState(false);
  const [selection, select] = useSelection();
  const { data, error } = usePolled<Overview>('page/data/plants', paused);
  const refused = error instanceof ApiError && error.status === 401;
  const id = selection.plant ?? data?.plants[0]?.id;
  const entry = data?.plants.find((plant) => plant.id === id);

  useEffect(() => {
    if (refused) onRefused(error.message);
  }, [refused]);
  useEffect(() => {
    document.title = id === undefined ? 'dcrs-planner' : `${id} · dcrs-planner`;
    // A plant that is defined later may sort first, and must not take this one's place.
    if (id !== selection.plant) select({ plant: id });
  }, [id, selection.plant]);

  const link = paused ? 'Paused' : error ? 'Offline' : 'Live';
  return (
    <div class="frame">
      <aside>
        <button type="button" class="skip" onClick={() => document.querySelector('main')?.focus()}>
          Skip to the plan
        </button>
        <div class="brand">
          <b>dcrs-planner</b>
          <span class={`link-state ${link.toLowerCase()}`}>{link}</span>
          <button type="button" onClick={() => setPaused(!paused)}>
            {paused ? 'Resume' : 'Pause'}
            <span class="unseen"> this page's updates</span>
          </button>
        </div>
        <PlantList plants={data?.plants ?? []} chosen={id} />
        {entry?.plan && <Contents />}
      </aside>
      <main tabIndex={-1}>
        {error && !refused && (
          <p class="offline-note" role="alert">
            {error instanceof ApiError
              ? `The daemon says: ${error.message}.`
              : 'The daemon cannot be reached.'}
            {data && ' What you see may be out of date.'} Trying again.
          </p>
        )}
        {data && entry && (
          <LivePlant
            key={id}
            entry={entry}
            stray={data.rejections}
            paused={paused}
            selection={selection}
            select={select}
          />
        )}
        {data && !entry && (
          <>
            <header class="masthead">
              <h1>{id === undefined ? 'No plants yet' : `There is no plant “${id}”`}</h1>
              <p class="quiet">
                Start the daemon with <code>--plant FILE</code>, or send a <code>dcrs.plant.defined</code>{' '}
                event. A daemon that has just started may still be restoring its plants.
              </p>
            </header>
            <Rejections own={[]} stray={data.rejections} />
          </>
        )}
      </main>
    </div>
  );
}
