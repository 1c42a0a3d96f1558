import { quantityAt } from '../../model/series.js';
import { correctablePeriodOf, positionOf } from '../addressing.js';
import type { EventData } from '../events.js';
import type { PlantState } from '../state.js';
import { shiftPart } from '../stocks.js';
import { moved, replaced, type Tally, valueOf } from '../tally.js';
import { type Handler, lastInReach, type Step } from './handler.js';

export const setDemand: Handler<'dcrs.demand.set'> = (state, data, stamp) =>
  changeDemand(state, data, (tally) => replaced(tally, data.quantity, stamp));

export const addDemand: Handler<'dcrs.demand.added'> = (state, data, stamp) =>
  changeDemand(state, data, (tally, fromFile) => moved(tally, data.quantity, stamp, fromFile));

function changeDemand(
  state: PlantState,
  data: EventData<'dcrs.demand.set'>,
  change: (tally: Tally, fromFile: number) => Tally,
): Step | 'superseded' {
  const p = positionOf(state, 'parts', data.part);
  const period = correctablePeriodOf(state, data);
  const fromFile = quantityAt(state.plant.parts[p].demand, period);
  const before = state.parts[p].demand[period] ?? {};
  const after = change(before, fromFile);
  if (after === before) return 'superseded';

  const rise = valueOf(after, fromFile) - valueOf(before, fromFile);
  const part = { ...state.parts[p], demand: { ...state.parts[p].demand, [period]: after } };
  return {
    state: { ...state, parts: state.parts.with(p, period < state.period ? shiftPart(part, -rise) : part) },
    changed: rise !== 0 && period <= lastInReach(state),
  };
}
