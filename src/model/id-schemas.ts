import { z } from 'zod';
import type { ById } from './ids.js';

export const MAX_ID_LENGTH = 200;

export const idSchema = z.string().min(1).max(MAX_ID_LENGTH);

/** Like `z.record`, which would silently drop the key `__proto__`. */
export function byId<T>(value: z.ZodType<T>): z.ZodType<ById<T>, unknown> {
  const valueSchema: Record<string, unknown> = z.toJSONSchema(value, { io: 'input' });
  delete valueSchema.$schema;
  return z
    .unknown()
    .transform((input, context): ById<T> => {
      if (typeof input !== 'object' || input === null || Array.isArray(input)) {
        context.addIssue({ code: 'invalid_type', expected: 'object', input });
        return z.NEVER;
      }
      const entries: [string, T][] = [];
      for (const [key, raw] of Object.entries(input)) {
        const parsed = value.safeParse(raw);
        if (parsed.success) entries.push([key, parsed.data]);
        else
          for (const issue of parsed.error.issues) context.addIssue({ ...issue, path: [key, ...issue.path] });
      }
      return Object.fromEntries(entries);
    })
    .meta({ type: 'object', additionalProperties: valueSchema });
}
