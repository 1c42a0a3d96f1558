import { apply } from '../horizon/apply.js';
import type { BookedPeriod } from '../horizon/booked-period.js';
import type { PlantEvent } from '../horizon/events.js';
import { lookaheadOf } from '../horizon/lookahead.js';
import { nextVersion, recordPlan } from '../horizon/published.js';
import type { Rejection } from '../horizon/rejection.js';
import { initialState, type PlantState, type Shop } from '../horizon/state.js';
import { windowOf } from '../horizon/window.js';
import { changesFromPublished } from '../model/costs.js';
import { ledgerOf } from '../model/ledger.js';
import { times } from '../model/lists.js';
import { decodePeriod } from '../model/plan-codec.js';
import type { Plan, PlanPeriod } from '../model/plan.js';
import type { Plant } from '../model/plant.js';
import type { Problem } from '../model/problem.js';
import { type Settings, withSettings } from './scenario.js';

type Solve = (problem: Problem, start: readonly PlanPeriod[] | undefined) => Promise<Plan>;

/** One period as it was booked, and the state in which it closed. */
export interface Closing {
  before: PlantState;
  booked: BookedPeriod;
}

export interface Roll {
  closings: Closing[];
  /** For each plan, the machines and workers by which its cells differ from the plan before. */
  planChanges: number[];
  rejected: (Rejection & { id: string })[];
}

export interface Policy {
  settings: Settings;
  /** Keeps the opening layout and head counts, or those of the first period where the shop opens empty. */
  neverReconfigure?: boolean;
}

/** Lives through the events. Only the last plan before a close is ever carried out, so only that one is solved. */
export async function roll(
  plant: Plant,
  events: readonly PlantEvent[],
  { settings, neverReconfigure }: Policy,
  solve: Solve,
): Promise<Roll> {
  const result: Roll = { closings: [], planChanges: [], rejected: [] };
  let state = initialState(withSettings(plant, settings));
  let kept: Shop | undefined;

  const replan = async (): Promise<void> => {
    if (neverReconfigure && !isEmpty(state.shop)) kept ??= state.shop;
    const problem = windowOf(kept ? committedTo(state, kept) : state);
    const { periods } = await solve(problem, state.published?.periods);
    const ledger = ledgerOf(
      problem,
      periods.map((period) => decodePeriod(problem, period)),
    );
    result.planChanges.push(changesFromPublished(problem, ledger));
    state = recordPlan(state, { version: nextVersion(state), periods });
  };

  for (const given of events) {
    const event =
      given.type === 'dcrs.plant.defined' ? { ...given, data: withSettings(given.data, settings) } : given;
    let applied = apply(state, event);
    if (applied.outcome !== 'rejected' && applied.booked.length > 0) {
      await replan();
      applied = apply(state, event);
    }
    if (applied.outcome === 'rejected') result.rejected.push({ id: event.id, ...applied.rejection });
    else {
      result.closings.push(...applied.booked.map((booked) => ({ before: state, booked })));
      state = applied.state;
    }
  }
  return result;
}

const isEmpty = (shop: Shop): boolean =>
  Object.values(shop).every(({ machines }) => !Object.values(machines).some(Boolean));

/** As commitments, so that leavers and breakdowns loosen the layout just as they would a frozen one. */
function committedTo(state: PlantState, cells: Shop): PlantState {
  const periods = state.plant.horizon.window + lookaheadOf(state);
  return {
    ...state,
    commitments: times(periods, (t) => ({ period: state.period + t, cells, purchases: {} })),
  };
}
