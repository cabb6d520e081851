import type { Logger } from '@weir/core';
import type { Pool, PoolClient } from 'pg';

/** Postgres ends a session that is silent this long while it holds locks, so that a frozen node blocks no other. */
export const FROZEN_AFTER_MS = 10_000;

/** Connections to the manager's database, for the roles that keep state there. */
export async function openPool(url: string, log: Logger, max = 4): Promise<Pool> {
  const pg = await import('pg');
  const pool = new pg.Pool({
    connectionString: url,
    application_name: 'weir',
    max,
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    idle_in_transaction_session_timeout: FROZEN_AFTER_MS,
  });
  // A connection that breaks also fails its next query, which is where that is handled.
  pool.on('connect', (client) => client.on('error', () => undefined));
  return pool.on('error', (error) => {
    log.debug(`An idle connection to Postgres was lost: ${error.message}`);
  });
}

/** Lends a connection. After an error it is closed, which also rolls back a transaction that is still open. */
export async function withClient<T>(pool: Pool, work: (client: PoolClient) => Promise<T>): Promise<T> {
  const client = await pool.connect();
  try {
    const result = await work(client);
    client.release();
    return result;
  } catch (error) {
    client.release(true);
    throw error;
  }
}
