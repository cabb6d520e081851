import { type Batch, type JobSettings, pause } from '@weir/core';

/** Under a limit, a batch holds about this much of a second's rows. */
const BATCH_SECONDS = 0.2;
/** What is assumed of a row before any has been seen. */
const GUESSED_ROW_BYTES = 200;

/** Holds one part to its share of a run's rate limit. Time in which it was idle earns it no burst. */
export class Pace {
  readonly #rowsPerSecond: number;
  readonly #bytesPerSecond: number;
  #freeAt: number | undefined;

  constructor(limit: JobSettings['rate_limit'], peers: number) {
    this.#rowsPerSecond = (limit?.rows ?? Infinity) / peers;
    this.#bytesPerSecond = (limit?.bytes ?? Infinity) / peers;
  }

  get batchRows(): number {
    return Math.ceil(BATCH_SECONDS * Math.min(this.#rowsPerSecond, this.#bytesPerSecond / GUESSED_ROW_BYTES));
  }

  /** Resolves when the batch may pass. */
  async admit(batch: Batch, signal: AbortSignal): Promise<void> {
    const waitMs = this.batchRows === Infinity ? 0 : this.book(batch, performance.now());
    if (waitMs > 0) await pause(waitMs, signal);
  }

  /** Counts a batch that has come at a time, and returns how long it has to wait. */
  book({ length, byteLength }: Pick<Batch, 'length' | 'byteLength'>, now: number): number {
    const costMs = 1000 * Math.max(length / this.#rowsPerSecond, byteLength / this.#bytesPerSecond);
    this.#freeAt = Math.max((this.#freeAt ?? now) + costMs, now);
    return this.#freeAt - now;
  }
}
