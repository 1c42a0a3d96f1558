import type { VNode } from 'preact';

interface Props {
  label: string;
  columns: string[];
  /** The first of each row's values names it. */
  rows: string[][];
  /** Whether the last column holds words, not figures. */
  endsInWords?: boolean;
}

export function Table({ label, columns, rows, endsInWords }: Props): VNode {
  return (
    <div class="scrolls" role="group" aria-label={label} tabIndex={0}>
      <table class={endsInWords ? 'figures ends-in-words' : 'figures'}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, ...values]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {values.map((value, column) => (
                <td key={column}>{value}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
