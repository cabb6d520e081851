import { codeOf, type Json, type Piece, type RecordBatch, type SourceReader, type Split } from '@weir/core';
import { decodeBatch } from '@weir/protocol';
import type { Redis } from 'ioredis';
import type { Subscription } from '../queue.js';
import { explainRedisError } from './connection.js';
import { keyList, keysOf, type StreamKeys } from './keys.js';
import { acknowledgeScript } from './scripts.js';

const FETCH_BYTES = 1024 * 1024;
const BLOCK_MS = 2000;

/** An entry's id means nothing once the queue has been wiped, which the epoch tells. */
type Cursor = { epoch: string; id: string };
type IndexPage = [key: string, entries: [id: string, fields: string[]][]][] | null;

/** One consumer's view of a stream, as an unbounded source. */
export class RedisSubscriber implements SourceReader<RecordBatch> {
  readonly #keys: StreamKeys;
  #acknowledged: Cursor | undefined;

  constructor(
    private readonly shared: Redis,
    private readonly stream: string,
    private readonly subscription: Subscription,
  ) {
    this.#keys = keysOf(stream);
  }

  splits(): Split[] {
    return [{ id: '0' }];
  }

  async *read(_split: Split, cursor: Json | undefined, signal: AbortSignal): AsyncGenerator<Piece<RecordBatch>> {
    // A blocking read needs a connection of its own. It is not mended, so no command ever waits for that.
    const redis = this.shared.duplicate({ retryStrategy: null }).on('error', () => undefined);
    const disconnect = (): void => {
      redis.disconnect();
    };
    signal.addEventListener('abort', disconnect);
    try {
      let at = (cursor as Cursor | undefined) ?? { epoch: '', id: '0-0' };
      while (!signal.aborted) {
        const [page, epoch] = await Promise.all([
          redis.xread('COUNT', 500, 'BLOCK', BLOCK_MS, 'STREAMS', this.#keys.index, at.id) as Promise<IndexPage>,
          redis.hget(this.#keys.meta, 'epoch'),
        ]);
        if (epoch !== null && epoch !== at.epoch) {
          at = { epoch, id: (await redis.hget(this.#keys.positions, this.subscription.consumer)) ?? '0-0' };
        } else if (page === null) {
          // Retention runs out, and consumers come and go, with no new data to prompt a trim.
          if (this.#acknowledged !== undefined) await this.acknowledge('', this.#acknowledged);
        } else {
          for (const [id, batch] of await this.#fetch(redis, page)) {
            at = { epoch: at.epoch, id };
            yield { batch: this.#decode(id, batch), cursor: at };
          }
        }
      }
    } catch (error) {
      if (!signal.aborted) throw explainRedisError(error);
    } finally {
      signal.removeEventListener('abort', disconnect);
      disconnect();
    }
  }

  async acknowledge(_splitId: string, cursor: Json): Promise<void> {
    const { consumer, consumers, retentionMs } = this.subscription;
    const { epoch, id } = (this.#acknowledged = cursor as Cursor);
    await acknowledgeScript.run(this.shared, keyList(this.stream), [epoch, consumer, id, retentionMs, ...consumers]);
  }

  /** Fetches as many of the listed entries as fit the budget, and at least one. */
  async #fetch(redis: Redis, page: NonNullable<IndexPage>): Promise<[string, Buffer | undefined][]> {
    const ids: string[] = [];
    let bytes = 0;
    for (const [id, [, size]] of page[0]?.[1] ?? []) {
      if ((bytes += Number(size)) > FETCH_BYTES && ids.length > 0) break;
      ids.push(id);
    }
    const entries = await redis.xrangeBuffer(this.#keys.entries, ids[0]!, ids.at(-1)!);
    const batches = new Map(entries.map(([id, [, batch]]) => [id.toString(), batch]));
    return ids.map((id) => [id, batches.get(id)]);
  }

  #decode(id: string, bytes: Buffer | undefined): RecordBatch | undefined {
    try {
      if (bytes !== undefined) return decodeBatch(bytes);
    } catch (error) {
      if (codeOf(error) !== 'damaged_batch') throw error;
    }
    this.subscription.log.error(`Entry ${id} of the queue is gone or damaged. The audit names what it held.`);
    return undefined;
  }
}
