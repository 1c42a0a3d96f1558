import { z } from 'zod';

/** `input` is what users write, where a field with a default may be left out. `output` is what we publish. */
export type Direction = 'input' | 'output';

type JsonSchema = z.core.JSONSchema.BaseSchema;

// Draft 7 is AsyncAPI's and Helm's own dialect, and what we use of it means the same in OpenAPI 3.1.
const optionsFor = (io: Direction): z.core.ToJSONSchemaParams => ({
  io,
  target: 'draft-7',
  // Maps by id are transforms to zod. They carry their JSON Schema as metadata.
  unrepresentable: 'any',
  override({ jsonSchema }) {
    // A later release may add fields to a message, and subscribers must still accept it.
    if (io === 'output' && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
    if (jsonSchema.format === 'date-time') delete jsonSchema.pattern;
    if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  },
});

/** A schema file that stands alone. */
export function jsonSchemaOf(title: string, schema: z.ZodType, io: Direction): JsonSchema {
  const { $schema, ...body } = z.toJSONSchema(schema, optionsFor(io));
  return { $schema, title, ...body };
}

/** An API document's `components.schemas`, in which one named schema refers to another by name. */
export function componentsOf(named: Record<string, z.ZodType>, io: Direction): Record<string, JsonSchema> {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(named)) registry.add(schema, { id });
  const { schemas } = z.toJSONSchema(registry, { ...optionsFor(io), uri: (id) => componentRef(id).$ref });
  for (const schema of Object.values(schemas)) {
    delete schema.$schema;
    delete schema.$id;
  }
  return schemas;
}

export const componentRef = (name: string): { $ref: string } => ({ $ref: `#/components/schemas/${name}` });

/** `dcrs.demand.set` as `DemandSet`, and `listPlants` as `ListPlants`. */
export const componentName = (name: string): string =>
  name.replace(/^dcrs\./, '').replace(/(?:^|\.)(\w)/g, (_, letter: string) => letter.toUpperCase());
