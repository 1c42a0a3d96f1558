import { bareName } from '../../horizon/spelling.js';
import { numberIn } from '../numbers.js';
import { isSheetError } from './cell-text.js';
import type { Cell, Row } from './grid.js';

export interface Column {
  name: string;
  kind: 'text' | 'number' | 'whole';
  required?: boolean;
  aliases?: string[];
}

export interface TableShape {
  columns: Column[];
  /** Whether columns headed 1, 2, 3 follow, with a number for each period. */
  byPeriod?: boolean;
}

/** A column by its name, or by its period. */
export type Heading = string | number;

const withoutUnit = (heading: string): string => heading.slice(0, 200).replace(/(?<=\S)\s*[([].*[)\]]$/, '');

/** Columns and sheets of these names are for people, and are not read. */
export const isRemark = (name: string): boolean =>
  isComment(name) || /^(notes?|comments?|remarks?|descriptions?|readme)$/.test(bareName(withoutUnit(name)));

const HEADER_WITHIN_ROWS = 50;

/** Recognises a shape's headings in any case or spacing, and with a unit in brackets. */
export function headingReader({ columns, byPeriod }: TableShape): (cell: Cell) => Heading | undefined {
  const names = new Map(
    columns.flatMap(({ name, aliases = [] }) => [name, ...aliases].map((alias) => [bareName(alias), name])),
  );
  return (cell) => {
    if (typeof cell === 'object' || String(cell).length > 200) return undefined;
    const text = withoutUnit(String(cell));
    const digits = text.replace(/^\s*period[\s_]*/i, '');
    const period = byPeriod ? (numberIn(digits, '.') ?? numberIn(digits, ',') ?? 0) : 0;
    return period >= 1 && Number.isInteger(period) ? period : names.get(bareName(text));
  };
}

/** How much a row looks like the header. A title such as "Demand" can hold a heading too, and must score less. */
function headerScore({ columns }: TableShape, headings: (Heading | undefined)[]): number {
  const named = columns.filter(({ name }) => headings.includes(name));
  const periods = named.length > 0 && headings.some((heading) => typeof heading === 'number');
  return named.length + named.filter(({ required }) => required).length + Number(periods);
}

export const isComment = (cell: Cell): boolean =>
  typeof cell === 'string' && cell.startsWith('#') && !isSheetError(cell);

/** The position of the header among the rows, or -1. */
export function findHeader(shape: TableShape, rows: readonly Row[]): number {
  const headingOf = headingReader(shape);
  const scores = rows
    .slice(0, HEADER_WITHIN_ROWS)
    .map(({ cells }) => headerScore(shape, [...cells.values()].map(headingOf)));
  return scores.indexOf(Math.max(1, ...scores));
}
