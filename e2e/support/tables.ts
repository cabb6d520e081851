import { type TestDatabase, until } from '@weir/testing';
import pg from 'pg';

export async function fillTable(database: TestDatabase, table: string, rows: number) {
  await database.query(
    `CREATE TABLE ${table} (id bigint PRIMARY KEY, note text, amount numeric(12,2), at timestamptz);
     INSERT INTO ${table}
     SELECT i, nullif(repeat('é', i % 40), ''), i / 100.0, '2026-01-01'::timestamptz + i * interval '1.000001 s'
     FROM generate_series(1, ${rows}) AS i;
     ANALYZE ${table}`,
  );
}

/** The number of a table's rows, and a hash of them all. */
export async function contentOf(database: TestDatabase, table: string) {
  const [row] = await database.query(`SELECT count(*), md5(string_agg(t::text, '|' ORDER BY t::text)) FROM ${table} t`);
  return row;
}

export async function countOf(database: TestDatabase, table: string) {
  return Number((await database.query(`SELECT count(*) FROM ${table}`))[0]!.count);
}

/** Creates a table as `fillTable` does, but empty. The row with a given id cannot be inserted until the gate is opened. */
export async function gatedTable(database: TestDatabase, table: string, id: number) {
  await fillTable(database, table, 0);
  await database.query(
    `CREATE FUNCTION ${table}_gate() RETURNS trigger LANGUAGE plpgsql
     AS $$ BEGIN PERFORM pg_advisory_xact_lock_shared(hashtext('${table}')); RETURN NEW; END $$;
     CREATE TRIGGER gate BEFORE INSERT ON ${table} FOR EACH ROW WHEN (NEW.id = ${id}) EXECUTE FUNCTION ${table}_gate()`,
  );
  const keeper = await new pg.Client(database.url).connect();
  await keeper.query(`SELECT pg_advisory_lock(hashtext('${table}'))`);
  const isWaitedAt = async () =>
    (await database.query("SELECT FROM pg_locks WHERE locktype = 'advisory' AND NOT granted")).length > 0;
  return {
    reached: () => until('a row is at the gate', isWaitedAt),
    open: () => keeper.end(),
    [Symbol.asyncDispose]: () => keeper.end(),
  };
}
