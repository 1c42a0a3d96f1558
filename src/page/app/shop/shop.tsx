import type { VNode } from 'preact';
import type { Lot, PeriodView } from '../../view.js';
import { counted, figure, STANDINGS, startOf } from '../format.js';
import { total } from '../lists.js';
import { Card } from '../ui/card.js';
import { Icon } from '../ui/icon.js';
import { type Focus, PartPicker } from '../ui/part-picker.js';
import { Cell } from './cell.js';
import { FlowLines } from './flow-lines.js';
import { cellsOf, crossingsOf, lotsToDraw } from './flows.js';
import { PeriodTables, routeOf } from './period-tables.js';

/** More than these would be a tangle. */
const MOST_ARCS = 10;

/** With more tiles than this, they shrink. */
const MOST_ROOMY_TILES = 48;

const lotSentence = (lot: Lot): string =>
  `${counted(lot.quantity, 'unit')} of ${lot.part}${lot.steps.length > 0 ? `: ${routeOf(lot)}` : ''}.`;

function throughputOf({ returns, lots }: PeriodView, cells: string[]): string {
  const made = total(lots, ({ quantity }) => quantity);
  const moved = total(crossingsOf(lots, cells), ({ units }) => units);
  return [
    `${counted(
      total(returns, ({ acquired }) => acquired),
      'return',
    )} acquired`,
    `${figure(total(returns, ({ disassembled }) => disassembled))} disassembled`,
    `${counted(made, 'unit')} made`,
    `${figure(moved)} moved between cells`,
  ].join(' · ');
}

/** The shop floor in one period: lots on the left flow into the cells, and arcs on the right join cells. */
export function Shop({ shown, parts, part, select }: Focus): VNode {
  const { period, standing, lots } = shown;
  const cells = shown.cells.map(({ id }) => id);
  const drawn = lotsToDraw(lots, cells, part);
  const traced = lots.find((lot) => lot.part === part);
  const crossings = crossingsOf(traced ? [traced] : lots, cells);
  const arcs = crossings.slice(0, MOST_ARCS);
  const dense = total(shown.cells, (cell) => cell.machines.length + cell.workers.length) > MOST_ROOMY_TILES;
  const date = startOf(shown);
  return (
    <Card
      id="floor"
      title={`Shop floor in period ${period}`}
      note={
        <>
          <span class={`badge ${standing}`}>
            <Icon name={standing} />
            {STANDINGS[standing].label}
          </span>{' '}
          {date && `From ${date}. `}
          {STANDINGS[standing].meaning}
        </>
      }
      tools={<PartPicker parts={parts} part={part} select={select} />}
    >
      <div class={`floor ${standing}${dense ? ' dense' : ''}`}>
        <div class="lots" role="group" aria-label="Parts made">
          {lots.length === 0 && <p class="quiet">Nothing is made</p>}
          {drawn.map((lot) => (
            <button
              key={lot.part}
              type="button"
              class="lot"
              aria-pressed={lot === traced}
              title={lotSentence(lot)}
              onClick={() => select({ part: lot === traced ? undefined : lot.part })}
            >
              <b>{lot.part}</b> <span>{figure(lot.quantity)}</span>
              <span class="unseen"> through {cellsOf(lot).join(', ')}</span>
            </button>
          ))}
        </div>
        <div class="cells">
          {shown.cells.map((cell) => (
            <Cell key={cell.id} cell={cell} lots={lots} traced={traced} />
          ))}
        </div>
        <FlowLines cells={cells} drawn={drawn} arcs={arcs} traced={traced} />
      </div>
      <footer>
        <p>
          {traced
            ? lotSentence(traced)
            : part === undefined
              ? throughputOf(shown, cells)
              : `${part} is not made in this period.`}
        </p>
        <ul class="legend">
          <li>
            <i class="key ribbon" />
            {drawn.length < lots.length
              ? `The ${drawn.length} largest of ${lots.length} lots`
              : 'Lot to its cells'}
          </li>
          <li>
            <i class="key arc" />
            {arcs.length < crossings.length
              ? `The ${arcs.length} largest of ${crossings.length} flows between cells`
              : 'Units between cells'}
          </li>
          {standing !== 'history' && (
            <li>
              <i class="key hours" />
              Hours used
            </li>
          )}
          <li>
            <span class="change good">+1</span>
            <span class="change fault">−1</span>
            Joins or leaves
          </li>
        </ul>
        <PeriodTables shown={shown} />
      </footer>
    </Card>
  );
}
