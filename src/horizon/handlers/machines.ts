import { sum } from '../../model/lists.js';
import { periodOf, positionOf } from '../addressing.js';
import type { EventData } from '../events.js';
import { longestOf } from '../outages.js';
import { Refusal } from '../rejection.js';
import { presentIn } from '../shop.js';
import { quoted } from '../spelling.js';
import type { Breakdown, PlantState } from '../state.js';
import type { Handler } from './handler.js';

/** Each report is about further machines. Once all in the cell are down, a report can only lengthen the outage. */
export const breakMachines: Handler<'dcrs.machine.down'> = (state, data) => {
  const { machine, cell, count } = data;
  const { these, others } = breakdownsOf(state, data);
  const until = periodOf(state, data.until, 'end');
  if (until < state.period) return { state, changed: false };
  const present = presentIn(state, 'machines', cell, machine);
  if (count > present)
    throw new Refusal(
      'not_in_cell',
      `${quoted(cell)} has ${present} of ${quoted(machine)}, so ${count} cannot be down`,
    );
  const outages = [...others, ...longestOf([...these, { cell, machine, count, until }], () => present)];
  return { state: { ...state, outages }, changed: true };
};

/** The machines that were due back first are taken to be the repaired ones. */
export const repairMachines: Handler<'dcrs.machine.repaired'> = (state, data) => {
  const { these, others } = breakdownsOf(state, data);
  const left = sum(these.map(({ count }) => count)) - data.count;
  return {
    state: { ...state, outages: [...others, ...longestOf(these, () => left)] },
    changed: these.length > 0,
  };
};

function breakdownsOf(
  state: PlantState,
  { machine, cell }: EventData<'dcrs.machine.repaired'>,
): Record<'these' | 'others', Breakdown[]> {
  positionOf(state, 'machines', machine);
  positionOf(state, 'cells', cell);
  const isHere = (breakdown: Breakdown): boolean => breakdown.cell === cell && breakdown.machine === machine;
  return { these: state.outages.filter(isHere), others: state.outages.filter((other) => !isHere(other)) };
}
