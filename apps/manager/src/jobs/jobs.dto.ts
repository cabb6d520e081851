import { jobSpec, type JobSpec } from '@weir/core';
import { runSchema } from '@weir/protocol';
import { z } from 'zod';
import { versionedReply, versionedUpdate } from '../platform/versioned.js';

/** The outline of a job, which leaves what the user wrote as it is: `5m` stays text, and no default is filled in. */
const outline = z.toJSONSchema(jobSpec, {
  io: 'input',
  override({ jsonSchema }) {
    delete jsonSchema.default;
    delete jsonSchema.pattern;
  },
});
export const jobFields = z.fromJSONSchema(outline) as z.ZodObject;

export const observed = z.object({
  id: z.uuid(),
  state: z.enum(['active', 'suspended']).describe('Suspended if the job or its group is. Its schedule then rests.'),
  status: z.object({
    next_run_at: z.iso.datetime().optional(),
    last_run: runSchema.pick({ id: true, state: true, created_at: true }).optional(),
  }),
});

export const jobReply = z
  .object({ ...jobFields.shape, ...observed.shape, ...versionedReply.shape })
  .meta({ id: 'Job' });

export const jobUpdate = jobFields
  .partial({ name: true })
  .extend({ ...observed.partial().shape, ...versionedUpdate.shape });

export type JobReply = JobSpec & z.infer<typeof observed> & z.infer<typeof versionedReply>;
export type JobUpdate = Omit<JobSpec, 'name'> & { name?: string; version: number };
