import { z } from 'zod';
import { idSchema } from '../model/id-schemas.js';

/** A commitment or a lock that a plan departs from, because of a fact. */
export const releaseSchema = z.object({
  period: z.int().min(1),
  kind: z.enum(['machines', 'workers', 'purchases']),
  cell: idSchema.optional().describe('Left out for a purchase'),
  type: idSchema.describe('The machine or worker type'),
  source: z.enum(['commitment', 'lock']),
  promised: z.int().min(0),
  planned: z.int().min(0),
  cause: z.enum([
    'worker_left',
    'worker_joined',
    'not_available',
    'machine_down',
    'no_room',
    'not_owned',
    'lock_conflict',
  ]),
  reason: z.string(),
});

export type Release = z.output<typeof releaseSchema>;

/** A promised count that the facts leave the solver free to miss. */
export type Leeway = Omit<Release, 'planned'>;
