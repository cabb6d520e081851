import { datasourceSpec } from '@weir/core';
import { z } from 'zod';
import { versionedReply, versionedUpdate } from '../platform/versioned.js';

export const datasourceReply = datasourceSpec
  .extend(versionedReply.shape)
  .meta({ id: 'Datasource', description: 'Secrets are masked. To keep one in an update, send its mask back.' });

export const datasourceUpdate = datasourceSpec.partial({ name: true }).extend(versionedUpdate.shape);

export const testReply = z.object({ ok: z.boolean(), problem: z.string().optional() });

export type DatasourceReply = z.infer<typeof datasourceReply>;
export type DatasourceUpdate = z.infer<typeof datasourceUpdate>;
export type TestReply = z.infer<typeof testReply>;
