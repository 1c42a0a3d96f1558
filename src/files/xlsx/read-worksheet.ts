import { dateOfSerial } from '../dates.js';
import type { Place } from '../input-error.js';
import { type Cell, cellCounter, columnIndex, type Row, tidy } from '../sheets/grid.js';
import { type Attributes, walkXml } from './xml.js';

export interface WorkbookParts {
  strings: string[];
  dateStyles: boolean[];
  from1904: boolean;
}

const DAYS_FROM_1900_TO_1904 = 1462;

const unescapeText = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** Calls back with the content of each `holder` element: its value or its runs of text, less any phonetic guide. */
function walkContents(
  xml: Buffer | undefined,
  holder: string,
  onContent: (content: string, attributes: Attributes, isFormula: boolean) => void,
  onOther?: (name: string, attributes: () => Attributes) => void,
): void {
  let [content, isFormula, collecting, phonetic] = ['', false, false, false];
  let current: Attributes = {};
  walkXml(xml, {
    open(name, attributes) {
      if (name === holder) [content, isFormula, current] = ['', false, attributes()];
      else if (name === 'v' || name === 't') collecting = !phonetic;
      else if (name === 'f') isFormula = true;
      else if (name === 'rPh') phonetic = true;
      else onOther?.(name, attributes);
    },
    text(text) {
      if (collecting) content += text;
    },
    close(name) {
      collecting = false;
      if (name === 'rPh') phonetic = false;
      if (name === holder) onContent(unescapeText(content), current, isFormula);
    },
  });
}

export function readStrings(file: string, xml: Buffer | undefined): string[] {
  const strings: string[] = [];
  const count = cellCounter({ file });
  walkContents(xml, 'si', (text) => {
    count(1);
    strings.push(text);
  });
  return strings;
}

/** The filled cells of a worksheet. A formula counts by its saved result, and a date as ISO 8601 text. */
export function readWorksheet(place: Place, xml: Buffer, parts: WorkbookParts): Row[] {
  const rows = new Map<number, Row>();
  const count = cellCounter(place);
  let [rowNumber, column] = [0, -1];

  const onCell = (content: string, attributes: Attributes, isFormula: boolean): void => {
    column = attributes.r ? columnIndex(attributes.r) : column + 1;
    const cell = tidy(valueOf(content, attributes, isFormula, parts));
    if (cell === undefined) return;
    count(1);
    if (!rows.has(rowNumber)) rows.set(rowNumber, { number: rowNumber, cells: new Map() });
    rows.get(rowNumber)!.cells.set(column, cell);
  };
  // An id merged down over several rows belongs to each of them.
  const mergeDown = (range: string): void => {
    const [first, last] = range.split(':').map((address) => Number(address.replace(/\D/g, '')));
    const [at, top] = [columnIndex(range), rows.get(first)];
    const cell = top?.cells.get(at);
    if (cell === undefined || !(last > first)) return;
    count(last - first);
    for (let number = first + 1; number <= last; number++) rows.get(number)?.cells.set(at, cell);
  };
  walkContents(xml, 'c', onCell, (name, attributes) => {
    if (name === 'row') [rowNumber, column] = [Number(attributes().r ?? rowNumber + 1), -1];
    if (name === 'mergeCell') mergeDown(attributes().ref ?? '');
  });
  return [...rows.values()];
}

function valueOf(
  content: string,
  { t: type = 'n', s: style }: Attributes,
  isFormula: boolean,
  parts: WorkbookParts,
): Cell {
  if (isFormula && content === '' && type !== 'str') {
    return {
      problem: 'the formula has no saved result; open the workbook in a spreadsheet program and save it',
    };
  }
  if (content === '') return '';
  if (type === 'e') return { problem: `the cell shows the error ${content}` };
  if (type === 's') return parts.strings[Number(content)] ?? { problem: 'the text of the cell is missing' };
  if (type === 'b') return content === '0' ? 'FALSE' : 'TRUE';
  if (type === 'd') return content.replace(/(T00:00:00(\.0+)?)?Z?$/, '');
  const number = Number(content);
  if (type !== 'n' || !Number.isFinite(number)) return content;
  if (!parts.dateStyles[Number(style ?? 0)]) return number;
  return dateOfSerial(number + (parts.from1904 ? DAYS_FROM_1900_TO_1904 : 0)) ?? number;
}
