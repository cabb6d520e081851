import { type SourceTable, StaleRunError } from '@weir/core';
import { labelOf } from '../sql/relations.js';
import { type Pages, readingOf } from '../sql/source-dialect.js';
import type { PostgresSession } from './session.js';

type Stamp = {
  /** The files that hold the rows. A table that is rewritten gets new ones. */
  readonly files: string;
  /** Every transaction before this one had ended when the table was planned. */
  readonly horizon: string;
};

const FIRST_WITH_TID_RANGES = 140_000;
const PAGE_HEADER_BYTES = 24;
const SMALLEST_ROW_BYTES = 28;

// Each row of each partition is on exactly one page, so ranges of pages divide a whole tree of tables.
const STORAGE = `
  WITH RECURSIVE tree AS (SELECT $1::regclass::oid AS oid UNION SELECT inhrelid FROM pg_inherits JOIN tree ON inhparent = oid)
  SELECT bool_and(relkind IN ('r', 'm') AND amname IS NOT DISTINCT FROM 'heap') AS "isHeap",
    sum(pg_relation_size(c.oid))::float8 AS bytes,
    (max(pg_relation_size(c.oid)) / current_setting('block_size')::int)::float8 AS count,
    md5(string_agg(pg_relation_filenode(c.oid)::text, ' ' ORDER BY c.oid)) AS files,
    (pg_snapshot_xmin(pg_current_snapshot())::text::numeric % 4294967296)::text AS horizon,
    has_table_privilege($1::regclass, 'SELECT') AS "isReadable"
  FROM tree JOIN pg_class c USING (oid) LEFT JOIN pg_am m ON m.oid = relam WHERE relkind <> 'p'`;

/** The size and the pages of a table, if its rows are stored in this database and the user may see where. */
export async function storageOf(
  session: PostgresSession,
  table: string,
): Promise<{ bytes: number; pages: Pages } | undefined> {
  type Row = Stamp & { isHeap: boolean | null; isReadable: boolean; bytes: number; count: number };
  const { isHeap, isReadable, bytes, count, files, horizon } = (await session.rows<Row>(STORAGE, table))[0]!;
  return isHeap === true && isReadable ? { bytes, pages: { count, stamp: { files, horizon } } } : undefined;
}

export async function pageConditions(session: PostgresSession): Promise<(first: number, end: number) => string> {
  const [settings] = await session.query("SELECT current_setting('server_version_num'), current_setting('block_size')");
  const [version = 0, pageBytes = 0] = settings!.map(Number);
  return version >= FIRST_WITH_TID_RANGES ? pageRange : (first, end) => everySlot(first, end, pageBytes);
}

function pageRange(first: number, end: number): string {
  return `ctid >= '(${first},0)' AND ctid < '(${end},0)'`;
}

/** An older server reads the whole table for a range, but looks up the places in a list. */
export function everySlot(first: number, end: number, pageBytes: number): string {
  const slots = Math.floor((pageBytes - PAGE_HEADER_BYTES) / SMALLEST_ROW_BYTES);
  return `ctid = ANY (ARRAY(SELECT format('(%s,%s)', page, slot)::tid
    FROM generate_series(${first}, ${end - 1}) AS page, generate_series(1, ${slots}) AS slot))`;
}

/** For a session that is not in the plan's snapshot. An updated row moves to another page, read or unread. */
export async function requireUnmoved(session: PostgresSession, table: SourceTable): Promise<void> {
  const { from, stamp } = readingOf(table);
  if (stamp === undefined) return;
  const { files, horizon } = stamp as Stamp;
  const exists = (await session.rows<{ found: boolean }>('SELECT to_regclass($1) IS NOT NULL AS found', from))[0]!
    .found;
  const now = exists ? ((await storageOf(session, from))?.pages.stamp as Stamp | undefined) : undefined;
  const written = `SELECT FROM ${from} WHERE age(xmin) <= age($1::xid) LIMIT 1`;
  if (now?.files === files && (await session.rows(written, horizon)).length === 0) return;
  throw new StaleRunError(
    `The snapshot that ${labelOf(table)} was being read in has ended, and the table has been written to since. It has no unique key to go on by.`,
  );
}
