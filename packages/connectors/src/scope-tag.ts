import { createHash } from 'node:crypto';
import type { Fence } from '@weir/core';

/** A short name for a pipeline that is safe in a file name or a session name. */
export function scopeTag({ scope }: Fence): string {
  return createHash('sha256').update(scope).digest('hex').slice(0, 16);
}
