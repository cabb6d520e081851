import { PublishRefusedError, quote } from '@weir/core';
import type { SqlSession, SqlSyntax } from './session.js';

export interface ForeignKey {
  readonly name: string;
  /** Both are quoted and qualified. */
  readonly child: string;
  readonly parent: string;
  readonly columns: readonly string[];
  readonly parentColumns: readonly string[];
}

export const KEEP_REFERENCES =
  'Add the missing rows to the source, remove the rows that refer to them, or use "mode: upsert".';

/** Throws if a row refers to nothing. `rowsOf` names the table that holds the rows which a table is to have. */
export async function requireParents(
  { identifier }: SqlSyntax,
  session: SqlSession,
  { name, child, parent, columns, parentColumns }: ForeignKey,
  rowsOf = (table: string): string => table,
): Promise<void> {
  const own = columns.map((column) => `child.${identifier(column)}`);
  const same = parentColumns.map((column, i) => `parent.${identifier(column)} = ${own[i]!}`);
  const [orphan] = await session.query(
    `SELECT CONCAT_WS(', ', ${own.join(', ')}) FROM ${rowsOf(child)} AS child
     WHERE ${own.map((column) => `${column} IS NOT NULL`).join(' AND ')}
       AND NOT EXISTS (SELECT 1 FROM ${rowsOf(parent)} AS parent WHERE ${same.join(' AND ')}) LIMIT 1`,
  );
  if (orphan === undefined) return;
  const problem = `The foreign key ${quote(name)} of ${child} would refer to ${quote(orphan[0]!)}, which the new rows of ${parent} lack.`;
  throw new PublishRefusedError(problem, KEEP_REFERENCES);
}
