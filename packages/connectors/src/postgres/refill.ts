import { codeOf } from '@weir/core';
import { findByName, tableMismatch } from '../sql/match-columns.js';
import type { Replacement } from '../sql/sink-dialect.js';
import { explain } from './connection.js';
import { identifier, identifiers, qualified } from './names.js';
import type { PostgresSession } from './session.js';
import { type TargetColumn, targetColumns } from './target-columns.js';
import { onConflictUpdate } from './upsert.js';

const UNIQUE_VIOLATION = '23505';

const REFERRERS = `
  SELECT conrelid AS oid,
    ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = confrelid AND attnum = ANY (confkey)) AS key
  FROM pg_constraint WHERE contype = 'f' AND confrelid = $1::regclass AND conparentid = 0 ORDER BY pg_constraint.oid`;

interface Refill {
  readonly oid: number;
  readonly table: string;
  readonly staging: string;
  readonly canTruncate: boolean;
  readonly columns: readonly TargetColumn[];
  /** The tables whose foreign keys point at it. */
  readonly referrers: readonly { oid: number; key: string[] }[];
}

/**
 * Copies staging tables into their targets, within the caller's transaction. A table that others refer to is not
 * emptied but brought up to date by key, so that its foreign keys act only on the rows that are really gone.
 */
export async function refill(session: PostgresSession, replacements: readonly Replacement[]): Promise<void> {
  const described: Refill[] = [];
  for (const replacement of replacements) described.push(await describe(session, replacement));
  const tables = parentsFirst(described);
  let truncated = tables.filter(({ canTruncate }) => canTruncate);
  for (let before = Infinity; truncated.length < before;) {
    const oids = new Set(truncated.map(({ oid }) => oid));
    before = truncated.length;
    truncated = truncated.filter(({ referrers }) => referrers.every(({ oid }) => oids.has(oid)));
  }
  const merged = tables.filter((table) => !truncated.includes(table) && table.referrers.length > 0);
  const deleted = tables.filter((table) => !truncated.includes(table) && !merged.includes(table));

  await session.query('SET CONSTRAINTS ALL DEFERRED');
  if (truncated.length > 0) await session.query(`TRUNCATE ${truncated.map(({ table }) => table).join(', ')}`);
  for (const { table } of deleted) await session.query(`DELETE FROM ${table}`);
  for (const table of merged) await session.query(`DELETE FROM ${table.table} WHERE ${lacksKey(table)}`);
  const fills = tables.map((table) => (merged.includes(table) ? mergeSql(table) : insertSql(table)));
  const prunes = merged.toReversed().map(pruneSql);
  try {
    // Pruning last lets a row move to another parent before its old one goes.
    await session.client.query(['SAVEPOINT emptied', ...fills, ...prunes].join(';\n'));
  } catch (error) {
    if (codeOf(error) !== UNIQUE_VIOLATION || prunes.length === 0) throw explain(error, 'writing');
    // A unique value has passed from a row that is gone to another.
    await session.query(['ROLLBACK TO emptied', ...prunes, ...fills].join(';\n'));
  }
}

async function describe(session: PostgresSession, replacement: Replacement): Promise<Refill> {
  const table = qualified(replacement.target);
  const [entry] = await session.rows<{ oid: number; canTruncate: boolean }>(
    `SELECT oid, relkind IN ('r', 'p') AND has_table_privilege(oid, 'TRUNCATE') AS "canTruncate"
     FROM pg_class WHERE oid = $1::regclass`,
    table,
  );
  const available = await targetColumns(session, table);
  const loaded = new Set(replacement.columns.map((name) => findByName(available, name)));
  return {
    ...entry!,
    table,
    staging: qualified(replacement.staging),
    columns: available.filter((column) => loaded.has(column) && column.generated !== true),
    referrers: await session.rows(REFERRERS, table),
  };
}

function parentsFirst(tables: readonly Refill[]): Refill[] {
  const [seen, childrenFirst] = [new Set<Refill>(), [] as Refill[]];
  const visit = (table: Refill): void => {
    if (seen.has(table)) return;
    seen.add(table);
    tables.filter((other) => table.referrers.some(({ oid }) => oid === other.oid)).forEach(visit);
    childrenFirst.push(table);
  };
  tables.forEach(visit);
  return childrenFirst.reverse();
}

function insertSql({ table, staging, columns }: Refill): string {
  const names = identifiers(columns.map(({ name }) => name));
  return `INSERT INTO ${table} (${names}) OVERRIDING SYSTEM VALUE SELECT ${names} FROM ${staging}`;
}

function keyOf({ table, columns, referrers }: Refill): string[] {
  const key = referrers.find((one) => one.key.every((name) => columns.some((column) => column.name === name)))?.key;
  if (key !== undefined) return key;
  const problem = `Other tables refer to ${table} by columns that the rows lack, so its rows cannot be replaced.`;
  throw tableMismatch(problem, 'Load those columns too, or use "mode: upsert".');
}

/** Such a row matches no other, and nothing refers to it by this key. */
function lacksKey(table: Refill): string {
  return keyOf(table)
    .map((name) => `${identifier(name)} IS NULL`)
    .join(' OR ');
}

function mergeSql(table: Refill): string {
  return `${insertSql(table)} ${onConflictUpdate(table.columns, keyOf(table))}`;
}

function pruneSql(table: Refill): string {
  const key = keyOf(table).map(identifier);
  const same = key.map((name) => `staged.${name} = held.${name}`).join(' AND ');
  return `DELETE FROM ${table.table} AS held
    WHERE NOT (${lacksKey(table)}) AND NOT EXISTS (SELECT FROM ${table.staging} AS staged WHERE ${same})`;
}
