import { Injectable } from '@nestjs/common';
import { workerQueue } from '@weir/protocol';
import { DataSource } from 'typeorm';
import { JobQueues } from '../dispatch/job-queues.js';
import { type ClusterNode, onlineNodes } from '../nodes/node.entity.js';

/** A worker that has not taken an offer by then is full or gone, and the next one is asked. */
const OFFER_MS = 900;
const MOST_OFFERS = 1000;

interface Offer {
  readonly at: number;
  readonly askedBefore: ReadonlySet<string>;
}

export function mayRun({ role, heartbeat }: ClusterNode, tags: readonly string[]): boolean {
  return role === 'worker' && tags.every((tag) => heartbeat.tags.includes(tag));
}

/** Offers the work that is ready to the least busy workers, through BullMQ. An offer may vanish, or be taken late. */
@Injectable()
export class WorkDispatcher {
  #offers = new Map<string, Offer>();

  constructor(
    private readonly database: DataSource,
    private readonly queues: JobQueues,
  ) {}

  async offerReadyWork(): Promise<void> {
    const ready = await this.database.query<{ id: string; kind: string; tags: string[] }[]>(
      `SELECT id, kind, tags FROM ready_work ORDER BY kind = 'conduct', since, number LIMIT ${MOST_OFFERS}`,
    );
    const earlier = this.#offers;
    this.#offers = new Map();
    if (ready.length === 0) return;
    const nodes = await onlineNodes(this.database.manager);
    const held = await this.database.query<{ load: string; count: number }[]>(
      `SELECT kind || holder AS load, count(*)::int FROM work
       WHERE state = 'open' AND holder IS NOT NULL AND expires_at > now() GROUP BY kind, holder`,
    );
    const loads = new Map(held.map(({ load, count }) => [load, count]));

    for (const { id, kind, tags } of ready) {
      const last = earlier.get(id);
      if (last !== undefined && performance.now() - last.at < OFFER_MS) {
        this.#offers.set(id, last);
        continue;
      }
      const loadOf = (node: ClusterNode): number => loads.get(kind + node.id) ?? 0;
      const free = nodes
        .filter((node) => mayRun(node, tags) && (kind === 'hook' || loadOf(node) < (node.heartbeat.slots ?? Infinity)))
        .sort((a, b) => loadOf(a) - loadOf(b));
      const unasked = free.find((node) => last?.askedBefore.has(node.id) !== true);
      const worker = unasked ?? free[0];
      if (worker === undefined) continue;
      const askedBefore = new Set([...((unasked && last?.askedBefore) ?? []), worker.id]);
      this.#offers.set(id, { at: performance.now(), askedBefore });
      loads.set(kind + worker.id, loadOf(worker) + 1);
      await this.queues.add(workerQueue(worker.id), 'run-work', id, { v: 1, workId: id });
    }
  }
}
