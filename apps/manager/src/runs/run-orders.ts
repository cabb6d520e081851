// What the manager tells runs to do. Each function needs a transaction.
import { type RunRecord, showsRows } from '@weir/jobs';
import { isUnderWay, type LogLevel, type RunState, WORK_CHANNEL } from '@weir/protocol';
import type { EntityManager } from 'typeorm';

export interface LockedRun {
  readonly id: string;
  readonly job_id: string | null;
  readonly identity: string;
  readonly state: RunState;
  readonly ending: 'stop' | 'cancel' | null;
  readonly resumable: boolean;
  readonly partial: boolean;
  /** Whether a worker is conducting it now, and so can be told to end it. */
  readonly conducted: boolean;
}

export function lockRuns(db: EntityManager, condition: string, values: unknown[]): Promise<LockedRun[]> {
  return db.query(
    `SELECT id, job_id, identity, state, ending, resumable, partial, state = 'running' AND EXISTS (
       SELECT FROM work WHERE run_id = runs.id AND kind = 'conduct' AND holder IS NOT NULL AND expires_at > now()
     ) AS conducted FROM runs
     WHERE ${condition} ORDER BY created_at DESC FOR NO KEY UPDATE`,
    values,
  );
}

export async function logToRun(db: EntityManager, runId: string, level: LogLevel, message: string): Promise<void> {
  await db.query("SELECT log_to_run($1, $2, 'manager', $3)", [runId, level, message]);
}

/** Says whether the run wants a conductor. One that has just taken the lease loses it. */
export async function wantConductor(db: EntityManager, runId: string, wanted: boolean): Promise<void> {
  await db.query(
    `UPDATE work SET state = $2, holder = NULL, plan_key = NULL, epoch = epoch + 1, expires_at = now()
     WHERE run_id = $1 AND kind = 'conduct'`,
    [runId, wanted ? 'open' : 'done'],
  );
  await db.query(`NOTIFY ${WORK_CHANNEL}`);
}

export async function stopRun(db: EntityManager, { id, state, conducted }: LockedRun): Promise<void> {
  if (conducted) {
    await db.query("UPDATE runs SET ending = coalesce(ending, 'stop') WHERE id = $1", [id]);
  } else if (isUnderWay(state)) {
    await endHere(db, id, 'stopped', null);
    await wantConductor(db, id, false);
  }
}

/** A run that no worker conducts ends at once. One will then remove what it has left at its sinks. */
export async function cancelRun(db: EntityManager, { id, state, resumable, conducted }: LockedRun): Promise<void> {
  if (conducted) {
    await db.query("UPDATE runs SET ending = 'cancel' WHERE id = $1", [id]);
  } else if (isUnderWay(state) || state === 'stopped' || resumable) {
    const [{ begun }] = await db.query<[{ begun: boolean }]>(
      'SELECT record IS NOT NULL AS begun FROM runs WHERE id = $1',
      [id],
    );
    await endHere(db, id, state === 'failed' ? state : 'cancelled', begun ? 'cancel' : null);
    await wantConductor(db, id, begun);
  }
}

async function endHere(db: EntityManager, id: string, state: RunState, ending: LockedRun['ending']): Promise<void> {
  await db.query(
    `UPDATE runs SET state = $2, ending = $3, resumable = ($2 = 'stopped'), loading = false, ended_at = coalesce(ended_at, now()),
       partial = partial OR (state = 'running' AND $4)
     WHERE id = $1`,
    [id, state, ending, await mayShowRows(db, id)],
  );
}

/** Nobody waits for the parts that still run, so they count as having committed rows. */
async function mayShowRows(db: EntityManager, id: string): Promise<boolean> {
  await db.query('SELECT fence_lapsed_parts($1)', [id]);
  const [{ record, sinks }] = await db.query<[{ record: RunRecord | null; sinks: number[] }]>(
    `SELECT record, ARRAY(
       SELECT DISTINCT sink FROM work
       WHERE run_id = $1 AND kind = 'part' AND (touched OR (state = 'open' AND holder IS NOT NULL))
     ) AS sinks FROM runs WHERE id = $1`,
    [id],
  );
  return sinks.some((sink) => showsRows(record?.round, sink));
}

export const UNFINISHED = "(state IN ('queued', 'running') OR resumable)";

export async function cancelRunsOf(db: EntityManager, jobId: string): Promise<void> {
  for (const run of await lockRuns(db, `job_id = $1 AND ${UNFINISHED}`, [jobId])) await cancelRun(db, run);
}
