import { posix } from 'node:path';
import { InputError } from '../input-error.js';
import type { Row, Sheet } from '../sheets/grid.js';
import { readStrings, readWorksheet, type WorkbookParts } from './read-worksheet.js';
import { elementsOf, unescapeXml, walkXml } from './xml.js';
import { openZip } from './zip.js';

export function readWorkbook(file: string, bytes: Buffer): Sheet[] {
  const guarded = <T>(read: () => T): T => {
    try {
      return read();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError({ file, message: `the workbook is damaged: ${(error as Error).message}` });
    }
  };
  const notXlsx = (kind: string): InputError =>
    new InputError({ file, message: `this is ${kind}; save it as a plain .xlsx workbook` });
  if (bytes[0] === 0xd0) throw notXlsx('an .xls workbook, or one with a password');

  return guarded(() => {
    const unpack = openZip(file, bytes);
    const linksOf = (part: string): { id?: string; type?: string; path: string }[] =>
      elementsOf(
        unpack(posix.join(posix.dirname(part), '_rels', `${posix.basename(part)}.rels`)),
        'Relationship',
      ).map(({ Id, Type, Target = '' }) => ({
        id: Id,
        type: Type?.split('/').at(-1),
        path: posix.resolve('/', posix.dirname(part), Target).slice(1),
      }));
    const main = linksOf('').find(({ type }) => type === 'officeDocument')?.path;
    if (!main?.endsWith('.xml')) throw notXlsx('another kind of archive, such as .ods, .xlsb or .numbers');
    const [workbook, links] = [unpack(main), linksOf(main)];
    const part = (kind: string): Buffer | undefined =>
      unpack(links.find(({ type }) => type === kind)?.path ?? '');
    const parts: WorkbookParts = {
      strings: readStrings(file, part('sharedStrings')),
      dateStyles: dateStylesOf(part('styles')),
      from1904: /^(1|true)$/.test(elementsOf(workbook, 'workbookPr')[0]?.date1904 ?? ''),
    };
    const worksheets = new Map(
      links.filter(({ type }) => type === 'worksheet').map(({ id, path }) => [id, path]),
    );

    return elementsOf(workbook, 'sheet').flatMap((attributes): Sheet[] => {
      const path = worksheets.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]);
      if (path === undefined) return [];
      const name = unescapeXml(attributes.name ?? '');
      const place = { file, sheet: name };
      const rows = (): Row[] => {
        const xml = unpack(path);
        if (!xml) throw new Error(`${path} is missing`);
        return readWorksheet(place, xml, parts);
      };
      return [{ name, place, read: () => Promise.resolve({ place, rows: guarded(rows) }) }];
    });
  });
}

/** For each cell style, whether it shows a number as a date. Nothing else tells the two apart. */
function dateStylesOf(styles: Buffer | undefined): boolean[] {
  const codes = new Map<number, string>();
  const dates: boolean[] = [];
  const within = new Set<string>();
  const isDate = (id: number): boolean =>
    codes.has(id)
      ? /[dy]|h:m/i.test(
          codes
            .get(id)!
            .slice(0, 255)
            .replace(/"[^"]*"|\[[^\]]*]|[\\_*]./g, ''),
        )
      : (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
  walkXml(styles, {
    open(name, attributes) {
      within.add(name);
      const id = (): number => Number(attributes().numFmtId);
      if (name === 'numFmt' && within.has('numFmts'))
        codes.set(id(), unescapeXml(attributes().formatCode ?? ''));
      if (name === 'xf' && within.has('cellXfs')) dates.push(isDate(id()));
    },
    close: (name) => void within.delete(name),
  });
  return dates;
}
