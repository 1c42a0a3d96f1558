import { z } from 'zod';
import { plantSummarySchema } from '../../src/daemon/view.js';
import { errorSchema, HTTP_LIMITS, type Route, ROUTES } from '../../src/http/routes.js';
import { info, namedEvents, namedOutputs } from './catalogue.js';
import { componentName, componentRef, componentsOf } from './json-schema.js';

type Named = Record<string, z.ZodType>;

const plantId = {
  name: 'id',
  in: 'path',
  required: true,
  description: "The plant's id, percent-encoded",
  schema: { type: 'string' },
};

/** JSON content that refers to `schema`, which joins `named` under `name` unless it has a name there. */
function jsonContent(named: Named, name: string, schema: z.ZodType): object {
  const known = Object.keys(named).find((other) => named[other] === schema) ?? name;
  named[known] = schema;
  return { 'application/json': { schema: componentRef(known) } };
}

export function openApi(): object {
  const event = z.union(Object.values(namedEvents));
  const inputs: Named = { ...namedEvents, Event: event };
  const outputs: Named = {
    ...namedOutputs,
    PlantSummary: plantSummarySchema,
    Probe: ROUTES.getHealth.responses[200].schema,
    Error: errorSchema,
  };
  // The route leaves each event's `data` to the handler. A client is better served by the exact types.
  const routes: Record<string, Route> = {
    ...ROUTES,
    postEvents: { ...ROUTES.postEvents, body: z.union([event, z.array(event).max(HTTP_LIMITS.events)]) },
  };

  const paths: Record<string, Record<string, object>> = {};
  for (const [operationId, { method, path, summary, open, body, responses }] of Object.entries(routes)) {
    const name = componentName(operationId);
    const replies = Object.entries(responses).map(([status, { description, schema }]) => {
      const content = schema
        ? jsonContent(outputs, `${name}${status}`, schema)
        : { 'text/plain': { schema: { type: 'string' } } };
      return [status, { description, content }];
    });
    (paths[path] ??= {})[method] = {
      operationId,
      summary,
      ...(open && { security: [] }),
      ...(path.includes('{id}') && { parameters: [plantId] }),
      ...(body && { requestBody: { required: true, content: jsonContent(inputs, `${name}Request`, body) } }),
      responses: Object.fromEntries(replies),
    };
  }

  return {
    openapi: '3.1.0',
    info,
    servers: [{ url: 'http://127.0.0.1:9464' }],
    security: [{ token: [] }, {}],
    paths,
    components: {
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer', description: 'Needed when the daemon has a token' },
      },
      schemas: { ...componentsOf(inputs, 'input'), ...componentsOf(outputs, 'output') },
    },
  };
}
