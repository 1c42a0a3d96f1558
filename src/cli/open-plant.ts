import { formatFault } from '../files/input-error.js';
import { checkPlant, type PlantFile, readSource } from '../files/load-plant.js';
import type { Source } from '../files/source.js';

export const openPlant = async (path: string): Promise<PlantFile> => acceptPlant(await readSource(path));

/** The source's plant. What was in it and was not read is told on standard error. */
export function acceptPlant(source: Source): PlantFile {
  for (const note of source.notes) console.error(`note: ${formatFault(note)}`);
  return checkPlant(source);
}
