import { extname } from 'node:path';
import type { z } from 'zod';
import { parseJson } from './documents/json.js';
import { type Fault, InputError, MAX_FAULTS, refuse } from './input-error.js';
import { explainIssues, formatPath, type Issue } from './issues.js';
import { readNumber } from './numbers.js';
import { readText } from './read-text.js';
import { isContainer, originOf, setMember, type Source, valueAt } from './source.js';

/** A JSON or YAML file that fits the schema. Otherwise an `InputError` lists each fault with its line. */
export async function loadDocument<T>(file: string, schema: z.ZodType<T>): Promise<T> {
  const source = await parseDocument(file, await readText(file));
  const { data, issues } = fit(source, schema);
  refuse([...source.faults, ...placeIssues(source, issues)]);
  return data!;
}

export async function parseDocument(file: string, text: string): Promise<Source> {
  if (text.trim() === '') throw new InputError({ file, message: 'the file is empty' });
  const extension = extname(file).toLowerCase();
  const json = extension === '.json' || (!/^\.ya?ml$/.test(extension) && /^\s*[{[/]/.test(text));
  return json ? parseJson(file, text) : (await import('./documents/yaml.js')).parseYaml(file, text);
}

/** Holds a source against a schema, after mending numbers written as text and ids written as numbers. */
export function fit<T>(source: Source, schema: z.ZodType<T>): { data?: T; issues: Issue[] } {
  const parsed = schema.safeParse(source.value);
  if (parsed.success) return { data: parsed.data, issues: [] };
  const issues = explainIssues(schema, source.value);
  const unmended = issues.filter((issue) => !mend(source, issue));
  return unmended.length < issues.length ? fit(source, schema) : { issues };
}

function mend(source: Source, issue: Issue): boolean {
  const { path, expected } = issue;
  const [container, value] = [valueAt(source.value, path.slice(0, -1)), valueAt(source.value, path)];
  if (!isContainer(container) || path.length === 0) return false;
  let mended: string | number | undefined;
  if (expected === 'string' && !isContainer(value) && value !== undefined) {
    mended = originOf(source, path).spelling ?? (Number.isSafeInteger(value) ? String(value) : undefined);
  } else if (expected === 'number' && typeof value === 'string') {
    const number = readNumber(value, { usual: '.' }, false);
    if (typeof number === 'number') mended = number;
    else issue.message = number;
  }
  if (mended !== undefined) setMember(container, path.at(-1)!, mended);
  return mended !== undefined;
}

export function placeIssues(source: Source, issues: readonly Issue[]): Fault[] {
  return issues.slice(0, MAX_FAULTS + 1).map(({ path, message }) => {
    const { spelling: _, ...place } = originOf(source, path);
    return { path: formatPath(path) || undefined, ...place, message };
  });
}
