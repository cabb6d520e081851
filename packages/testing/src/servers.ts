import { randomBytes } from 'node:crypto';
import { silentLogger } from '@weir/core';
import {
  freePort,
  privatePostgres,
  privateRedis,
  type PrivateServer,
  type ServerOptions,
  Supervised,
} from '@weir/servers';
import { Redis } from 'ioredis';
import pg from 'pg';
import { tempFolder } from './folders.js';

/** A real server on a free loopback port, with its data in a temporary folder. */
export interface TestServer extends AsyncDisposable {
  readonly url: string;
  readonly port: number;
  readonly password: string;
  /** The path of the server's program. Its tools lie beside it. */
  readonly binary: PrivateServer['binary'];
  /** Stops it, cleanly unless a signal says otherwise. Its data and its port are kept. */
  stop(signal?: NodeJS.Signals): Promise<void>;
  start(): Promise<void>;
}

export interface TestDatabase {
  readonly url: string;
  /** Runs SQL on a connection of its own. Every value comes back as the text that the server gives, or null. */
  query(sql: string, values?: unknown[]): Promise<Record<string, string | null>[]>;
}

export interface TestSqlServer extends TestServer, TestDatabase {
  /** Another empty database on the same server, so that tests can share a server. */
  createDatabase(): Promise<TestDatabase>;
}

export type TestPostgres = TestSqlServer;

export interface TestRedis extends TestServer {
  readonly client: Redis;
}

export async function startServer(prepare: (options: ServerOptions) => Promise<PrivateServer>): Promise<TestServer> {
  const folder = await tempFolder();
  const [port, password] = [await freePort(), randomBytes(12).toString('hex')];
  const server = await prepare({ folder: folder.at('server'), port, password, log: silentLogger });
  let running: Supervised | undefined;
  const start = (): Promise<void> => (running = new Supervised(server, { pidFile: folder.at('pid') })).start();
  const stop = async (signal?: NodeJS.Signals): Promise<void> => running?.stop(signal);
  await start();
  return {
    url: server.url,
    port,
    password,
    binary: server.binary,
    start,
    stop,
    async [Symbol.asyncDispose]() {
      await stop();
      await folder[Symbol.asyncDispose]();
    },
  };
}

export function databaseAt(url: string): TestDatabase {
  return {
    url,
    async query(sql, values) {
      const types = { getTypeParser: () => (text: string) => text };
      const client = new pg.Client({ connectionString: url, types, options: '-c timezone=UTC' }).on(
        'error',
        () => undefined,
      );
      try {
        await client.connect();
        const results = [await client.query<Record<string, string | null>>(sql, values)].flat();
        return results.at(-1)?.rows ?? [];
      } finally {
        await client.end();
      }
    },
  };
}

/** `settings` are `name=value`. */
export async function startPostgres(settings: readonly string[] = []): Promise<TestPostgres> {
  const server = await startServer((options) => privatePostgres(options, settings));
  return withDatabases(server, databaseAt);
}

export function withDatabases(server: TestServer, at: (url: string) => TestDatabase): TestSqlServer {
  const database = at(server.url);
  return {
    ...server,
    ...database,
    async createDatabase() {
      const name = `test_${randomBytes(6).toString('hex')}`;
      await database.query(`CREATE DATABASE ${name}`);
      return at(server.url.replace(/[^/]+$/, name));
    },
  };
}

export async function startRedis(): Promise<TestRedis> {
  const server = await startServer(privateRedis);
  const client = new Redis(server.url, { protocol: 2, maxRetriesPerRequest: null }).on('error', () => undefined);
  return {
    ...server,
    client,
    async [Symbol.asyncDispose]() {
      client.disconnect();
      await server[Symbol.asyncDispose]();
    },
  };
}
