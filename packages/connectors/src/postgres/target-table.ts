import { ConnectorError, quote, suggest, type TableSchema } from '@weir/core';
import type { Client } from 'pg';
import { createCheckpointTableSql } from './checkpoints.js';
import { createTableSql } from './create-table.js';
import { identifier, qualified, type TableName } from './names.js';

export interface TargetColumn {
  readonly name: string;
  /** The name in pg_type, of the element if this is an array, and of the base type if that is a domain. */
  readonly type: string;
  readonly modifier: number;
  readonly isArray: boolean;
  readonly required: boolean;
}

export interface TargetTable {
  /** Both are quoted and qualified. */
  readonly table: string;
  readonly checkpointTable: string;
  /** One for each column of the schema, in its order. */
  readonly columns: readonly TargetColumn[];
  /** Throws a retryable error if `columns` no longer describes the table. */
  requireUnchanged(): Promise<void>;
}

const COLUMNS = `
  WITH RECURSIVE unwrapped AS (
    SELECT attnum, attname, atttypid AS type, atttypmod AS modifier, false AS is_array, 0 AS depth,
           attnotnull AND NOT atthasdef AND attidentity = '' AS required
    FROM pg_attribute WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped
    UNION ALL
    SELECT attnum, attname, CASE typtype WHEN 'd' THEN typbasetype ELSE typelem END,
           greatest(modifier, typtypmod), is_array OR typtype <> 'd', depth + 1, required
    FROM unwrapped JOIN pg_type ON oid = type WHERE typtype = 'd' OR typcategory = 'A'
  )
  SELECT DISTINCT ON (attnum) attname AS name, typname AS type, modifier, is_array AS "isArray", required
  FROM unwrapped JOIN pg_type ON oid = type ORDER BY attnum, depth DESC`;

const LAYOUT = `
  SELECT md5(string_agg(concat_ws(' ', attname, atttypid, atttypmod), ',' ORDER BY attnum)) AS layout
  FROM pg_attribute WHERE attrelid = $1::regclass AND attnum > 0`;

/** Creates the table and its side table where they are missing, and matches the schema to the table's columns. */
export async function prepareTarget(client: Client, name: TableName, schema: TableSchema): Promise<TargetTable> {
  const schemaOf = async (table: TableName): Promise<string | undefined> => {
    const sql =
      'SELECT nspname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE c.oid = to_regclass($1)';
    return (await client.query<{ nspname: string }>(sql, [qualified(table)])).rows[0]?.nspname;
  };

  // Sinks that start together would otherwise race to create the same things. A session lock is taken before the
  // transaction, so that the catalog is read afresh.
  await client.query("SELECT pg_advisory_lock(hashtext('weir: create tables'))");
  await client.query('BEGIN');
  if ((await schemaOf(name)) === undefined) {
    const { rowCount } = await client.query('SELECT FROM pg_namespace WHERE nspname = $1', [name.schema]);
    if (name.schema !== undefined && rowCount === 0) await client.query(`CREATE SCHEMA ${identifier(name.schema)}`);
    for (const statement of createTableSql(name, schema)) await client.query(statement);
  }
  const home = await schemaOf(name);
  const side = { schema: home, table: '_weir_checkpoints' };
  if ((await schemaOf(side)) === undefined) await client.query(createCheckpointTableSql(qualified(side)));
  await client.query("COMMIT; SELECT pg_advisory_unlock(hashtext('weir: create tables'))");

  const table = qualified({ schema: home, table: name.table });
  const readLayout = async (): Promise<string | undefined> =>
    (await client.query<{ layout: string }>(LAYOUT, [table])).rows[0]?.layout;
  const layout = await readLayout();
  const { rows } = await client.query<TargetColumn>(COLUMNS, [table]);
  return {
    table,
    checkpointTable: qualified(side),
    columns: matchColumns(table, rows, schema),
    async requireUnchanged() {
      if ((await readLayout()) === layout) return;
      const problem = `The columns of ${table} have changed, and will be read again.`;
      throw new ConnectorError({ code: 'table_changed', problem, retryable: true });
    },
  };
}

function matchColumns(table: string, available: readonly TargetColumn[], schema: TableSchema): TargetColumn[] {
  const mismatch = (problem: string, fix: string): ConnectorError =>
    new ConnectorError({ code: 'table_mismatch', option: 'table', problem, fix });
  const wanted = new Set(schema.columns.map(({ name }) => name));
  const spare = available.filter(({ name }) => !wanted.has(name));
  const matched = schema.columns.map(({ name }) => {
    const column =
      available.find((c) => c.name === name) ?? spare.find((c) => c.name.toLowerCase() === name.toLowerCase());
    if (column !== undefined) return column;
    const names = spare.map((c) => c.name);
    const fix = `Add it to the table, or change the schema.${names.length > 0 ? ` ${suggest(name, names)}` : ''}`;
    throw mismatch(`The table ${table} has no column ${quote(name)}.`, fix);
  });
  // Every row would be refused, which is the table's fault rather than theirs.
  const unfilled = available.find((column) => column.required && !matched.includes(column));
  if (unfilled !== undefined) {
    const problem = `The table ${table} needs a value for ${quote(unfilled.name)}, and the schema has no such column.`;
    throw mismatch(problem, 'Add it to the schema, or give it a default in the table.');
  }
  return matched;
}
