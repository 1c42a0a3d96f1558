import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { parse } from 'yaml';

export const SCHEMAS = new URL('../../schemas/', import.meta.url);

export const textOf = (file: string) => readFileSync(new URL(file, SCHEMAS), 'utf8');
export const documentOf = (file: string) => parse(textOf(file));

const ajv = addFormats.default(new Ajv({ allowUnionTypes: true }));
/** An API document is no schema itself, so its own keys must pass. */
const apiAjv = addFormats.default(new Ajv({ strict: false }));

/** Checks values against a published file, or against the schema at a JSON pointer in an API document. */
export function checkerOf(file: string, pointer = '') {
  const compiler = pointer ? apiAjv : ajv;
  if (!compiler.getSchema(file)) compiler.addSchema(documentOf(file), file);
  const validate = compiler.getSchema(file + pointer)!;
  return (value: unknown) => (validate(value) ? 'valid' : compiler.errorsText(validate.errors));
}
