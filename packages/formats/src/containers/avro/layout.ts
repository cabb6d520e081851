import type { ClockKind } from '../epoch-time.js';

export const MAGIC = Buffer.from('Obj\x01', 'latin1');
export const SYNC_BYTES = 16;

/** A logical type is one of these, a dash and a unit. */
export const CLOCK_NAMES = {
  time: 'time',
  timestamp: 'local-timestamp',
  timestamp_tz: 'timestamp',
} as const satisfies Record<ClockKind, string>;
