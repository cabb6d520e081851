import { Injectable } from '@nestjs/common';
import { pause } from '@weir/core';
import { DataSource, type EntityManager } from 'typeorm';
import { Dispatcher } from '../dispatch/dispatcher.js';
import { ONLINE } from '../nodes/node.entity.js';
import { REVISION_CHANNEL } from './cluster-watch.js';

const SETTLE_MS = 4000;

export interface Change {
  readonly db: EntityManager;
  /** Says that nodes must hear of this transaction. */
  readonly touch: () => void;
}

/** The one way in which desired state changes: in turn, all or nothing, under a new revision. */
@Injectable()
export class Changes {
  constructor(
    private readonly database: DataSource,
    private readonly dispatcher: Dispatcher,
  ) {}

  /** Like `commit`, and then waits a while for the nodes to apply it, so that the caller can rely on it at once. */
  async apply<T>(work: (change: Change) => Promise<T>): Promise<T> {
    const { result, revision } = await this.commit(work);
    if (revision !== undefined) await this.#settle(revision);
    return result;
  }

  async commit<T>(work: (change: Change) => Promise<T>): Promise<{ result: T; revision?: number }> {
    const outcome = await this.database.transaction(async (db) => {
      const [cluster] = await db.query<[{ revision: number }]>('SELECT revision FROM cluster FOR UPDATE');
      let revision: number | undefined;
      const result = await work({ db, touch: () => (revision = cluster.revision + 1) });
      if (revision !== undefined) {
        await db.query('UPDATE cluster SET revision = $1', [revision]);
        await db.query(`NOTIFY ${REVISION_CHANNEL}`);
      }
      return { result, revision };
    });
    if (outcome.revision !== undefined) this.dispatcher.dispatchSoon();
    return outcome;
  }

  /** Runs a change to see what it would do, and takes it back. */
  async rehearse<T>(work: (change: Change) => Promise<T>): Promise<T> {
    const runner = this.database.createQueryRunner();
    try {
      await runner.startTransaction();
      await runner.query('SELECT FROM cluster FOR UPDATE');
      return await work({ db: runner.manager, touch: () => undefined });
    } finally {
      await runner.rollbackTransaction().finally(() => runner.release());
    }
  }

  /** A node that has just died looks online for some seconds more, so the wait is bounded. */
  async #settle(revision: number): Promise<void> {
    // Agents are many and far away. Nothing that a caller does next depends on them, or on workers.
    const behind = `SELECT FROM nodes WHERE ${ONLINE} AND role NOT IN ('agent', 'worker') AND applied_revision < $1 LIMIT 1`;
    const deadline = performance.now() + SETTLE_MS;
    do await pause(15);
    while (performance.now() < deadline && (await this.database.query<unknown[]>(behind, [revision])).length > 0);
  }
}
