import { identifier, identifiers } from './names.js';
import type { TargetColumn } from './target-columns.js';

const CHANGES = 'pg_temp._weir_changes';

export interface UpsertSql {
  /** Makes the temporary table that rows are copied to. */
  readonly create: string;
  readonly copy: string;
  /** Empties that table into the target. The server tells which keys are equal, and the last row of each wins. */
  readonly apply: string;
}

export function upsertSql(table: string, columns: readonly TargetColumn[], key: readonly string[]): UpsertSql {
  const all = identifiers(columns.map(({ name }) => name));
  const keyList = identifiers(key);
  return {
    create: `
      CREATE TEMPORARY TABLE ${CHANGES} ON COMMIT DELETE ROWS AS SELECT ${all} FROM ${table} WITH NO DATA;
      ALTER TABLE ${CHANGES} ADD _weir_removes boolean, ADD _weir_place bigint GENERATED ALWAYS AS IDENTITY (CACHE 1000)`,
    copy: `COPY ${CHANGES} (${all}, _weir_removes) FROM STDIN`,
    apply: `
      WITH taken AS (DELETE FROM ${CHANGES} RETURNING *),
      latest AS (SELECT DISTINCT ON (${keyList}) * FROM taken ORDER BY ${keyList}, _weir_place DESC),
      removed AS (DELETE FROM ${table} WHERE (${keyList}) IN (SELECT ${keyList} FROM latest WHERE _weir_removes))
      INSERT INTO ${table} (${all}) OVERRIDING SYSTEM VALUE SELECT ${all} FROM latest WHERE NOT _weir_removes
      ${onConflictUpdate(columns, key)}`,
  };
}

export function onConflictUpdate(columns: readonly TargetColumn[], key: readonly string[]): string {
  const updates = columns
    .filter(({ isFixed }) => isFixed !== true)
    .map(({ name }) => `${identifier(name)} = excluded.${identifier(name)}`);
  return `ON CONFLICT (${identifiers(key)}) DO ${updates.length === 0 ? 'NOTHING' : `UPDATE SET ${updates.join(', ')}`}`;
}
