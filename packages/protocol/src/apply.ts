import { RESOURCE_KINDS } from '@weir/core';
import { z } from 'zod';

export const applyReplySchema = z.object({
  results: z
    .array(
      z.object({
        kind: z.enum(RESOURCE_KINDS),
        name: z.string().describe('For a stream, group/name.'),
        action: z.enum(['created', 'updated', 'unchanged', 'deleted', 'absent']),
      }),
    )
    .describe('One for each resource, in the order given.'),
});

export type ApplyReply = z.infer<typeof applyReplySchema>;
