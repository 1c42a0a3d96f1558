import { nearest } from '../../horizon/spelling.js';
import type { Fault, Place } from '../input-error.js';
import { type DecimalMark, type NumberStyle, provenMarks, readNumber } from '../numbers.js';
import { quoted } from '../printable.js';
import { didYouMean } from '../suggest.js';
import { decodeText, isSheetError, isTotal } from './cell-text.js';
import { type Cell, columnName, type Grid, type Row } from './grid.js';
import { findHeader, type Heading, headingReader, isComment, isRemark, type TableShape } from './headings.js';

const USUAL_MARKS: Record<string, DecimalMark> = { ',': '.', ';': ',' };

/** The rows under a grid's header, read by heading. What cannot be read is added to `faults`. */
export class Table {
  readonly rows: Row[] = [];
  readonly found: boolean;
  style: NumberStyle;
  private readonly positions = new Map<Heading, number>();
  private readonly headings = new Map<number, Heading | null>();
  private readonly header: Row | undefined;

  constructor(
    readonly grid: Grid,
    private readonly shape: TableShape,
    private readonly faults: Fault[],
  ) {
    this.style = { usual: USUAL_MARKS[grid.separator ?? ''] };
    const rows = grid.rows.filter(({ cells }) => cells.size > 1 || !isComment([...cells.values()][0]));
    const at = findHeader(shape, rows);
    this.found = at >= 0;
    if (!this.found) return;
    this.header = rows[at];
    this.readHeader(this.header);
    const heading = [...this.header.cells];
    // Printed reports and joined files repeat their header.
    this.rows = rows
      .slice(at + 1)
      .filter(({ cells }) => heading.some(([column, cell]) => cells.get(column) !== cell));
    const [label] = this.rows.at(-1)?.cells.values() ?? [];
    if (this.rows.length > 1 && typeof label === 'string' && isTotal(label)) this.rows.pop();
    this.rows = this.rows.filter((row) => this.holdsData(row));
  }

  private readHeader(header: Row): void {
    const headingOf = headingReader(this.shape);
    const { columns, byPeriod } = this.shape;
    const present = new Set([...header.cells.values()].map(headingOf));
    const absent = columns.map(({ name }) => name).filter((name) => !present.has(name));
    for (const [position, cell] of header.cells) {
      const fault = (message: string): number =>
        this.faults.push({ ...this.placeAt(header, position), message });
      const text = typeof cell === 'object' ? cell.problem : String(cell);
      let heading = headingOf(cell);
      if (heading === undefined && !isRemark(text)) {
        // A misspelt column is read as meant, so that its rows add no faults of their own.
        heading = nearest(text, absent);
        const choices = heading
          ? [heading]
          : [...columns.map(({ name }) => name), ...(byPeriod ? ['1, 2, 3 and so on'] : [])];
        const hint =
          didYouMean(text, choices) + (heading ? '' : ' (a heading that starts with # is skipped)');
        fault(`${quoted(text)} is not a known column${hint}`);
      }
      if (heading !== undefined && this.positions.has(heading)) {
        fault(`${quoted(text)} repeats column ${columnName(this.positions.get(heading)!)}`);
        heading = undefined;
      }
      this.headings.set(position, heading ?? null);
      if (heading !== undefined) this.positions.set(heading, position);
    }
    const missing = columns.filter(({ name, required }) => required && !this.has(name));
    for (const { name } of missing)
      this.faults.push({ ...this.place(header), message: `the column "${name}" is missing` });
  }

  private holdsData(row: Row): boolean {
    const positions = [...row.cells.keys()];
    const stray = positions.find((position) => !this.headings.has(position));
    if (stray !== undefined) {
      const cause = this.grid.separator === ',' ? '; is there a comma in a value that is not in quotes?' : '';
      this.faults.push({ ...this.placeAt(row, stray), message: `this value has no heading${cause}` });
    }
    return positions.some((position) => this.headings.get(position));
  }

  has(heading: Heading): boolean {
    return this.positions.has(heading);
  }

  /** The headings under which a row has something. */
  filled(row: Row): Heading[] {
    return [...row.cells.keys()].flatMap((position) => this.headings.get(position) ?? []);
  }

  cell(row: Row, heading: Heading): Cell | undefined {
    return row.cells.get(this.positions.get(heading) ?? -1);
  }

  /** A cell's place. Where a required column is missing, it is the place of that fault. */
  place(row: Row, heading?: Heading): Place {
    const path = typeof heading === 'number' ? `period ${heading}` : heading;
    const position = this.positions.get(heading ?? '');
    if (position !== undefined) return { ...this.placeAt(row, position), path };
    const required = this.shape.columns.some(({ name, required }) => required && name === heading);
    return { ...this.grid.place, row: (required ? this.header! : row).number, path };
  }

  private placeAt(row: Row, position: number): Place {
    return { ...this.grid.place, row: row.number, column: columnName(position) };
  }

  fault(row: Row, heading: Heading | undefined, message: string): void {
    this.faults.push({ ...this.place(row, heading), message });
  }

  private readable(row: Row, heading: Heading): string | number | undefined {
    const cell = this.cell(row, heading);
    if (typeof cell === 'object') this.fault(row, heading, cell.problem);
    else if (typeof cell === 'string' && isSheetError(cell))
      this.fault(row, heading, `the cell shows the error ${cell}`);
    else return cell;
    return undefined;
  }

  text(row: Row, heading: Heading): string | undefined {
    const cell = this.readable(row, heading);
    return cell === undefined ? undefined : decodeText(String(cell));
  }

  /** Like `text`, where an empty cell is a fault. */
  neededText(row: Row, heading: string): string | undefined {
    if (this.has(heading) && this.cell(row, heading) === undefined)
      this.fault(row, heading, 'a value is needed');
    return this.text(row, heading);
  }

  /** Undefined for an empty cell, and NaN for one with a fault. */
  number(row: Row, heading: Heading, whole: boolean): number | undefined {
    if (this.cell(row, heading) === undefined) return undefined;
    const cell = this.readable(row, heading) ?? NaN;
    const value = typeof cell === 'string' ? readNumber(cell, this.style, whole) : cell;
    // Formulas leave a residue that the spreadsheet does not show.
    if (typeof value === 'number')
      return whole && Math.abs(value - Math.round(value)) < 1e-7 ? Math.round(value) : value;
    this.fault(row, heading, value);
    return NaN;
  }

  *numbersAsText(): Generator<string> {
    const textual = new Set<Heading>(
      this.shape.columns.filter(({ kind }) => kind === 'text').map(({ name }) => name),
    );
    for (const { cells } of this.rows) {
      for (const [position, cell] of cells) {
        const heading = this.headings.get(position);
        if (heading && !textual.has(heading) && typeof cell === 'string') yield cell;
      }
    }
  }
}

/** Settles whether `1,234` is a fraction by the other numbers in its table, or else in tables saved the same way. */
export function settleDecimalMarks(tables: readonly Table[]): void {
  const proofs = tables.map((table) => [...provenMarks(table.numbersAsText())]);
  for (const [index, table] of tables.entries()) {
    const alike = proofs.filter((_, other) => tables[other].grid.separator === table.grid.separator).flat();
    const marks = new Set(proofs[index].length > 0 ? proofs[index] : alike);
    if (marks.size === 1) table.style = { ...table.style, proven: [...marks][0] };
  }
}
