import writeXlsxFile, { type Cell as StyledCell } from 'write-excel-file/node';
import { encodeText } from '../sheets/cell-text.js';
import type { OutputCell, OutputTable } from '../sheets/grid.js';

/** Text is stored as text, and formatted as such, so that it stays text when someone edits the cell. */
function styled(cell: OutputCell, style: object = {}): StyledCell {
  if (cell === undefined) return null;
  if (typeof cell === 'number') return { value: cell, type: Number, ...style };
  const text = encodeText(cell).replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
  // The writer looks text up in a plain object, and would lose `__proto__`. It drops the NUL only after that.
  const value = text in {} ? `${text}\0` : text;
  // Excel shows longer text in the text format as ####.
  return { value, type: String, format: value.length <= 255 ? '@' : undefined, ...style };
}

export function workbookBytes(tables: readonly OutputTable[]): Promise<Buffer> {
  const sheets = tables.map(({ name, comments = [], header, rows }) => ({
    sheet: name,
    stickyRowsCount: comments.length + 1,
    columns: header.map((title, index) => ({
      width: Math.min(
        100,
        2 +
          rows.reduce(
            (widest, row) => Math.max(widest, String(row[index] ?? '').length),
            Math.max(7, String(title).length),
          ),
      ),
    })),
    data: [
      ...comments.map((comment) => [
        { value: `# ${comment}`, fontStyle: 'italic' as const, textColor: '#595959' },
      ]),
      header.map((title) => styled(title, { fontWeight: 'bold', backgroundColor: '#dde5ee' })),
      ...rows.map((row) => Array.from(row, (cell) => styled(cell))),
    ],
  }));
  return writeXlsxFile(sheets).toBuffer();
}
