import type { JobSpec, Registry, Value } from '@weir/core';
import { mysqlFlavors, startMysql, startPostgres, type TestDatabase, type TestSqlServer } from '@weir/testing';
import { type JobResult, JobRig, type JobRunSettings, MemorySink } from '@weir/testing/jobs';
import { afterAll, beforeAll } from 'vitest';
import { registry } from '../../src/index.js';

export type Options = Record<string, unknown>;

export interface Database extends TestDatabase {
  /** A source or a sink on this database. */
  step(options: Options): { type: string };
  /** The rows of the last statement, each as a list of texts. */
  select(sql: string): Promise<(string | null)[][]>;
  column(sql: string): Promise<(string | null)[]>;
  /** A connection that stays open, for a transaction. */
  connect(): Promise<AsyncDisposable & { query(sql: string): Promise<unknown> }>;
}

export interface Server {
  readonly name: string;
  readonly type: 'postgres' | 'mysql';
  readonly database: () => Promise<Database>;
}

/** A server that runs for all tests of a file. */
function serverOf(name: string, type: Server['type'], start: () => Promise<TestSqlServer>): Server {
  let running: TestSqlServer | undefined;
  beforeAll(async () => {
    running = await start();
  });
  afterAll(() => running?.[Symbol.asyncDispose]());
  return { name, type, database: async () => databaseOf(type, await running!.createDatabase()) };
}

// The settings would change results if a connector relied on the server's.
export function postgresServer(): Server {
  const settings = ['timezone=Pacific/Chatham', 'lock_timeout=20s', 'extra_float_digits=0'];
  return serverOf('postgres', 'postgres', () => startPostgres(settings));
}

export async function mysqlServers(settings: readonly string[] = []): Promise<Server[]> {
  const all = ['default-time-zone=+05:45', 'sql-mode=', ...settings];
  return (await mysqlFlavors()).map((flavor) => serverOf(flavor, 'mysql', () => startMysql(flavor, all)));
}

function databaseOf(type: Server['type'], database: TestDatabase): Database {
  const { url } = database;
  const select = async (sql: string) => (await database.query(sql)).map((row) => Object.values(row));
  return {
    ...database,
    step: (options) => ({ type, url, ...options }),
    select,
    column: async (sql) => (await select(sql)).flat(),
    async connect() {
      if (type === 'mysql') {
        const { createConnection } = await import('mysql2/promise');
        const connection = await createConnection({
          uri: url,
          multipleStatements: true,
          allowPublicKeyRetrieval: true,
        });
        return { query: (sql) => connection.query(sql), [Symbol.asyncDispose]: () => connection.end() };
      }
      const client = new (await import('pg')).Client(url);
      await client.connect();
      return { query: (sql) => client.query(sql), [Symbol.asyncDispose]: () => client.end() };
    },
  };
}

/** Selects the numbers from 1 on, as `n`. */
export function numbers(count: number): string {
  const digit = `(${Array.from({ length: 10 }, (_, d) => `SELECT ${d} AS d`).join(' UNION ALL ')})`;
  const places = Array.from({ length: String(count - 1).length }, (_, i) => i);
  const sum = places.map((i) => `${10 ** i} * p${i}.d`).join(' + ');
  const from = places.map((i) => `${digit} AS p${i}`).join(', ');
  return `(SELECT 1 + ${sum} AS n FROM ${from} WHERE ${sum} < ${count}) AS numbers`;
}

export const ANY_BAD_ROWS = { bad_rows: { ratio: 1 } };

/** Runs one job, whether it succeeds or not. */
export async function attempt(
  job: Omit<JobSpec, 'name'>,
  more: Partial<Registry> = {},
  settings?: JobRunSettings,
): Promise<JobResult> {
  await using rig = new JobRig(more, registry);
  return await rig.run(job, settings);
}

export async function copy(
  source: { type: string },
  sink: { type: string },
  settings: Partial<JobSpec> = {},
  more: Partial<Registry> = {},
): Promise<JobResult> {
  await using rig = new JobRig(more, registry);
  return await rig.succeed({ sources: [source], sinks: [sink], parallelism: 2, ...settings });
}

/** What a sink that is no database gets from a source. */
export async function read(source: { type: string }): Promise<JobResult & { rows: Value[][]; sink: MemorySink }> {
  const sink = new MemorySink();
  const result = await copy(source, { type: 'memory' }, ANY_BAD_ROWS, { sinks: [sink.definition] });
  return { ...result, rows: sink.rows, sink };
}
