import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { parse } from 'yaml';

export const SCHEMAS = new URL('../../schemas/', import.meta.url);

export const textOf = (file: string) => readFileSync(new URL(file, SCHEMAS), 'utf8');
export const documentOf = (file: string) => parse(textOf(file));

/** Checks values against a published file, or against the schema at a JSON pointer in an API document. */
export function checkerOf(file: string, pointer?: string) {
  const ajv = addFormats.default(new Ajv({ strictSchema: !pointer, allowUnionTypes: true }));
  const validate = ajv.addSchema(documentOf(file), file).getSchema(file + (pointer ?? ''))!;
  return (value: unknown) => (validate(value) ? 'valid' : ajv.errorsText(validate.errors));
}
