import { PublishRefusedError } from '@weir/core';
import { type ForeignKey, KEEP_REFERENCES, requireParents } from '../sql/foreign-keys.js';
import { syntax } from './names.js';
import type { PostgresSession } from './session.js';

/** CASCADE, SET NULL and SET DEFAULT change the rows that refer to another, where the other rules raise an error. */
const ACTS = `contype = 'f' AND (confdeltype IN ('c', 'n', 'd') OR confupdtype IN ('c', 'n', 'd'))`;

const namesOf = (table: string, key: string): string => `ARRAY(
  SELECT attname::text FROM pg_attribute WHERE attrelid = ${table} AND attnum = ANY (${key})
  ORDER BY array_position(${key}, attnum))`;

const INNER_KEYS = `
  SELECT conname AS name, child, parent,
    ${namesOf('conrelid', 'conkey')} AS columns, ${namesOf('confrelid', 'confkey')} AS "parentColumns"
  FROM unnest($1::text[]) AS child, unnest($1::text[]) AS parent, pg_constraint
  WHERE ${ACTS} AND conrelid = child::regclass AND confrelid = parent::regclass AND conparentid = 0`;

// Writing to a table also writes to its partitions, and writing to a view to the tables behind it.
const CHANGES_OUTSIDE = `
  WITH RECURSIVE reaches (whole, part) AS (
    SELECT inhparent, inhrelid FROM pg_inherits
    UNION ALL
    SELECT ev_class, refobjid FROM pg_rewrite r JOIN pg_depend ON classid = 'pg_rewrite'::regclass AND objid = r.oid
    WHERE refclassid = 'pg_class'::regclass AND rulename = '_RETURN'
  ),
  inside (oid) AS (SELECT unnest($1::regclass[])::oid UNION SELECT part FROM reaches JOIN inside ON whole = oid),
  outside (oid, parent) AS (
    SELECT conrelid, confrelid FROM pg_constraint WHERE ${ACTS} AND confrelid IN (TABLE inside)
    UNION SELECT inhrelid, parent FROM pg_inherits JOIN outside ON inhparent = oid
  )
  SELECT oid::regclass::text AS child, string_agg(parent::regclass::text, ' or ' ORDER BY parent) AS parents,
    CASE WHEN current_setting('track_counts')::boolean
      THEN pg_stat_get_xact_tuples_deleted(oid) + pg_stat_get_xact_tuples_updated(oid) END AS changes
  FROM outside WHERE oid NOT IN (TABLE inside) GROUP BY oid ORDER BY oid`;

interface Referrer {
  readonly child: string;
  readonly parents: string;
  /** How many of its rows this session has changed, if the server counts them. */
  readonly changes: string | null;
}

/**
 * Throws if a new row refers to one that is about to go, which would take it along.
 * `staging` has the staging table of each table that is replaced.
 */
export async function requireNewParents(session: PostgresSession, staging: ReadonlyMap<string, string>): Promise<void> {
  for (const key of await session.rows<ForeignKey>(INNER_KEYS, [...staging.keys()])) {
    await requireParents(syntax, session, key, (table) => staging.get(table)!);
  }
}

/**
 * Runs statements on some tables, and throws if a foreign key has carried their effect to any other. The caller's
 * transaction must then not commit. The server's counters also show the rows that this user may not read.
 */
export async function withoutCascades(session: PostgresSession, tables: readonly string[], sql: string): Promise<void> {
  const before = await session.rows<Referrer>(CHANGES_OUTSIDE, tables);
  const uncounted = before.find(({ changes }) => changes === null);
  if (uncounted !== undefined) {
    const problem = `A foreign key could delete or change rows of ${uncounted.child} unseen, since track_counts is off.`;
    throw new PublishRefusedError(problem, 'Turn it on, or use "mode: upsert".');
  }
  await session.query(sql);
  if (before.length === 0) return;
  for (const { child, parents, changes } of await session.rows<Referrer>(CHANGES_OUTSIDE, tables)) {
    if (changes === before.find((one) => one.child === child)?.changes) continue;
    const problem = `Rows of ${child} refer to rows that the new ${parents} lacks, and its foreign key would delete or change them.`;
    throw new PublishRefusedError(problem, KEEP_REFERENCES);
  }
}
