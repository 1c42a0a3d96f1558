import { readdir } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { blamePath } from '../input-error.js';
import { readText } from '../read-text.js';
import { readCsv } from './csv.js';
import type { Sheet } from './grid.js';

const CSV_EXTENSION = /\.(csv|tsv|txt)$/i;

/** A folder's CSV files as the sheets of one workbook. */
export async function readCsvFolder(folder: string): Promise<Sheet[]> {
  const names = await readdir(folder).catch((error: unknown) => {
    throw blamePath(folder, error);
  });
  // Systems and spreadsheet programs leave hidden and lock files beside the real ones.
  return names
    .filter((name) => CSV_EXTENSION.test(name) && !/^(\.|~\$)/.test(name))
    .sort()
    .map((name) => {
      const file = join(folder, name);
      return {
        // Google Sheets saves a sheet as "Workbook - Sheet.csv".
        name: parse(name).name.split(' - ').at(-1)!,
        place: { file },
        read: async (isHeading) => readCsv(file, await readText(file), isHeading),
      };
    });
}
