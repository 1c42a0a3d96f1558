import { type Plant, plantFieldsSchema } from '../model/plant.js';
import { crossIssues } from './cross-issues.js';
import { refuse } from './input-error.js';
import { fit, parseDocument, placeIssues } from './load-document.js';
import { readText } from './read-text.js';

/** The plant in a JSON or YAML file. An `InputError` lists all its faults. */
export async function loadPlant(path: string): Promise<Plant> {
  const source = await parseDocument(path, await readText(path));
  const { data, issues } = fit(source, plantFieldsSchema);
  refuse([...source.faults, ...placeIssues(source, [...issues, ...crossIssues(source.value)])]);
  return data!;
}
