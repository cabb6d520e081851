import type { Replacement } from '../sql/sink-dialect.js';
import { identifier, LONGEST_NAME, qualified } from './names.js';
import type { PostgresSession } from './session.js';

/** All of a table that its staging table might lack, as one text. */
const traitsOf = (table: string): string => `(
  SELECT ROW(relkind, relowner, relacl, reloptions, relpersistence, reltablespace, relam, relreplident, reloftype,
    relrowsecurity, relforcerowsecurity,
    ARRAY(SELECT ROW(attname, atttypid, atttypmod, attnotnull, attcollation, attacl, attoptions, attstattarget,
            attidentity, pg_get_expr(adbin, adrelid), col_description(attrelid, attnum))
          FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
          WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum),
    ARRAY(SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = c.oid ORDER BY 1),
    ARRAY(SELECT ROW(indisunique, indisclustered, substring(pg_get_indexdef(indexrelid) FROM ' USING .*'))::text
          FROM pg_index WHERE indrelid = c.oid ORDER BY 1))::text
  FROM pg_class c WHERE c.oid = ${table}::regclass)`;

// Whatever depends on the table or on its row type would be dropped with it, or keep it from being dropped.
const IS_SWAPPABLE = `
  SELECT ${traitsOf('$1')} = ${traitsOf('$2')}
    AND NOT EXISTS (SELECT FROM pg_inherits WHERE $1::regclass IN (inhrelid, inhparent))
    AND NOT EXISTS (SELECT FROM pg_constraint WHERE contype = 'f' AND $1::regclass IN (conrelid, confrelid))
    AND NOT EXISTS (SELECT FROM pg_publication_tables WHERE format('%I.%I', schemaname, tablename) = format('%s.%I', relnamespace::regnamespace, relname))
    AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
    AND NOT EXISTS (
      SELECT FROM pg_depend d
      WHERE deptype <> 'i' AND (refclassid = 'pg_type'::regclass AND refobjid IN (reltype, (SELECT typarray FROM pg_type WHERE oid = reltype))
        OR refclassid = 'pg_class'::regclass AND refobjid = c.oid
          AND classid NOT IN ('pg_constraint'::regclass, 'pg_attrdef'::regclass)
          AND NOT (classid = 'pg_class'::regclass AND objid IN (SELECT indexrelid FROM pg_index WHERE indrelid = c.oid))))
    AND NOT EXISTS (SELECT FROM pg_attribute WHERE attrelid = c.oid AND attidentity <> '') AS swappable
  FROM pg_class c WHERE c.oid = $1::regclass`;

const INDEXES = `
  SELECT relname AS name FROM pg_index JOIN pg_class c ON c.oid = indexrelid WHERE indrelid = $1::regclass
  ORDER BY indisprimary, indisunique, substring(pg_get_indexdef(indexrelid) FROM ' USING .*'),
    EXISTS (SELECT FROM pg_constraint WHERE conindid = indexrelid)`;

/** Whether the staging table can take the target's place, with nobody able to tell but by its rows. */
export async function isSwappable(session: PostgresSession, { target, staging }: Replacement): Promise<boolean> {
  const [row] = await session.rows<{ swappable: boolean }>(IS_SWAPPABLE, qualified(target), qualified(staging));
  return row?.swappable === true;
}

export async function swap(session: PostgresSession, { target, staging }: Replacement): Promise<void> {
  const table = qualified(target);
  const names = await session.rows<{ name: string }>(INDEXES, table);
  const [{ comment } = { comment: 'NULL' }] = await session.rows<{ comment: string }>(
    "SELECT quote_nullable(obj_description($1::regclass, 'pg_class')) AS comment",
    table,
  );
  await session.query(`DROP TABLE ${table}; COMMENT ON TABLE ${qualified(staging)} IS ${comment}`);
  await rename(session, { target, staging }, (_, i) => names[i]!.name);
}

/** Gives the staging table the name of a target that does not exist. */
export async function promote(session: PostgresSession, { target, staging }: Replacement): Promise<void> {
  await rename(session, { target, staging }, (name) => name.replace(staging.table, () => target.table));
}

async function rename(
  session: PostgresSession,
  { target, staging }: Omit<Replacement, 'columns'>,
  indexName: (old: string, place: number) => string,
): Promise<void> {
  const { schema } = target;
  for (const [i, { name }] of (await session.rows<{ name: string }>(INDEXES, qualified(staging))).entries()) {
    const table = indexName(name, i);
    if (Buffer.byteLength(table) > LONGEST_NAME) continue;
    const taken = await session.rows('SELECT WHERE to_regclass($1) IS NOT NULL', qualified({ schema, table }));
    if (taken.length > 0) continue;
    await session.query(`ALTER INDEX ${qualified({ schema, table: name })} RENAME TO ${identifier(table)}`);
  }
  await session.query(`ALTER TABLE ${qualified(staging)} RENAME TO ${identifier(target.table)}`);
}
