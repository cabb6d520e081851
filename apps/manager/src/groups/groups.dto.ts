import { groupSpec } from '@weir/core';
import { z } from 'zod';
import { flag } from '../http/api.js';
import { versionedReply, versionedUpdate } from '../platform/versioned.js';

const state = z.enum(['running', 'suspended']).describe('Changed by suspend and resume, not by an update.');

export const groupReply = z.object({ ...groupSpec.shape, state, ...versionedReply.shape }).meta({ id: 'Group' });

export const groupUpdate = groupSpec.partial().extend({ state: state.optional(), ...versionedUpdate.shape });

export const deleteGroupQuery = z.strictObject({ cascade: flag.describe("Delete the group's streams too.") });

export type GroupReply = z.infer<typeof groupReply>;
export type GroupUpdate = z.infer<typeof groupUpdate>;
export type DeleteGroupQuery = z.output<typeof deleteGroupQuery>;
