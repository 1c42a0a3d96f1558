import { z } from 'zod';
import { envelopeSchema, EVENT_TYPES, type EventType, type PlantEvent } from './horizon/events.js';
import { type OutputEvent, outputEventSchema, type OutputTopic } from './publishers/schemas.js';

/** The whole CloudEvent of one type of input. */
export function eventSchemaOf(type: EventType): z.ZodObject {
  return envelopeSchema.extend({ type: z.literal(type), data: EVENT_TYPES[type].data });
}

const [first, ...others] = (Object.keys(EVENT_TYPES) as EventType[]).map(eventSchemaOf);

/** Any input event. */
export const eventSchema = z.discriminatedUnion('type', [
  first,
  ...others,
]) as unknown as z.ZodType<PlantEvent>;

/** The whole CloudEvent on an output topic, which is named without its prefix. */
export function messageSchema<Topic extends OutputTopic>(topic: Topic): z.ZodType<OutputEvent<Topic>> {
  return outputEventSchema(topic) as unknown as z.ZodType<OutputEvent<Topic>>;
}
