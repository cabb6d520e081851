import { PostgresCheckpoints } from '@weir/connectors';
import type { CheckpointStore, Fence } from '@weir/core';
import type { RejectedRecord } from '@weir/engine';
import { withClient } from '@weir/node';
import type { Pool } from 'pg';

const REJECTS_PER_STATEMENT = 5000;

/** For a sink that cannot keep checkpoints in its target: they go in the manager's database. */
export function managedCheckpoints(pool: Pool, fence: Fence): CheckpointStore {
  const table = new PostgresCheckpoints('checkpoints', fence);
  return {
    load: () => withClient(pool, (client) => table.load(client)),
    commit: (changes) =>
      withClient(pool, async (client) => {
        await client.query('BEGIN');
        await table.commit(client, changes);
      }),
  };
}

export async function keepRejected(
  pool: Pool,
  streamId: string,
  sink: string,
  records: readonly RejectedRecord[],
): Promise<void> {
  for (let from = 0; from < records.length; from += REJECTS_PER_STATEMENT) {
    const part = records.slice(from, from + REJECTS_PER_STATEMENT);
    await pool.query(
      `INSERT INTO rejects (stream_id, sink, origin, position, log_time, code, reason, file, record)
       SELECT $1, $2, origin, position, to_timestamp(log_time / 1000.0), code, reason, file, record
       FROM unnest($3::text[], $4::bigint[], $5::bigint[], $6::text[], $7::text[], $8::text[], $9::bytea[])
         AS given (origin, position, log_time, code, reason, file, record)
       ON CONFLICT (stream_id, sink, origin, position) DO NOTHING`,
      [
        streamId,
        sink,
        part.map(({ origin }) => origin),
        part.map(({ position }) => position),
        part.map(({ logTime }) => logTime),
        part.map(({ code }) => code),
        part.map(({ reason }) => withoutNul(reason)),
        part.map(({ headers }) => headers.file && withoutNul(headers.file)),
        part.map(({ record }) => record),
      ],
    );
  }
}

function withoutNul(text: string): string {
  return text.replaceAll('\0', '\\0');
}
