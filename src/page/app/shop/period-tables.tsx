import type { VNode } from 'preact';
import type { Lot, PeriodView } from '../../view.js';
import { figure } from '../format.js';
import { Folded } from '../ui/folded.js';
import { Table } from '../ui/table.js';

export const routeOf = ({ steps }: Lot): string =>
  steps.map(([machine, worker, cell]) => `${machine} by ${worker} in ${cell}`).join('; ');

/** What the drawing leaves out: every lot with its route, and each returned product. */
export function PeriodTables({ shown: { lots, returns } }: { shown: PeriodView }): VNode {
  return (
    <Folded label="Lots and returns as tables">
      {() => (
        <>
          <Table
            label="Lots"
            endsInWords
            columns={['Part', 'Units', 'Route']}
            rows={lots.map((lot) => [lot.part, figure(lot.quantity), routeOf(lot)])}
          />
          <Table
            label="Returns"
            columns={['Returned product', 'Acquired', 'Disassembled', 'Left in stock']}
            rows={returns.map(({ product, acquired, disassembled, stock }) => [
              product,
              ...[acquired, disassembled, stock].map(figure),
            ])}
          />
        </>
      )}
    </Folded>
  );
}
