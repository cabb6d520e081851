import { type Json, type Notifier, pause } from '@weir/core';
import {
  isEndless,
  NO_PROGRESS,
  type PartChanges,
  type PartInfo,
  type PartProgress,
  type PartStatus,
  type RunHost,
  type RunRecord,
} from '@weir/jobs';
import type { RunError } from '@weir/protocol';
import type { PoolClient } from 'pg';
import type { HeldWork } from './held-work.js';
import { announceWork } from './leases.js';

const WATCH_MS = 250;
const HALT_POLL_MS = 100;
const PARTS = "FROM work WHERE run_id = $1 AND kind = 'part'";

/** A run as the manager's database keeps it. `partEnded` is told when a part ends on this worker. */
export function runHost(work: HeldWork, parallelism: number, partEnded: Notifier): RunHost {
  const { runId } = work.lease;
  const { pool } = work.services.leases;
  const rowsOf = async <Row extends object>(sql: string, ...values: unknown[]): Promise<Row[]> =>
    (await pool.query<Row>(sql, [runId, ...values])).rows;

  async function status(): ReturnType<RunHost['watch']> {
    const [row] = await rowsOf<{ open: number; failure: RunError | null }>(
      `SELECT (SELECT count(*)::int ${PARTS} AND state <> 'done' AND NOT endless) AS open,
              (SELECT error ${PARTS} AND state = 'failed' ORDER BY expires_at LIMIT 1) AS failure`,
    );
    return { open: row!.open, failure: row!.failure ?? undefined };
  }

  return {
    log: work.log,
    load: async () =>
      (await rowsOf<{ record: RunRecord | null }>('SELECT record FROM runs WHERE id = $1'))[0]?.record ?? undefined,
    save: (record, changes = {}) =>
      work.holding(async (db) => {
        await db.query('UPDATE runs SET record = $2 WHERE id = $1', [runId, JSON.stringify(record)]);
        await changeParts(db, runId, changes);
      }),
    async recall(key) {
      const sql = 'SELECT memory FROM job_memory JOIN runs USING (job_id) WHERE id = $1 AND key = $2';
      return (await rowsOf<{ memory: Json }>(sql, key))[0]?.memory;
    },
    remember: (key, memory) =>
      work.holding(async (db) => {
        await db.query(
          `INSERT INTO job_memory SELECT job_id, $2, $3 FROM runs WHERE id = $1 AND job_id IS NOT NULL
           ON CONFLICT (job_id, key) DO UPDATE SET memory = excluded.memory`,
          [runId, key, JSON.stringify(memory)],
        );
      }),
    start: () =>
      work.holding(async (db) => {
        // A part that failed while the run had no conductor is left for this one to judge.
        await db.query(
          `UPDATE work SET state = 'open', holder = NULL, error = NULL
           WHERE run_id = $1 AND kind = 'part' AND state = 'failed' AND NOT (SELECT loading FROM runs WHERE id = $1)`,
          [runId],
        );
        await db.query('UPDATE runs SET loading = true, parallelism = $2 WHERE id = $1', [runId, parallelism]);
        await announceWork(db);
      }),
    async halt() {
      await work.holding((db) => db.query('UPDATE runs SET loading = false WHERE id = $1', [runId]));
      for (; ; await pause(HALT_POLL_MS)) {
        await work.holding((db) => db.query('SELECT fence_lapsed_parts($1)', [runId]));
        if ((await rowsOf(`SELECT ${PARTS} AND state = 'open' AND holder IS NOT NULL LIMIT 1`)).length === 0) return;
      }
    },
    async watch() {
      const ended = partEnded.wait(undefined, WATCH_MS);
      const now = await status();
      if (now.open > 0 && now.failure === undefined) await ended;
      return now;
    },
    async parts(): Promise<PartStatus[]> {
      const rows = await rowsOf<{ info: PartInfo; done: boolean; touched: boolean; progress: PartProgress | null }>(
        `SELECT info, state = 'done' AS done, touched, progress ${PARTS} ORDER BY number`,
      );
      return rows.map(({ info, progress, ...flags }) => ({ ...info, ...flags, progress: progress ?? NO_PROGRESS }));
    },
  };
}

async function changeParts(db: PoolClient, runId: string, { add = [], drop }: PartChanges): Promise<void> {
  if (drop === 'all')
    await db.query(`DELETE FROM run_rejects WHERE run_id = $1 AND part IN (SELECT number ${PARTS})`, [runId]);
  if (drop !== undefined) await db.query(`DELETE ${PARTS} AND ($2 OR NOT endless)`, [runId, drop === 'all']);
  if (add.length === 0) return;
  const infos = add.map(({ info }) => info);
  await db.query(
    `INSERT INTO work (run_id, kind, number, sink, lane, endless, info, payload)
     SELECT $1, 'part', * FROM unnest($2::bigint[], $3::int[], $4::text[], $5::boolean[], $6::json[], $7::json[])`,
    [
      runId,
      infos.map(({ number }) => number),
      infos.map(({ sink }) => sink),
      infos.map(({ lane }) => lane && JSON.stringify(lane)),
      infos.map(isEndless),
      infos.map((info) => JSON.stringify(info)),
      add.map((part) => JSON.stringify(part)),
    ],
  );
  await announceWork(db);
}
