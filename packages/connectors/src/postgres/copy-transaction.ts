import { asSentence, messageOf, type RejectRow } from '@weir/core';
import type { Client } from 'pg';
import type { CopyStreamQuery } from 'pg-copy-streams';
import { isRowError } from './connection.js';
import type { CopyChunk } from './copy-encoder.js';

/** One COPY statement in progress. Its error is held back until `finish`. */
class Copy {
  /** Resolves when the statement has ended, to its error if it failed. */
  readonly #ended: Promise<Error | undefined>;
  #over = false;
  #sent: Promise<unknown> = Promise.resolve();

  constructor(private readonly stream: CopyStreamQuery) {
    this.#ended = new Promise<Error | undefined>((resolve) => {
      stream.on('error', resolve).on('finish', resolve);
    }).finally(() => (this.#over = true));
  }

  /** Waits for the bytes before these, not for these, so that the caller can encode more while they go out. */
  async send(bytes: Buffer): Promise<void> {
    await Promise.race([this.#sent, this.#ended]);
    if (!this.#over) this.#sent = new Promise((resolve) => this.stream.write(bytes, resolve));
  }

  async finish(): Promise<Error | undefined> {
    await Promise.race([this.#sent, this.#ended]);
    if (!this.#over) this.stream.end();
    return this.#ended;
  }
}

/**
 * Loads chunks into one transaction, through one COPY as long as the server takes every row. If it refuses one, the
 * chunks are loaded again in halves, until the rows at fault stand alone.
 */
export class CopyTransaction {
  #chunks: CopyChunk[] = [];
  #copy: Copy | undefined;

  constructor(
    private readonly client: Client,
    private readonly newCopy: () => CopyStreamQuery,
    private readonly reject: RejectRow,
  ) {}

  async add(chunk: CopyChunk): Promise<void> {
    if (chunk.data.length === 0) return;
    if (this.#copy === undefined) {
      await this.#begin();
      this.#copy = new Copy(this.client.query(this.newCopy()));
    }
    this.#chunks.push(chunk);
    await this.#copy.send(chunk.data);
  }

  /** Leaves a transaction open that holds every row that the server takes. */
  async flush(): Promise<void> {
    const [chunks, copy] = [this.#chunks, this.#copy];
    [this.#chunks, this.#copy] = [[], undefined];
    if (copy === undefined) return this.#begin();
    const error = await copy.finish();
    if (error === undefined) return;
    if (!isRowError(error)) throw error;
    await this.client.query('ROLLBACK');
    await this.#begin();
    for (const chunk of chunks) await this.#loadAround(chunk, 0, chunk.batch.length);
  }

  async #begin(): Promise<void> {
    // A deferred constraint would fail the commit, where no row can be blamed.
    await this.client.query('BEGIN; SET CONSTRAINTS ALL IMMEDIATE');
  }

  async #loadAround(chunk: CopyChunk, from: number, to: number): Promise<void> {
    const bytes = chunk.data.subarray(chunk.offsets[from], chunk.offsets[to]);
    if (bytes.length === 0) return;
    await this.client.query('SAVEPOINT part');
    const copy = new Copy(this.client.query(this.newCopy()));
    await copy.send(bytes);
    const error = await copy.finish();
    if (error !== undefined && !isRowError(error)) throw error;
    await this.client.query(error === undefined ? 'RELEASE part' : 'ROLLBACK TO part; RELEASE part');
    if (error === undefined) return;
    if (to - from === 1) {
      this.reject(chunk.batch, from, { code: 'refused', reason: `Postgres refused the row: ${reasonOf(error)}` });
      return;
    }
    const middle = (from + to) >>> 1;
    await this.#loadAround(chunk, from, middle);
    await this.#loadAround(chunk, middle, to);
  }
}

function reasonOf(error: Error): string {
  const detail = 'detail' in error && typeof error.detail === 'string' ? ` ${error.detail}` : '';
  return `${asSentence(messageOf(error))}${detail}`.slice(0, 1000).toWellFormed();
}
