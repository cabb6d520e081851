import { codeOf, type JobSpec, type Json } from '@weir/core';
import { type Part, type PartHost, runErrorOf } from '@weir/jobs';
import type { HeldWork } from './held-work.js';

const REJECTS_PER_STATEMENT = 5000;

/** Runs one part of a run. Says whether it came to its end. */
export async function movePart(work: HeldWork, job: JobSpec): Promise<boolean> {
  const { epoch, attempts } = work.lease;
  const part = work.lease.payload as Part;
  const { number, names } = part.info;
  if (attempts > 1) await work.log('info', `A split of ${names.table} goes on here, from its checkpoint.`);
  const { state, error, progress } = await work
    .run('runPart', { job, part, epoch }, partHost(work, number))
    .catch((thrown: unknown) => {
      // A thread that crashes counts against the run's retries, or one split could crash threads for ever.
      if (codeOf(thrown) !== 'thread_ended' || work.isInterrupted) throw thrown;
      return { state: 'failed' as const, error: runErrorOf(thrown, `job "${job.name}"`), progress: undefined };
    });
  await work.release({ state: state === 'stopped' ? 'open' : state, error, progress });
  return state === 'done';
}

function partHost(work: HeldWork, part: number): PartHost {
  const { workId, runId } = work.lease;
  return {
    log: work.log,
    report: (progress) => Promise.resolve(void (work.progress = progress)),
    touch: () =>
      work.holding(async (db) => void (await db.query('UPDATE work SET touched = true WHERE id = $1', [workId]))),

    loadCheckpoint: () =>
      work.holding(async (db) => {
        const sql = 'SELECT key, value FROM work_checkpoints WHERE work_id = $1';
        const { rows } = await db.query<{ key: string; value: Json }>(sql, [workId]);
        return new Map(rows.map(({ key, value }) => [key, value]));
      }),

    commitCheckpoint: (changes) =>
      work.holding(async (db) => {
        const values = [...changes.values()].map((value) => (value === null ? null : JSON.stringify(value)));
        await db.query(
          `WITH changes AS (SELECT * FROM unnest($2::text[], $3::json[]) AS change (key, value)),
           removed AS (
             DELETE FROM work_checkpoints WHERE work_id = $1 AND key IN (SELECT key FROM changes WHERE value IS NULL)
           )
           INSERT INTO work_checkpoints SELECT $1, key, value FROM changes WHERE value IS NOT NULL
           ON CONFLICT (work_id, key) DO UPDATE SET value = excluded.value`,
          [workId, [...changes.keys()], values],
        );
      }),

    keepRejected: (from, rejects) =>
      work.holding(async (db) => {
        await db.query('DELETE FROM run_rejects WHERE run_id = $1 AND part = $2 AND number > $3', [runId, part, from]);
        for (let at = 0; at < rejects.length; at += REJECTS_PER_STATEMENT) {
          const texts = rejects.slice(at, at + REJECTS_PER_STATEMENT).map((reject) => JSON.stringify(reject));
          await db.query(
            `INSERT INTO run_rejects
             SELECT $1, $2, $3 + number, reject FROM unnest($4::json[]) WITH ORDINALITY AS given (reject, number)`,
            [runId, part, from + at, texts],
          );
        }
        await db.query('UPDATE work SET rejected = $2 WHERE id = $1', [workId, from + rejects.length]);
        const { rows } = await db.query<{ total: string }>(
          `SELECT sum(rejected) AS total FROM work
           WHERE run_id = $1 AND kind = 'part' AND sink = (SELECT sink FROM work WHERE id = $2)`,
          [runId, workId],
        );
        return Number(rows[0]?.total);
      }),
  };
}
