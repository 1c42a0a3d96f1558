import { PLANT_LIMITS } from '../../model/plant-limits.js';
import { rateAt } from '../../model/series.js';
import { periodOf, positionOf } from '../addressing.js';
import type { EventData } from '../events.js';
import { Refusal } from '../rejection.js';
import { countAcross, countIn, presentIn, withCount, withStaffChange } from '../shop.js';
import { quoted } from '../spelling.js';
import { type PlantState, WORKER_TERMS } from '../state.js';
import { moved, replaced, type Stamp } from '../tally.js';
import { paint, termAt } from '../timeline.js';
import { type Handler, lastInReach, type Step } from './handler.js';

export const changeWorker: Handler<'dcrs.worker.changed'> = (state, data, stamp) => {
  const w = positionOf(state, 'workers', data.worker);
  const given = data.from === undefined ? undefined : periodOf(state, data.from);
  const until = data.until === undefined ? Infinity : periodOf(state, data.until, 'end');
  if (given !== undefined && given > until)
    throw new Refusal(
      'invalid_data',
      `data.from is period ${given}, which is after data.until, period ${until}`,
    );
  const from = Math.max(state.period, given ?? 0);
  if (until < from) return { state, changed: false };

  const [before, worker] = [state.workers[w], { ...state.workers[w] }];
  for (const term of WORKER_TERMS) {
    const value = data[term];
    if (value !== undefined)
      worker[term] = paint(before[term], from, until, (tally) => replaced(tally, value, stamp));
  }
  const terms = WORKER_TERMS.filter((term) => worker[term] !== before[term]);
  if (terms.length === 0) return 'superseded';

  const inFile = state.plant.workers[w];
  let changed = false;
  for (let period = from; period <= Math.min(until, lastInReach(state)) && !changed; period++)
    changed = terms.some(
      (term) => termAt(worker[term], inFile[term], period) !== termAt(before[term], inFile[term], period),
    );
  return { state: { ...state, workers: state.workers.with(w, worker) }, changed };
};

export const loseWorkers: Handler<'dcrs.worker.left'> = (state, data, stamp) =>
  changeStaff(state, data, -data.count, stamp);

export const gainWorkers: Handler<'dcrs.worker.joined'> = (state, data, stamp) =>
  changeStaff(state, data, data.count, stamp);

function changeStaff(
  state: PlantState,
  { worker, cell }: EventData<'dcrs.worker.left'>,
  net: number,
  stamp: Stamp | undefined,
): Step {
  const w = positionOf(state, 'workers', worker);
  positionOf(state, 'cells', cell);
  const present = presentIn(state, 'workers', cell, worker);
  if (present + net < 0)
    throw new Refusal(
      'not_in_cell',
      `${quoted(cell)} has ${present} of ${quoted(worker)}, so ${-net} cannot leave`,
    );
  if (net > 0 && countAcross(state.shop, 'workers', worker) + net > PLANT_LIMITS.count)
    throw new Refusal(
      'out_of_range',
      `the plant would have more than ${PLANT_LIMITS.count} of ${quoted(worker)}`,
    );

  const available = paint(state.workers[w].available, state.period, Infinity, (tally, from) =>
    moved(tally, net, stamp, rateAt(state.plant.workers[w].available, from)),
  );
  const heads = countIn(state.shop, 'workers', cell, worker) + net;
  // One who leaves in the period of their hire uses up that hire, and another takes the lead time again.
  const onOrder = { ...state.workers[w].onOrder };
  if (heads < 0) onOrder[state.period] = Math.max(0, (onOrder[state.period] ?? 0) + heads);
  return {
    state: {
      ...state,
      shop: withCount(state.shop, 'workers', cell, worker, Math.max(0, heads)),
      workers: state.workers.with(w, { ...state.workers[w], available, onOrder }),
      staffChanges: withStaffChange(state.staffChanges, { cell, worker, net }),
    },
    changed: true,
  };
}
