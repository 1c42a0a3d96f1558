import { countsById, lookup } from '../model/ids.js';
import { TOLERANCE } from '../model/ledger.js';
import { zeros } from '../model/lists.js';
import { indexOf } from './addressing.js';
import type { BookedPeriod, Quantity } from './booked-period.js';
import { closedArrivalsAt } from './forecast.js';
import { shiftPart, shiftProduct } from './stocks.js';
import type { Account, PlantState } from './state.js';

/** What a period made: the plan, corrected by the actuals, and cut to what the material allowed. */
export function quantitiesOf(
  state: PlantState,
  { period, openingStock, planned, actuals, yieldsChanged }: Omit<Account, 'counted'>,
): Pick<Account, 'counted'> & Pick<BookedPeriod, 'cuts'> {
  const { parts, products } = state.plant;
  const cuts: BookedPeriod['cuts'] = [];
  const plan = (of: Quantity, id: string): number => lookup(planned?.[of], id) ?? 0;
  const cut = (of: 'disassemble' | 'production', id: string, most: number): number => {
    const wanted = lookup(actuals[of], id)?.set ?? plan(of, id);
    if (wanted > most) cuts.push({ of, id, wanted, booked: most });
    return Math.min(wanted, most);
  };

  const acquire = products.map(
    ({ id }, j) =>
      lookup(actuals.acquire, id)?.set ??
      Math.max(plan('acquire', id), state.products[j].delivered[period] ?? 0),
  );
  const disassemble = products.map(({ id }, j) =>
    cut('disassemble', id, (lookup(openingStock, id) ?? 0) + acquire[j] + closedArrivalsAt(state, j, period)),
  );
  const contained = zeros(parts.length);
  for (const [j, product] of products.entries()) {
    for (const [part, count] of Object.entries(product.parts))
      contained[indexOf(state.plant, 'parts').get(part)!] += count * disassemble[j];
  }
  // With no plan and no word of disassembly the material is unknown, so reported production is believed.
  const materialKnown = !yieldsChanged && (planned !== null || Object.keys(actuals.disassemble).length > 0);
  const production = parts.map(({ id, recoveryRate }, p) =>
    cut('production', id, materialKnown ? Math.floor(recoveryRate * contained[p] + TOLERANCE) : Infinity),
  );
  return {
    counted: {
      acquire: countsById(products, acquire),
      disassemble: countsById(products, disassemble),
      production: countsById(parts, production),
    },
    cuts,
  };
}

/** Books a closed period's quantities again, and moves the current opening stocks by the difference. */
export function recount(state: PlantState, account: Account): PlantState {
  const { counted } = quantitiesOf(state, account);
  const more = (of: Quantity, id: string): number =>
    (lookup(counted[of], id) ?? 0) - (lookup(account.counted[of], id) ?? 0);
  const { parts, products } = state.plant;
  return {
    ...state,
    parts: parts.map(({ id }, p) => shiftPart(state.parts[p], more('production', id))),
    products: products.map(({ id }, j) =>
      shiftProduct(state.products[j], more('acquire', id) - more('disassemble', id)),
    ),
    accounts: state.accounts.map((old) => (old.period === account.period ? { ...account, counted } : old)),
  };
}
