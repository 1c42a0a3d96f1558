import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PlantEntry } from '../../view.js';
import { Choice } from '../ui/choice.js';
import { LongList } from '../ui/long-list.js';
import { addressOf } from '../use-selection.js';
import { HealthBadge, needsAttention } from './health.js';

/** A longer list gets a search box and a filter. */
const MOST_UNFILTERED = 8;

export function PlantList({ plants, chosen }: { plants: PlantEntry[]; chosen?: string }): VNode {
  const [search, setSearch] = useState('');
  const [filter, setFilter] = useState<'all' | 'attention'>('all');
  const matching = (filter === 'all' ? plants : plants.filter(needsAttention)).filter(({ id }) =>
    id.toLowerCase().includes(search.trim().toLowerCase()),
  );
  const filters = {
    all: `All ${plants.length}`,
    attention: `Attention ${plants.filter(needsAttention).length}`,
  };
  return (
    <nav class="plants" aria-label="Plants">
      {plants.length > MOST_UNFILTERED && (
        <div class="filters">
          <input
            type="search"
            aria-label="Find a plant"
            placeholder="Find a plant"
            value={search}
            onInput={({ currentTarget }) => setSearch(currentTarget.value)}
          />
          <Choice label="Plants to list" options={filters} value={filter} onChange={setFilter} />
        </div>
      )}
      {plants.length > 0 && matching.length === 0 && <p class="quiet">No plant matches.</p>}
      <LongList items={matching} first={50}>
        {(shown) => (
          <ul>
            {shown.map(({ id, health, message, plan }) => (
              <li key={id}>
                <a
                  href={addressOf({ plant: id })}
                  aria-current={id === chosen ? 'page' : undefined}
                  title={message}
                >
                  <b>{id}</b>
                  <HealthBadge health={health} />
                  <span class="quiet">
                    {plan ? `Period ${plan.period} · v${plan.version}` : 'No plan yet'}
                  </span>
                </a>
              </li>
            ))}
          </ul>
        )}
      </LongList>
    </nav>
  );
}
