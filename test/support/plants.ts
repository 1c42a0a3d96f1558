import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { plantSchema } from '../../src/model/plant.js';

/** The path of an example plant (`paper`) or a synthetic one (`small-1`). */
export function plantPath(name: string) {
  const example = fileURLToPath(new URL(`../../config/plants/${name}.json`, import.meta.url));
  return existsSync(example) ? example : fileURLToPath(new URL(`../plants/${name}.json`, import.meta.url));
}

export const rawPlant = (name: string) => JSON.parse(readFileSync(plantPath(name), 'utf8'));

export const loadPlant = (name: string) => plantSchema.parse(rawPlant(name));
