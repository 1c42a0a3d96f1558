import { plantJson, plantYaml } from './plant/to-document.js';
import { plantTables } from './plant/to-tables.js';
import type { Container } from './source.js';
import { formatFor, writeTables, writeWhole } from './write-files.js';

export const PLANT_FORMATS = ['json', 'yaml', 'xlsx', 'folder'] as const;

/** Writes a valid plant in the format that the path asks for. Reading it back gives the same plant. */
export async function savePlant(path: string, written: Container, { commented = false } = {}): Promise<void> {
  const format = await formatFor(path, PLANT_FORMATS);
  if (format === 'json') return writeWhole(path, plantJson(written));
  if (format === 'yaml') return writeWhole(path, plantYaml(written));
  return writeTables(path, format, plantTables(written, commented));
}
