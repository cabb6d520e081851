import type { CheckpointChanges, Fence, Json } from '@weir/core';
import type { ClientBase } from 'pg';
import { FenceHolder } from '../sql/fence-holder.js';

export function createCheckpointTableSql(table: string): string {
  return `
    CREATE TABLE ${table} (scope text, key text, value text NOT NULL, PRIMARY KEY (scope, key));
    COMMENT ON TABLE ${table} IS 'What Weir has committed to the tables in this schema. Do not edit.'`;
}

/** One pipeline's checkpoints in a table. The row `fence` names the only writer that may commit. */
export class PostgresCheckpoints {
  #holder: FenceHolder;

  /** `table` is already quoted. */
  constructor(
    private readonly table: string,
    private readonly fence: Fence,
  ) {
    this.#holder = new FenceHolder(fence, table);
  }

  async load(client: ClientBase): Promise<Map<string, Json>> {
    const { scope, epoch } = this.fence;
    this.#holder = new FenceHolder(this.fence, this.table);
    // This waits for a commit that is under way, so the read below sees everything that will ever be committed.
    const taken = await client.query<{ value: string }>(
      `INSERT INTO ${this.table} AS held VALUES ($1, 'fence', $2) ON CONFLICT (scope, key) DO UPDATE
       SET value = CASE WHEN split_part(held.value, ' ', 1)::bigint <= $3 THEN $2 ELSE held.value END RETURNING value`,
      [scope, this.#holder.value, epoch],
    );
    this.#holder.require(taken.rows[0]?.value);
    const { rows } = await client.query<{ key: string; value: string }>(
      `SELECT key, value FROM ${this.table} WHERE scope = $1 AND key <> 'fence'`,
      [scope],
    );
    return new Map(rows.map(({ key, value }) => [key, JSON.parse(value) as Json]));
  }

  /** Adds the changes to the client's open transaction, and commits it. */
  async commit(client: ClientBase, changes: CheckpointChanges): Promise<void> {
    const values = [...changes.values()].map((value) => (value === null ? null : JSON.stringify(value)));
    const { rows } = await client.query<{ value: string }>(
      `WITH changes AS (SELECT * FROM unnest($2::text[], $3::text[]) AS change (key, value)),
       removed AS (
         DELETE FROM ${this.table} WHERE scope = $1 AND key IN (SELECT key FROM changes WHERE value IS NULL)
       ),
       written AS (
         INSERT INTO ${this.table} SELECT $1, key, value FROM changes WHERE value IS NOT NULL
         ON CONFLICT (scope, key) DO UPDATE SET value = excluded.value
       )
       SELECT value FROM ${this.table} WHERE scope = $1 AND key = 'fence' FOR UPDATE`,
      [this.fence.scope, [...changes.keys()], values],
    );
    this.#holder.require(rows[0]?.value);
    await client.query('COMMIT');
  }
}
