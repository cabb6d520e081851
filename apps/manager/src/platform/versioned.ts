import { quote, suggest } from '@weir/core';
import { HttpError } from '@weir/protocol';
import { Column } from 'typeorm';
import { z } from 'zod';

/** The columns that every resource has. */
export abstract class Versioned {
  @Column('integer') version!: number;
  @Column('timestamptz', { name: 'created_at' }) createdAt!: Date;
  @Column('timestamptz', { name: 'updated_at' }) updatedAt!: Date;
}

export const versionedReply = z.object({
  version: z.int().describe('Rises with each change. An update must state it.'),
  created_at: z.iso.datetime(),
  updated_at: z.iso.datetime(),
});

/** Lets a client send back what it got. Only the version is looked at. */
export const versionedUpdate = versionedReply.partial({ created_at: true, updated_at: true });

export function versionedFields({ version, createdAt, updatedAt }: Versioned): z.infer<typeof versionedReply> {
  return { version, created_at: createdAt.toISOString(), updated_at: updatedAt.toISOString() };
}

export function nextVersion(stored: Versioned | null): { version: number; createdAt: Date; updatedAt: Date } {
  const now = new Date();
  return { version: (stored?.version ?? 0) + 1, createdAt: stored?.createdAt ?? now, updatedAt: now };
}

/** What a write takes for granted: that the resource is new, that it has a given version, or nothing. */
export type Expectation = 'new' | number | 'any';

export type SaveAction = 'created' | 'updated' | 'unchanged';

export function requireExpected(kind: string, name: string, stored: Versioned | null, expected: Expectation): void {
  if (expected === 'any') return;
  if (expected === 'new') {
    if (stored !== null)
      throw new HttpError(409, 'exists', `The ${kind} ${quote(name)} exists already. Update it with PUT.`);
  } else if (stored === null) {
    throw notFound(kind, name, []);
  } else if (stored.version !== expected) {
    const detail = `The ${kind} ${quote(name)} has version ${stored.version}, not ${expected}. Get it again, and redo the change.`;
    throw new HttpError(409, 'stale_version', detail);
  }
}

export function notFound(kind: string, name: string, existing: readonly string[]): HttpError {
  const hint = existing.length === 0 ? '' : ` ${suggest(name, existing)}`;
  return new HttpError(404, 'not_found', `There is no ${kind} ${quote(name)}.${hint}`);
}

/** A body may repeat a name that the path gives, but not change it. */
export function requireSame(key: string, inBody: string | undefined, inPath: string): void {
  if (inBody === undefined || inBody === inPath) return;
  throw new HttpError(
    400,
    'name_mismatch',
    `The ${key} is ${quote(inBody)} in the body and ${quote(inPath)} in the path. Names cannot change.`,
  );
}

/** Whether two specs would be stored alike. Key order counts, as it does for the fields of a row type. */
export function sameSpec(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
