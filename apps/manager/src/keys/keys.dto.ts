import { nameSpec } from '@weir/core';
import { KEY_ROLES } from '@weir/protocol';
import { z } from 'zod';

export const newKey = z.strictObject({
  name: nameSpec.describe('What it is for.'),
  role: z
    .enum(KEY_ROLES)
    .default('producer')
    .describe('producer: send records. agent: also run an agent. service: run any role. admin: everything.'),
});

export const keyReply = z
  .object({
    id: z.string(),
    name: z.string(),
    role: z.enum(KEY_ROLES),
    created_at: z.iso.datetime(),
    revoked_at: z.iso.datetime().optional(),
  })
  .meta({ id: 'Key' });

export const createdKeyReply = keyReply.extend({
  secret: z.string().describe('Shown this once. Only its hash is kept.'),
  key: z.string().describe('id:secret, as WEIR_KEY takes it.'),
});

export type NewKey = z.output<typeof newKey>;
export type KeyReply = z.infer<typeof keyReply>;
export type CreatedKeyReply = z.infer<typeof createdKeyReply>;
