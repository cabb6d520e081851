import { dirname } from 'node:path';
import { findOnPath, runProgram } from '@weir/servers';
import type { TestDatabase, TestPostgres } from '@weir/testing';
import { seconds } from './measure.js';
import { ORDERS_COLUMNS } from './workload.js';

/** The yardsticks: Postgres's own client, as a process of its own. */
export class Psql {
  constructor(private readonly server: TestPostgres) {}

  /** Leaves an empty table of the workload's columns, or none, and nothing for the server to write out. */
  async reset(database: TestDatabase, table: string, { create = true } = {}): Promise<void> {
    await database.query(`DROP TABLE IF EXISTS ${table}; ${create ? `CREATE TABLE ${table} (${ORDERS_COLUMNS})` : ''}`);
    await database.query('CHECKPOINT');
  }

  copyFile(csv: string, header: boolean, { url }: TestDatabase, table: string): Promise<number> {
    return this.#time(
      '"$0" -X -v ON_ERROR_STOP=1 -c "$1" "$2"',
      `\\copy ${table} FROM '${csv}' (FORMAT csv, HEADER ${header})`,
      url,
    );
  }

  pipeTable(from: TestDatabase, to: TestDatabase, table: string): Promise<number> {
    const script = '"$0" -X -c "COPY $1 TO STDOUT" "$2" | "$0" -X -v ON_ERROR_STOP=1 -c "COPY $1 FROM STDIN" "$3"';
    return this.#time(script, table, from.url, to.url);
  }

  async #time(script: string, ...args: string[]): Promise<number> {
    const { path, env } = this.server.binary;
    const [psql = 'psql'] = await findOnPath('psql', [dirname(path)]);
    return seconds(() =>
      runProgram('/bin/sh', ['-c', script, psql, ...args], { env: { ...env, PGCLIENTENCODING: 'UTF8' } }),
    );
  }
}

/** The number of a table's rows and the sum of their hashes, which is the same in any order. */
export async function digestOf(database: TestDatabase, table: string): Promise<string> {
  const columns = 'id, customer, email, amount, qty, status, paid::int, ordered_on, updated_at, note';
  const [row] = await database.query(`SELECT count(*), sum(hash_record_extended(ROW(${columns}), 0)) FROM ${table}`);
  return `${row?.count} rows, hash ${row?.sum}`;
}
