import { codeOf, ConnectorError, PublishRefusedError } from '@weir/core';
import { KEEP_REFERENCES } from '../sql/foreign-keys.js';
import { findByName } from '../sql/match-columns.js';
import type { Replacement } from '../sql/sink-dialect.js';
import { requireNewParents, withoutCascades } from './cascades.js';
import { isRowError } from './connection.js';
import { identifier, identifiers, qualified } from './names.js';
import type { PostgresSession } from './session.js';
import { type TargetColumn, targetColumns } from './target-columns.js';
import { onConflictUpdate } from './upsert.js';

const FOREIGN_KEY_VIOLATION = '23503';
const UNIQUE_VIOLATION = '23505';

const REFERRERS = `
  SELECT coalesce(pg_partition_root(conrelid)::oid, conrelid) AS oid,
    ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = confrelid AND attnum = ANY (confkey)) AS key
  FROM pg_constraint WHERE contype = 'f' AND confrelid = $1::regclass ORDER BY pg_constraint.oid`;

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
 * emptied but brought up to date by key. If a row that they refer to is gone, the copy is refused.
 */
export async function refill(session: PostgresSession, replacements: readonly Replacement[]): Promise<void> {
  if (replacements.length === 0) return;
  const described: Refill[] = [];
  for (const replacement of replacements) described.push(await describe(session, replacement));
  await requireNewParents(session, new Map(described.map(({ table, staging }) => [table, staging])));
  try {
    await copyRows(session, parentsFirst(described));
  } catch (error) {
    if (!(error instanceof ConnectorError) || !isRowError(error.cause)) throw error;
    const isReference = codeOf(error.cause) === FOREIGN_KEY_VIOLATION;
    const fix = isReference ? KEEP_REFERENCES : 'Mend the rows at their source, or the table.';
    throw new PublishRefusedError(error.problem, fix, error.cause);
  }
}

async function copyRows(session: PostgresSession, tables: readonly Refill[]): Promise<void> {
  let truncated = tables.filter(({ canTruncate }) => canTruncate);
  for (let before = Infinity; truncated.length < before;) {
    const oids = new Set(truncated.map(({ oid }) => oid));
    before = truncated.length;
    truncated = truncated.filter(({ referrers }) => referrers.every(({ oid }) => oids.has(oid)));
  }
  const merged = tables.filter((table) => !truncated.includes(table) && table.referrers.length > 0);
  const deleted = tables.filter((table) => !truncated.includes(table) && !merged.includes(table));

  const names = tables.map(({ table }) => table);
  const run = (...statements: string[]): Promise<void> => withoutCascades(session, names, statements.join(';\n'));
  await run(
    'SET CONSTRAINTS ALL DEFERRED',
    ...(truncated.length > 0 ? [`TRUNCATE ${truncated.map(({ table }) => table).join(', ')}`] : []),
    ...deleted.map(({ table }) => `DELETE FROM ${table}`),
    ...merged.map((table) => `DELETE FROM ${table.table} WHERE ${lacksKey(table)}`),
    ...merged.flatMap(renumberedSql),
    'SAVEPOINT emptied',
  );
  const fills = tables.map((table) => (merged.includes(table) ? mergeSql(table) : insertSql(table)));
  const prunes = merged.toReversed().map(pruneSql);
  try {
    // Pruning last lets a row move to another parent before its old one goes.
    await run(...fills, ...prunes);
  } catch (error) {
    const isTaken = error instanceof ConnectorError && codeOf(error.cause) === UNIQUE_VIOLATION;
    if (!isTaken || prunes.length === 0) throw error;
    // A unique value has passed from a row that is gone to another.
    await session.query('ROLLBACK TO emptied');
    await run(...prunes, ...fills);
  }
  await session.query('SET CONSTRAINTS ALL IMMEDIATE');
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
  throw new PublishRefusedError(problem, 'Load those columns too, or use "mode: upsert".');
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

function sameIn(columns: readonly string[]): string {
  return columns
    .map(identifier)
    .map((name) => `staged.${name} = held.${name}`)
    .join(' AND ');
}

/** No update may set an identity, so a row that has got another one is deleted, and inserted anew. */
function renumberedSql(table: Refill): string[] {
  const key = keyOf(table);
  const fixed = table.columns.filter(({ name, isFixed }) => isFixed === true && !key.includes(name));
  if (fixed.length === 0) return [];
  const renumbered = `${sameIn(key)} AND NOT (${sameIn(fixed.map(({ name }) => name))})`;
  return [`DELETE FROM ${table.table} AS held USING ${table.staging} AS staged WHERE ${renumbered}`];
}

function pruneSql(table: Refill): string {
  const same = sameIn(keyOf(table));
  return `DELETE FROM ${table.table} AS held
    WHERE NOT (${lacksKey(table)}) AND NOT EXISTS (SELECT FROM ${table.staging} AS staged WHERE ${same})`;
}
