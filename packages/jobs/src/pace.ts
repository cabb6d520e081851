import { type Batch, type JobSettings, pause } from '@weir/core';

/** Under a limit, a batch holds about this much of a second's rows. */
const BATCH_SECONDS = 0.2;
/** What is assumed of a row before any has been seen. */
const GUESSED_ROW_BYTES = 200;

/** Holds one part to its share of a run's rate limit. Time in which it was idle earns it no burst. */
export class Pace {
  readonly #rowsPerSecond: number;
  readonly #bytesPerSecond: number;
  #freeAt = performance.now();

  constructor(limit: JobSettings['rate_limit'], peers: number) {
    this.#rowsPerSecond = (limit?.rows ?? Infinity) / peers;
    this.#bytesPerSecond = (limit?.bytes ?? Infinity) / peers;
  }

  get batchRows(): number {
    return Math.ceil(BATCH_SECONDS * Math.min(this.#rowsPerSecond, this.#bytesPerSecond / GUESSED_ROW_BYTES));
  }

  /** Resolves when the batch may pass. */
  async admit(batch: Batch, signal: AbortSignal): Promise<void> {
    if (this.batchRows === Infinity) return;
    const costMs = 1000 * Math.max(batch.length / this.#rowsPerSecond, batch.byteLength / this.#bytesPerSecond);
    const now = performance.now();
    this.#freeAt = Math.max(this.#freeAt + costMs, now);
    if (this.#freeAt > now) await pause(this.#freeAt - now, signal);
  }
}
