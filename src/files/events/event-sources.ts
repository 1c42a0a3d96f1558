import { parseJson } from '../documents/json.js';
import { type Fault, InputError, MAX_FAULTS } from '../input-error.js';
import { parseDocument } from '../load-document.js';
import { decodeText, isWorkbook } from '../read-text.js';
import type { Sheet } from '../sheets/grid.js';
import { originOf, type Source } from '../source.js';
import { jsonLinesOf } from './json-lines.js';

/** Each event of a file as written: JSON Lines, a JSON or YAML list, CSV or a workbook. */
export async function eventSources(file: string, bytes: Buffer, faults: Fault[]): Promise<Source[]> {
  if (isWorkbook(bytes)) {
    const { eventsFromSheets } = await import('./event-tables.js');
    const { readWorkbook } = await import('../xlsx/read-workbook.js');
    return eventsFromSheets(file, readWorkbook(file, bytes), faults);
  }
  const text = await decodeText(file, bytes);
  const lines = jsonLinesOf(file, text);
  if (lines) {
    return lines.flatMap(({ line, text: json }) => {
      try {
        return faults.length > MAX_FAULTS ? [] : [parseJson(file, json, line)];
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        faults.push(...error.faults);
        return [];
      }
    });
  }
  if (/\.(json|ya?ml)$/i.test(file) || (/^\s*[{[]/.test(text) && !/\.[ct]sv$/i.test(file))) {
    const source = await parseDocument(file, text);
    if (!Array.isArray(source.value)) return [source];
    faults.push(...source.faults.slice(0, MAX_FAULTS + 1));
    return source.value.map((value: unknown, index) => ({
      ...source,
      value,
      place: originOf(source, [index]),
      faults: [],
    }));
  }
  const { eventsFromSheets } = await import('./event-tables.js');
  const { readCsv } = await import('../sheets/csv.js');
  const read: Sheet['read'] = (isHeading) => Promise.resolve(readCsv(file, text, isHeading));
  return eventsFromSheets(file, [{ name: '', place: { file }, read }], faults);
}
