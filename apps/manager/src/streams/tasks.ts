import { randomUUID } from 'node:crypto';
import { type EntityManager, In, Not } from 'typeorm';
import { Task } from './task.entity.js';

/** Gives a stream one task for each of its sinks. */
export async function setTasks(
  db: EntityManager,
  streamId: string,
  sinks: readonly string[],
  isNew: boolean,
): Promise<void> {
  await db.delete(Task, { streamId, sink: Not(In(sinks)) });
  await replan(db, [streamId]);
  const rows = sinks.map((sink) => ({ id: randomUUID(), streamId, sink, addedAt: isNew ? null : new Date() }));
  await db.createQueryBuilder().insert().into(Task).values(rows).orIgnore().execute();
  await refreshWanted(db);
}

/** Makes the streams' tasks start again with a new plan. */
export async function replan(db: EntityManager, streamIds: readonly string[]): Promise<void> {
  await db.increment(Task, { streamId: In(streamIds) }, 'generation', 1);
}

/** A task is wanted unless its stream or its group is suspended. */
export async function refreshWanted(db: EntityManager): Promise<void> {
  await db.query(`
    UPDATE tasks SET wanted = NOT wanted, expires_at = greatest(expires_at, now())
    FROM streams JOIN groups ON groups.name = group_name
    WHERE streams.id = stream_id AND wanted = (streams.suspended OR groups.suspended)`);
}
