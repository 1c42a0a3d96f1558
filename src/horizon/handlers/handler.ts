import type { BookedPeriod } from '../booked-period.js';
import type { EventData, EventType } from '../events.js';
import { longestLookahead } from '../lookahead.js';
import type { PlantState } from '../state.js';
import type { Stamp } from '../tally.js';

export interface Step {
  state: PlantState;
  /** Whether the window may now differ, so that a new solve is worth its time. */
  changed: boolean;
  booked?: BookedPeriod[];
}

/** Throws a `Refusal` for an event that does not fit its plant. */
export type Handler<Type extends EventType> = (
  state: PlantState,
  data: EventData<Type>,
  stamp: Stamp | undefined,
) => Step | 'superseded';

/** News about later periods does not reach the window. */
export const lastInReach = (state: PlantState): number =>
  state.period + state.plant.horizon.window + longestLookahead(state.plant) - 1;
