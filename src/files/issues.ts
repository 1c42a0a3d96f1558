import { z } from 'zod';
import { nearest } from '../horizon/spelling.js';
import { MAX_FAULTS } from './input-error.js';
import { counted, quoted } from './printable.js';
import { isContainer, isRecord, type Key, valueAt } from './source.js';
import { didYouMean } from './suggest.js';

type ZodIssue = z.core.$ZodIssue;

export interface Issue {
  path: Key[];
  message: string;
  /** The type that the schema wants, where the value has another. */
  expected?: string;
  /** Whether the last key of the path is at fault, and not its value. */
  inKey?: boolean;
}

export function formatPath(path: readonly Key[]): string {
  const step = (key: Key): string =>
    typeof key === 'number'
      ? `[${key}]`
      : /^[\p{L}_$][\p{L}\p{N}_$-]{0,59}$/u.test(key)
        ? `.${key}`
        : `[${quoted(key)}]`;
  return path.map(step).join('').replace(/^\./, '');
}

/** What is wrong with a value, in plain words and with suggestions for what is misspelt. */
export function explainIssues(
  schema: z.ZodType,
  value: unknown,
  error = schema.safeParse(value).error,
): Issue[] {
  const found = error?.issues ?? [];
  const issues: Issue[] = [];
  const misspelt = new Set<string>();
  for (const issue of found.flatMap((outer) => innermost(outer))) {
    const path = issue.path as Key[];
    if (issue.code !== 'unrecognized_keys') {
      const expected =
        issue.code === 'invalid_value'
          ? typeof issue.values[0]
          : issue.code === 'invalid_type'
            ? issue.expected
            : undefined;
      issues.push({ path, message: describe(issue, valueAt(value, path)), expected });
      continue;
    }
    const known = keysAt(schema, path);
    for (const key of issue.keys.slice(0, Math.max(0, MAX_FAULTS + 1 - issues.length))) {
      const hint = didYouMean(key, known);
      for (const meant of known) if (hint.includes(quoted(meant))) misspelt.add(formatPath([...path, meant]));
      issues.push({ path: [...path, key], message: `${quoted(key)} is not a known key${hint}` });
    }
  }
  // A misspelt key is one fault, although it also leaves the right key missing.
  return misspelt.size === 0
    ? issues
    : issues.filter(({ path }) => valueAt(value, path) !== undefined || !misspelt.has(formatPath(path)));
}

/** For an object that may carry keys of its own: those that look like a known key which it lacks. */
export function misspeltKeys(root: unknown, path: Key[], known: readonly string[]): Issue[] {
  const holder = valueAt(root, path);
  if (!isRecord(holder)) return [];
  const absent = known.filter((key) => !Object.hasOwn(holder, key));
  return Object.keys(holder).flatMap((key) => {
    const meant = known.includes(key) ? undefined : nearest(key, absent);
    return meant
      ? [{ path: [...path, key], message: `${quoted(key)} is not a known key; did you mean "${meant}"?` }]
      : [];
  });
}

/** A union fails as a whole. What helps is the failure of the choice that has the value's shape. */
function innermost(issue: ZodIssue, prefix: PropertyKey[] = []): ZodIssue[] {
  const path = [...prefix, ...issue.path];
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return [{ ...issue, path }];
  const wrongShape = (inner: ZodIssue): boolean =>
    inner.code === 'invalid_type' && inner.expected !== 'int' && inner.path.length === 0;
  const choice = issue.errors.find((errors) => !errors.some(wrongShape)) ?? issue.errors[0];
  return choice.flatMap((inner) => innermost(inner, path));
}

const TYPE_NAMES: Record<string, string> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'keys with values',
  record: 'keys with values',
};

function shown(value: unknown): string {
  if (isContainer(value)) return TYPE_NAMES[Array.isArray(value) ? 'array' : 'object'];
  return typeof value === 'string' ? quoted(value) : value === null ? 'nothing' : `${value as number}`;
}

function describe(issue: ZodIssue, value: unknown): string {
  if (value === undefined && issue.code !== 'custom') return 'a value is needed';
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}, found ${shown(value)}`;
    case 'too_small':
    case 'too_big': {
      const [side, limit] = issue.code === 'too_small' ? ['least', issue.minimum] : ['most', issue.maximum];
      if (typeof value === 'string' || Array.isArray(value)) {
        const size = counted(Number(limit), typeof value === 'string' ? 'character' : 'item');
        return `expected at ${side} ${size}, found ${value.length.toLocaleString('en-US')}`;
      }
      const bound = issue.inclusive ? `at ${side}` : side === 'least' ? 'more than' : 'less than';
      return `expected ${bound} ${limit.toLocaleString('en-US')}, found ${shown(value)}`;
    }
    case 'invalid_value':
      return `expected ${issue.values.map(shown).join(' or ')}, found ${shown(value)}`;
    default:
      return issue.message;
  }
}

/** The keys that the schema allows in the object at `path`. */
function keysAt(schema: z.core.$ZodType | undefined, path: readonly Key[]): string[] {
  if (schema instanceof z.ZodObject) {
    const shape: Record<Key, z.ZodType> = schema.shape;
    return path.length === 0 ? Object.keys(shape) : keysAt(shape[path[0]], path.slice(1));
  }
  if (schema instanceof z.ZodArray) return keysAt(schema.element, path.slice(1));
  if (schema instanceof z.ZodPipe) return keysAt(schema.in, path);
  const inner = (schema?._zod.def as { innerType?: z.ZodType } | undefined)?.innerType;
  return inner ? keysAt(inner, path) : [];
}
