import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { z } from 'zod';

export const KEY_ROLES = ['admin', 'service', 'agent', 'producer'] as const;
export type KeyRole = (typeof KEY_ROLES)[number];

/** What a node needs to verify a key without asking the manager. */
export const keyDigestSchema = z.object({ id: z.string(), hash: z.string(), role: z.enum(KEY_ROLES) });
export type KeyDigest = z.infer<typeof keyDigestSchema>;

/** A new key, as `id:secret`. */
export function generateKey(): string {
  return `wk_${randomBytes(8).toString('hex')}:${randomBytes(32).toString('base64url')}`;
}

export function splitKey(key: string): { id: string; secret: string } {
  const colon = key.indexOf(':');
  return colon < 0 ? { id: key, secret: '' } : { id: key.slice(0, colon), secret: key.slice(colon + 1) };
}

/** A secret is 256 random bits, so a fast hash is as safe as a slow one, and costs the ingest path microseconds. */
export function hashSecret(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

export function secretMatches(secret: string, hash: string): boolean {
  const [given, known] = [Buffer.from(hashSecret(secret)), Buffer.from(hash)];
  return given.length === known.length && timingSafeEqual(given, known);
}

export function basicAuthorization(key: string): string {
  return `Basic ${Buffer.from(key).toString('base64')}`;
}
