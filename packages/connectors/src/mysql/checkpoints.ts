import type { CheckpointChanges, Fence, Json } from '@weir/core';
import { FenceHolder } from '../sql/fence-holder.js';
import type { MysqlConnection } from './connection.js';
import { literal } from './names.js';

export const REPLACING_VALUE = 'ON DUPLICATE KEY UPDATE value = VALUES(value)';

export function createCheckpointTableSql(table: string): string {
  return `
    CREATE TABLE IF NOT EXISTS ${table} (
      scope varbinary(512), \`key\` varbinary(2560), value longtext NOT NULL, PRIMARY KEY (scope, \`key\`)
    ) ENGINE = InnoDB ROW_FORMAT = DYNAMIC COLLATE utf8mb4_bin
    COMMENT 'What Weir has committed to the tables in this database. Do not edit.'`;
}

export function selectFenceSql(table: string, { scope }: Fence): string {
  return `SELECT value FROM ${table} WHERE scope = ${literal(scope)} AND \`key\` = 'fence'`;
}

/** One pipeline's checkpoints in a table. The row `fence` names the only writer that may commit. */
export class MysqlCheckpoints {
  readonly #holder: FenceHolder;
  readonly #scope: string;

  /** `table` is already quoted. */
  constructor(
    private readonly connection: MysqlConnection,
    private readonly table: string,
    private readonly fence: Fence,
  ) {
    this.#holder = new FenceHolder(fence, table);
    this.#scope = literal(fence.scope);
  }

  async load(): Promise<Map<string, Json>> {
    const { connection, table } = this;
    const holder = literal(this.#holder.value);
    // This waits for a commit that is under way, so the read below sees everything that will ever be committed.
    await connection.query(
      `INSERT INTO ${table} VALUES (${this.#scope}, 'fence', ${holder}) ON DUPLICATE KEY UPDATE
       value = IF(CAST(SUBSTRING_INDEX(value, ' ', 1) AS UNSIGNED) <= ${this.fence.epoch}, ${holder}, value)`,
    );
    const rows = await connection.query(`SELECT \`key\`, value FROM ${table} WHERE scope = ${this.#scope}`);
    this.#holder.require(rows.find(([key]) => key === 'fence')?.[1]);
    return new Map(rows.filter(([key]) => key !== 'fence').map(([key, value]) => [key!, JSON.parse(value!) as Json]));
  }

  /** Adds the changes to the open transaction, and commits it. */
  async commit(changes: CheckpointChanges): Promise<void> {
    const { connection, table } = this;
    this.#holder.require(await connection.value(`${selectFenceSql(table, this.fence)} FOR UPDATE`));
    const removed = [...changes].filter(([, value]) => value === null).map(([key]) => literal(key));
    const written = [...changes]
      .filter(([, value]) => value !== null)
      .map(([key, value]) => `(${this.#scope}, ${literal(key)}, ${literal(JSON.stringify(value))})`);
    // One at a time, since the server may answer a list by locking its way through other writers' rows.
    for (const key of removed)
      await connection.query(`DELETE FROM ${table} WHERE scope = ${this.#scope} AND \`key\` = ${key}`);
    if (written.length > 0)
      await connection.query(`INSERT INTO ${table} VALUES ${written.join(', ')} ${REPLACING_VALUE}`);
    await connection.query('COMMIT');
  }
}
