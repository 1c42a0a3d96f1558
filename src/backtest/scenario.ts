import type { PlantEvent } from '../horizon/events.js';
import type { Plant } from '../model/plant.js';

/** The settings of the window that a backtest can vary. */
export type Settings = Partial<Plant['horizon']>;

/**
 * The events that would have happened under any plan. Actuals, ordered deliveries and stock counts report on
 * the plan that was really run, and would hand its results to every other.
 */
export function worldOf(
  plant: Plant,
  events: readonly PlantEvent[],
): { world: PlantEvent[]; leftOut: number } {
  let leftOut = 0;
  const world = events.flatMap((event): PlantEvent[] => {
    const ofThePlan =
      event.type === 'dcrs.stock.counted' || (event.type === 'dcrs.return.arrived' && event.data.ordered);
    if (event.subject !== plant.id || ofThePlan) {
      leftOut++;
      return [];
    }
    if (event.type !== 'dcrs.period.closed' || !event.data.actuals) return [event];
    leftOut++;
    return [{ ...event, data: { ...event.data, actuals: undefined } }];
  });
  return { world, leftOut };
}

export const withSettings = (plant: Plant, settings: Settings): Plant => ({
  ...plant,
  horizon: { ...plant.horizon, ...settings },
});

/** One shorter and one longer window, one shorter and one longer freeze, and another change cost. */
export function usualComparisons({ horizon, machines }: Plant): Settings[] {
  const { window, frozen, changeCost } = horizon;
  const cheapestMove = Math.min(...machines.map(({ installCost, removeCost }) => installCost + removeCost));
  return [
    { window: Math.ceil(window / 2) },
    { window: Math.ceil(window * 1.5) },
    { frozen: Math.max(0, frozen - 1) },
    { frozen: frozen + 1 },
    { changeCost: changeCost > 0 ? 0 : Math.round(cheapestMove / 10) },
    { lookahead: 0 },
  ];
}
