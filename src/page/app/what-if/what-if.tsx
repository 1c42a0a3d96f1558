import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { WhatIf as WhatIfAnswer } from '../../../explain/schema/published-plan.js';
import type { PlantView } from '../../view.js';
import { ApiError, request } from '../live/api.js';
import { Card } from '../ui/card.js';
import { Answer } from './answer.js';
import { SuppositionRow } from './supposition-row.js';
import { eventOf, type Supposition } from './suppositions.js';

type Outcome = { solving: true } | { problem: string } | { answer: WhatIfAnswer; version: number };

const blank = (key: number): Supposition => ({ key, label: 'An order comes in', typed: {} });

async function ask(view: PlantView, suppositions: Supposition[], signal: AbortSignal): Promise<WhatIfAnswer> {
  const response = await request(`plants/${encodeURIComponent(view.id)}/what-if`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ events: suppositions.map((supposition) => eventOf(supposition, view)) }),
    signal,
  });
  return (await response.json()) as WhatIfAnswer;
}

function problemOf(error: unknown): string {
  if (!(error instanceof ApiError)) return 'The daemon cannot be reached.';
  return `${error.index === undefined ? 'No answer' : `Supposition ${error.index + 1} cannot hold`}: ${error.message}`;
}

export function WhatIf({ view, version }: { view: PlantView; version: number }): VNode {
  const [suppositions, setSuppositions] = useState([blank(0)]);
  const [outcome, setOutcome] = useState<Outcome>();
  const asking = useRef<AbortController | undefined>(undefined);
  const addButton = useRef<HTMLButtonElement>(null);
  useEffect(() => () => asking.current?.abort(), []);

  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    asking.current?.abort();
    const { signal } = (asking.current = new AbortController());
    setOutcome({ solving: true });
    ask(view, suppositions, signal).then(
      (answer) => setOutcome({ answer, version }),
      (error) => signal.aborted || setOutcome({ problem: problemOf(error) }),
    );
  };
  const remove = (index: number): void => {
    setSuppositions(suppositions.toSpliced(index, 1));
    addButton.current?.focus();
  };
  const add = (): void =>
    setSuppositions([...suppositions, blank(suppositions[suppositions.length - 1].key + 1)]);

  return (
    <Card
      id="what-if"
      title="What if"
      note="Solves a copy of the plant with and without your suppositions, and compares the two. Nothing is published."
      class="what-if"
    >
      <form onSubmit={submit}>
        {suppositions.map((supposition, index) => (
          <SuppositionRow
            key={supposition.key}
            supposition={supposition}
            position={index + 1}
            view={view}
            onChange={(changed) => setSuppositions((all) => all.with(index, changed))}
            onRemove={suppositions.length > 1 ? () => remove(index) : undefined}
          />
        ))}
        <div class="buttons">
          <button class="primary">Compare</button>
          <button type="button" ref={addButton} onClick={add}>
            Suppose more
          </button>
        </div>
      </form>
      <div role="status">
        {outcome && 'solving' in outcome && (
          <p class="solving">Solving. Live plans come first, so this may wait.</p>
        )}
        {outcome && 'problem' in outcome && <p class="problem">{outcome.problem}</p>}
        {outcome && 'answer' in outcome && (
          <p class="verdict">
            <b>{outcome.answer.difference.message}</b>{' '}
            {outcome.version !== version && (
              <span class="quiet">Asked at version {outcome.version}; the plan has moved on since.</span>
            )}
          </p>
        )}
      </div>
      {outcome && 'answer' in outcome && <Answer answer={outcome.answer} />}
    </Card>
  );
}
