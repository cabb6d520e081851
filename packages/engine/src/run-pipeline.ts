import { Backoff, type Batch, placeError, type WeirError } from '@weir/core';
import { Attempt } from './attempt.js';
import type { Pipeline, Totals } from './pipeline.js';
import { RunTotals } from './run-totals.js';

/** A pipeline that reopens and then has nothing to write counts as mended after this long. */
const QUIET_MS = 2000;

export interface RunOptions {
  /** Stops the pipeline, which first commits what it has written. */
  readonly signal?: AbortSignal;
  /**
   * How many retryable failures in a row are survived. A stream says `forever`, which also waits out the failures that
   * a user has to mend, such as a renamed column.
   */
  readonly retries?: number | 'forever';
  /**
   * How long a stopping pipeline may take to commit. Then its sink and sources are closed, and if a call still hangs
   * after as long again, it is left behind.
   */
  readonly stopGraceMs?: number;
}

/** Runs a pipeline to the end of its input. After a failure it reopens everything and resumes from the checkpoint. */
export async function runPipeline<In extends Batch, Out extends Batch>(
  pipeline: Pipeline<In, Out>,
  { signal = new AbortController().signal, retries = 5, stopGraceMs = 3000 }: RunOptions = {},
): Promise<Totals> {
  const totals = new RunTotals(pipeline.onTotals);
  const backoff = new Backoff();
  let failures = 0;
  let trouble: WeirError | undefined;
  let quiet: NodeJS.Timeout | undefined;

  const tell = (error: WeirError | undefined): void => {
    if (error?.message === trouble?.message) return;
    trouble = error;
    if (error === undefined) pipeline.log.info(`The ${pipeline.place} is flowing again.`);
    else pipeline.log.warn(error.message);
    pipeline.onTrouble?.(error);
  };
  const events = {
    opened(): void {
      if (trouble !== undefined) quiet = setTimeout(tell, QUIET_MS, undefined);
    },
    committed(): void {
      failures = 0;
      backoff.reset();
      tell(undefined);
    },
  };

  for (;;) {
    const error = await new Attempt(pipeline, totals, events, stopGraceMs).run(signal).then(
      () => undefined,
      (thrown: unknown) => placeError(thrown, pipeline.place),
    );
    clearTimeout(quiet);
    if (error === undefined || signal.aborted) return totals.sinceStart();
    const mayRetry = retries === 'forever' || (error.retryable && ++failures <= retries);
    if (!mayRetry || error.code === 'fenced') throw error;
    tell(error);
    await backoff.wait(signal);
  }
}
