import { LinearModel, type Term } from '../../model/milp/linear-model.js';
import { times } from '../../model/lists.js';
import { type Highs, type Limits, runModel } from '../highs/run.js';
import type { Draft } from './draft.js';

export function quantityModel(draft: Draft, free: boolean) {
  const { tables } = draft;
  const { periods, problem, options, sources } = tables;
  const model = new LinearModel();
  const setups: number[] = [];
  const disassemble = problem.products.flatMap((product, j) => {
    let before: Term[] = [];
    return times(periods, (t) => {
      const open = draft.disassemble[j * periods + t] > 0;
      const units = model.column({ cost: product.disassemblyCost[t], upper: open || free ? Infinity : 0 });
      const acquire = model.column({ cost: product.acquisitionCost[t], lower: product.minAcquire[t], upper: product.maxAcquire[t] });
      const stock = model.column({ cost: product.holdingCost[t] });
      model.equal([[stock, 1], [units, 1], [acquire, -1], ...before], product.arrivals[t] + (t === 0 ? product.stock : 0));
      before = [[stock, -1]];
      if (free) { const s = model.column({cost: product.setupCost[t], upper: 1, integer: true}); setups.push(s); model.atMost([[units,1],[s,-(open ? draft.disassemble[j*periods+t]*2+30 : 100)]],0);} else if (open) model.offset += product.setupCost[t];
      return units;
    });
  });
  const loads = new Map<number, Term[]>();
  let now = 0;
  const lots = problem.parts.flatMap((part, p) => {
    let before: Term[] = [];
    return times(periods, (t) => {
      const at = p * periods + t;
      const lot = model.column({ cost: part.productionCost + (draft.visits[at] - 1) * part.intercellCost });
      now += model.cost[lot] * draft.lot[at] + draft.stockCost(at, draft.stock[at]);
      const stock = model.column({ cost: part.holdingCost[t] });
      const backlog = model.column({ cost: draft.stockCost(at, -1) });
      model.equal([[stock, 1], [backlog, -1], [lot, -1], ...before], (t === 0 ? part.stock : 0) - part.demand[t]);
      before = [[stock, -1], [backlog, 1]];
      const recovered: Term[] = [[lot, 1]];
      for (let link = sources.start[p]; link < sources.start[p + 1]; link++) recovered.push([disassemble[sources.target[link] * periods + t], -sources.amount[link]]);
      model.atMost(recovered, 0);
      for (let o = tables.firstOperation[p]; o < tables.firstOperation[p + 1]; o++) {
        const option = draft.option[o * periods + t];
        for (const type of [tables.machineOf[o], options.target[option]]) {
          const slot = tables.slot(draft.cell[o * periods + t], type, t);
          if (!loads.has(slot)) loads.set(slot, []);
          loads.get(slot)!.push([lot, options.amount[option]]);
        }
      }
      return lot;
    });
  });
  for (const [slot, terms] of loads) model.atMost(terms, (draft.count[slot] - tables.down[slot]) * tables.hours[slot % (tables.types * periods)]);
  for (const c of draft.productCost) now += c;
  return { model, lots, disassemble, now, setups };
}
