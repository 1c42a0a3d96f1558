import stringWidth from 'string-width';
import { printable } from '../../files/printable.js';

export type TableCell = string | number | undefined;

const grouped = new Intl.NumberFormat('en-US', { maximumFractionDigits: 2, signDisplay: 'negative' });
const twoDecimals = new Intl.NumberFormat('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 });

export const formatNumber = (value: number): string => grouped.format(value);

export const formatPercent = (share: number, decimals = 1): string => `${(100 * share).toFixed(decimals)}%`;

const isFigure = (cell: TableCell): boolean =>
  typeof cell !== 'string' || /^([+-]?[\d,.]+%?|[-·])?$/.test(cell);

/** Aligned columns under a ruled header. A column of figures is set to the right, with its decimals in line. */
export function table(header: readonly string[], rows: readonly (readonly TableCell[])[]): string {
  const columns = header.map((title, index) => {
    const cells = rows.map((row) => row[index]);
    const format = cells.some((cell) => typeof cell === 'number' && !Number.isInteger(cell))
      ? twoDecimals
      : grouped;
    const texts = [title, ...cells].map((cell = '') =>
      typeof cell === 'number' ? format.format(cell) : printable(cell),
    );
    const widths = texts.map((text) => stringWidth(text));
    const width = widths.reduce((widest, next) => Math.max(widest, next));
    const right = index > 0 && cells.every(isFigure);
    const padded = texts.map((text, row) => {
      const padding = ' '.repeat(width - widths[row]);
      return right ? padding + text : text + padding;
    });
    return padded.toSpliced(1, 0, '─'.repeat(width));
  });
  return columns[0]
    .map((_, row) =>
      columns
        .map((column) => column[row])
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
