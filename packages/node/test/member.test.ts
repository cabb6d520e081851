import { randomUUID } from 'node:crypto';
import { createServer, type ServerResponse } from 'node:http';
import { silentLogger } from '@weir/core';
import { JOB_PREFIX, nodeQueue, sortStateSchema } from '@weir/protocol';
import { startPostgres, startRedis, tempFolder, until } from '@weir/testing';
import { Queue } from 'bullmq';
import { expect, test } from 'vitest';
import { closeServer, listen, Member, openPool } from '../src/index.js';

test('a reply that comes late never undoes a newer one', async () => {
  await using redis = await startRedis();
  await using folder = await tempFolder();
  const cluster = randomUUID();
  const answer = (response: ServerResponse, revision: number) =>
    response.end(JSON.stringify({ v: 1, cluster, revision }));
  // A manager that answers the second pull, with revision 2, only when it is told to. Later pulls get revision 3.
  const pulls: ServerResponse[] = [];
  const manager = createServer((request, response) => {
    if (request.method !== 'GET') response.end();
    else if (pulls.push(response) !== 2) answer(response, Math.min(3, pulls.length));
  });
  const managerUrl = `http://127.0.0.1:${await listen(manager, '127.0.0.1', 0)}`;
  const options = { dataDir: folder.path, name: 'a', tags: [], key: 'a:b', pollMs: 20, log: silentLogger };
  const member = await Member.open('sort', { ...options, managerUrl, redisUrl: redis.url });
  const applied: number[] = [];
  await member.join({ stateSchema: sortStateSchema, apply: ({ revision }) => void applied.push(revision) });
  await until('a poll is waiting', () => pulls.length === 2);

  const jobs = new Queue(nodeQueue(member.id), { connection: redis.client, prefix: JOB_PREFIX });
  const job = await jobs.add('sync', { v: 1, revision: 3 });
  await until('the job is taken', async () => (await job.getState()) !== 'waiting');
  answer(pulls[1]!, 2);

  await until('both replies are applied', () => applied.includes(2) && applied.includes(3));
  await Promise.all([member.leave(() => Promise.resolve()), jobs.close()]);
  await closeServer(manager);
  expect(applied).toEqual(applied.toSorted());
});

test('a node that freezes inside a transaction loses its locks', async () => {
  await using postgres = await startPostgres();
  const pool = await openPool(postgres.url, silentLogger);
  const frozen = await pool.connect();
  await frozen.query('BEGIN; SELECT pg_advisory_xact_lock(1)');

  await expect(postgres.query('SELECT pg_advisory_xact_lock(1)')).resolves.toHaveLength(1);

  frozen.release(true);
  await pool.end();
});
