// What the schema files and both API documents have in common.
import { readFileSync } from 'node:fs';
import { publishedPlanSchema } from '../../src/explain/schema/published-plan.js';
import { EVENT_TYPES, type EventType } from '../../src/horizon/events.js';
import { costSchema } from '../../src/model/plan.js';
import { OUTPUT_TOPICS, type OutputTopic, rejectedSchema } from '../../src/publishers/schemas.js';
import { eventSchemaOf } from '../../src/schemas.js';
import { componentName } from './json-schema.js';

const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

export const info = {
  title: manifest.name,
  version: manifest.version,
  description: `${manifest.description}.`,
  license: { name: manifest.license },
};

export const eventTypes = Object.keys(EVENT_TYPES) as EventType[];
export const outputTopics = Object.keys(OUTPUT_TOPICS) as OutputTopic[];

export const namedEvents = Object.fromEntries(
  eventTypes.map((type) => [componentName(type), eventSchemaOf(type)]),
);

export const namedOutputs = { Plan: publishedPlanSchema, Cost: costSchema, Rejection: rejectedSchema };
