import type { PlainKind } from '../types/data-type.js';
import type { TableSchema } from '../types/schema.js';

const COLUMNS = {
  /** The same each time that one event is delivered, so that a receiver can drop a repeat. */
  event_id: 'string',
  event: 'string',
  job: 'string',
  run: 'string',
  started_at: 'timestamp_tz',
  ended_at: 'timestamp_tz',
  read: 'bigint',
  written: 'bigint',
  filtered: 'bigint',
  rejected: 'bigint',
  error_code: 'string',
  error: 'string',
} as const satisfies Record<string, PlainKind>;

export type HookColumn = keyof typeof COLUMNS;

/** The row that a hook gets. */
export const HOOK_SCHEMA: TableSchema = {
  id: { table: 'runs' },
  columns: Object.entries(COLUMNS).map(([name, kind]) => ({
    name,
    type: { kind },
    nullable: name.startsWith('error'),
  })),
};
