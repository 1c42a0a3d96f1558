import type { Frame } from './columns.js';
import { type Term, termsOf } from './linear-model.js';

/** (stock − backlog)[t−1] + production − demand = (stock − backlog)[t], for each part. */
export function demand({ problem, model, periods, name }: Frame, t: number): void {
  for (const [p, part] of problem.parts.entries()) {
    const position = (at: number, sign: number): Term[] =>
      at < 0
        ? []
        : [
            [periods[at].stock[p], sign],
            [periods[at].backlog[p], -sign],
          ];
    const terms: Term[] = [...position(t - 1, 1), [periods[t].production[p], 1], ...position(t, -1)];
    model.equal(terms, part.demand[t] - (t === 0 ? part.stock : 0), name('demand', t, part.id));
  }
}

/** stock[t−1] + acquire + arrivals − disassemble = stock[t], for each returned product. */
export function returnedStock({ problem, model, periods, name }: Frame, t: number): void {
  const now = periods[t];
  for (const [j, { id, stock, arrivals }] of problem.products.entries()) {
    const inflow = t > 0 ? [periods[t - 1].returnedStock[j], now.acquire[j]] : [now.acquire[j]];
    const terms = [...termsOf([now.disassemble[j], now.returnedStock[j]]), ...termsOf(inflow, -1)];
    model.equal(terms, arrivals[t] + (t === 0 ? stock : 0), name('returns', t, id));
  }
}

/** disassemble ≤ its limit × setup, for each returned product. */
export function disassemblySetup({ problem, model, periods, name }: Frame, t: number): void {
  const { disassemble, setup } = periods[t];
  for (const [j, { id }] of problem.products.entries())
    model.atMost(
      [
        [disassemble[j], 1],
        [setup[j], -model.upper[disassemble[j]]],
      ],
      0,
      name('setupNeeded', t, id),
    );
}

/** production ≤ recoveryRate × Σ contained × disassemble, for each part. */
export function recovery({ problem, model, periods, volumes, name }: Frame, t: number): void {
  const { production, disassemble } = periods[t];
  for (const [p, { sources }] of volumes.parts.entries()) {
    const supply = sources.map(({ product, recovered }): Term => [disassemble[product], -recovered]);
    model.atMost([[production[p], 1], ...supply], 0, name('recovery', t, problem.parts[p].id));
  }
}

/** The backlog columns of demand that must be met. */
export function unmetColumns({ problem, periods }: Frame): number[] {
  return periods.flatMap(({ backlog }) => backlog.filter((_, p) => !problem.parts[p].shortageCost));
}

/** Σ backlog of demand that must be met ≤ the allowance. An allowance of 0 is in the columns' bounds. */
export function unmetLimit(frame: Frame): void {
  if (frame.unmet > 0 && frame.unmet < Infinity)
    frame.model.atMost(termsOf(unmetColumns(frame)), frame.unmet, ['unmet', 'window']);
}
