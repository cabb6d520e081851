import { defineSink, type Fence, type RowBatch, type SinkContext, type SinkWriter } from '@weir/core';
import type { Client } from 'pg';
import { z } from 'zod';
import { scopeTag } from '../scope-tag.js';
import { PostgresCheckpoints } from './checkpoints.js';
import { connect, explain } from './connection.js';
import { copyEncoder } from './copy-encoder.js';
import { CopyTransaction } from './copy-transaction.js';
import { createTableSql } from './create-table.js';
import { postgresDatasource } from './datasource.js';
import { identifier, parseTableName } from './names.js';
import { prepareTarget } from './target-table.js';

export const postgresSink = defineSink({
  name: 'postgres',
  summary: 'Appends rows to a table with COPY, and commits its position in the same transaction.',
  guarantee: 'exactly-once',
  datasource: postgresDatasource,
  options: postgresDatasource.options.extend({
    table: z.string().min(1).describe('table or schema.table. It is created if missing.'),
  }),
  check: ({ table }, schema) => void createTableSql(parseTableName(table), schema),
  async open({ url, table }, context) {
    const client = await connect(url, `${sessionPrefix(context.fence)}${context.fence.epoch}`);
    try {
      await endOlderSessions(client, context.fence);
      return await openWriter(client, table, context);
    } catch (error) {
      await client.end();
      throw explain(error);
    }
  },
});

async function openWriter(client: Client, table: string, { schema, fence, reject }: SinkContext): Promise<SinkWriter> {
  const { from: copyFrom } = await import('pg-copy-streams');
  const target = await prepareTarget(client, parseTableName(table), schema);
  const statement = `COPY ${target.table} (${target.columns.map(({ name }) => identifier(name)).join(', ')}) FROM STDIN`;
  const encode = copyEncoder(schema, target.columns, reject);
  const transaction = new CopyTransaction(client, () => copyFrom(statement), reject);
  const checkpoints = new PostgresCheckpoints(target.checkpointTable, fence);
  const explained = <T>(work: Promise<T>): Promise<T> =>
    work.catch((error: unknown) => {
      throw explain(error);
    });

  // Rows are fitted to the columns as they were. So a change is looked for before the first row of a commit is judged,
  // and again once COPY holds the lock that keeps further changes out.
  let hasRows = false;
  async function write(batch: RowBatch): Promise<void> {
    if (!hasRows) await target.requireUnchanged();
    hasRows = true;
    await transaction.add(encode(batch));
  }
  async function flush(): Promise<void> {
    await transaction.flush();
    if (hasRows) await target.requireUnchanged();
    hasRows = false;
  }
  return {
    write: (batch) => explained(write(batch)),
    flush: () => explained(flush()),
    checkpoints: {
      load: () => explained(checkpoints.load(client)),
      commit: (changes) => explained(checkpoints.commit(client, changes)),
    },
    close: () => client.end(),
  };
}

function sessionPrefix(fence: Fence): string {
  return `weir ${scopeTag(fence)} `;
}

/** A frozen predecessor can no longer commit, but its open transaction could hold locks that this writer needs. */
async function endOlderSessions(client: Client, fence: Fence): Promise<void> {
  await client.query(
    `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
     WHERE usename = current_user AND datname = current_database() AND pid <> pg_backend_pid()
       AND substring(application_name FROM '^' || $1 || '([0-9]{1,18})$')::bigint <= $2`,
    [sessionPrefix(fence), fence.epoch],
  );
}
