import { type Batch, childController, type CommitPolicy, type Json, placeError, type SinkWriter } from '@weir/core';
import { Accounts } from './accounts.js';
import { BoundedQueue } from './bounded-queue.js';
import { Delivery } from './delivery.js';
import { type Arrival, Intake, weightOf } from './intake.js';
import type { Pipeline, Totals } from './pipeline.js';

const BUFFER_BYTES = 4 * 1024 * 1024;
const DEFAULT_POLICY: CommitPolicy = { maxBytes: 8 * 1024 * 1024, lingerMs: 0 };
/** Input that never pauses is still committed this often. */
const LONGEST_OPEN_MS = 1000;
/** How long a stopping pipeline may take to commit what it has written. */
const STOP_GRACE_MS = 3000;

export interface AttemptEvents {
  /** The sources and the sink are open. */
  opened(): void;
  committed(): void;
}

/** One life of a pipeline: from the last checkpoint until the input ends, the signal aborts or something fails. */
export class Attempt<In extends Batch, Out extends Batch> {
  readonly #buffer = new BoundedQueue<Arrival<In>>(BUFFER_BYTES);
  readonly #intakes: Intake<In>[] = [];
  #sourceFailure: { error: unknown } | undefined;

  constructor(
    private readonly pipeline: Pipeline<In, Out>,
    private readonly totals: Totals,
    private readonly events: AttemptEvents,
  ) {}

  async run(signal: AbortSignal): Promise<void> {
    const accounts = new Accounts();
    const writer = await this.#inSink(async () =>
      this.pipeline.sink.open((rows, row, rejection) => {
        accounts.rejectRow(rows, row, rejection);
      }),
    );
    let closing: Promise<void> | undefined;
    const close = (): Promise<void> => (closing ??= writer.close().catch(() => undefined));
    let grace: NodeJS.Timeout | undefined;
    const startGrace = (): void => {
      grace = setTimeout(() => void close(), STOP_GRACE_MS);
    };
    signal.addEventListener('abort', startGrace);
    try {
      if (!signal.aborted)
        await this.#flow(await this.#inSink(() => Delivery.resume(this.pipeline, writer, accounts)), writer, signal);
    } finally {
      signal.removeEventListener('abort', startGrace);
      clearTimeout(grace);
      await Promise.allSettled([close(), ...this.#intakes.map((intake) => intake.close())]);
    }
  }

  async #flow(delivery: Delivery<In, Out>, writer: SinkWriter<Out>, signal: AbortSignal): Promise<void> {
    const { sources, parallelism = 1, audit, log } = this.pipeline;
    for (const source of sources) this.#intakes.push(await Intake.open(source, delivery.restored));
    this.events.opened();

    using reading = childController(signal);
    const stop = (error: unknown): void => {
      this.#sourceFailure ??= { error };
      reading.abort();
    };
    const read = Promise.all(
      this.#intakes.map((intake) => intake.read(this.#buffer, parallelism, reading.signal, stop)),
    );
    void read.then(() => {
      reading.abort();
    });
    const reporting = new AbortController();
    const reported =
      audit?.reportsBeforeAcknowledging === true ? undefined : delivery.outbox?.run(log, reporting.signal);
    try {
      await this.#deliver(delivery, writer.commitPolicy ?? DEFAULT_POLICY, reading.signal, signal);
    } finally {
      reading.abort();
      reporting.abort();
      await Promise.all([read, reported]);
    }
    if (this.#sourceFailure !== undefined) throw this.#sourceFailure.error;
  }

  /** Writes and commits until the buffer is empty for good, or until `stopped`. */
  async #deliver(
    delivery: Delivery<In, Out>,
    policy: CommitPolicy,
    inputEnded: AbortSignal,
    stopped: AbortSignal,
  ): Promise<void> {
    const uncommitted = new Map<string, Omit<Arrival<In>, 'batch'>>();
    let [bytes, openedAt] = [0, 0];
    for (let finished = false; !finished;) {
      const patience = uncommitted.size === 0 ? Infinity : Math.max(0, openedAt + policy.lingerMs - performance.now());
      const arrival = await this.#buffer.take(inputEnded, patience);
      if (arrival !== undefined) {
        const { batch, ...place } = arrival;
        if (uncommitted.size === 0) [bytes, openedAt] = [0, performance.now()];
        if (batch !== undefined) await this.#inSink(() => delivery.write(batch));
        uncommitted.set(place.intake.keyOf(place.splitId), place);
        bytes += weightOf(arrival);
      }

      finished = stopped.aborted || (inputEnded.aborted && this.#buffer.isEmpty);
      const waited = performance.now() - openedAt;
      const due = waited >= (this.#buffer.isEmpty ? policy.lingerMs : Math.max(policy.lingerMs, LONGEST_OPEN_MS));
      if (uncommitted.size === 0 || !(finished || due || bytes >= policy.maxBytes)) continue;

      const cursors = new Map<string, Json>([...uncommitted].map(([key, { cursor }]) => [key, cursor]));
      await this.#inSink(() => delivery.commit(cursors, this.totals));
      for (const { intake, splitId, cursor } of uncommitted.values()) await intake.acknowledge(splitId, cursor);
      uncommitted.clear();
      this.events.committed();
    }
  }

  async #inSink<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw placeError(error, `sink "${this.pipeline.sink.name}"`);
    }
  }
}
