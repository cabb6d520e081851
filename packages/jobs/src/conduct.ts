import { childController, type JobSpec, type Logger, pause, WeirError } from '@weir/core';
import type { RunError, RunState } from '@weir/protocol';
import { settle, sumCounts } from './accounts.js';
import { loggerOf, type RunHost, type Services } from './hosts.js';
import { Job } from './job.js';
import { retryDelay, runErrorOf } from './retry.js';
import { Rounds } from './rounds.js';
import { newLife, requireKnownFormat, showsRows } from './run-record.js';

/** The reasons for which a conductor's signal is aborted. With `handover`, another node is to go on with the run. */
export type Interruption = 'stop' | 'cancel' | 'handover';

const MOST_FRESH_STARTS = 3;

export interface ConductInput {
  readonly job: JobSpec;
  /** When the run was started or resumed, in milliseconds since 1970. Its timeout counts from then. */
  readonly startedAt: number;
  /** Only remove what an earlier attempt has left. */
  readonly discard?: boolean | undefined;
  /** Keep nothing for a resume. */
  readonly once?: boolean | undefined;
  /** Someone is waiting, so a first failure before anything is planned is not retried unless the job asks for it. */
  readonly attended?: boolean | undefined;
}

export interface RunOutcome {
  /** `running` after a handover. */
  readonly state: Exclude<RunState, 'queued'>;
  readonly error?: RunError | undefined;
  /** Whether its checkpoints are kept, so that it can go on from them. */
  readonly resumable: boolean;
  /** Whether it is unfinished, and a target shows some of its rows. A new run would write those again. */
  readonly partial: boolean;
  /** The sinks that are sure to show none of what was written to them. */
  readonly unpublished?: readonly string[] | undefined;
}

/** Sees a run through to its end: its rounds, its retries and its timeout. */
export async function conduct(
  input: ConductInput,
  host: RunHost,
  { registry, node, paths }: Services,
  signal: AbortSignal,
): Promise<RunOutcome> {
  const job = new Job(input.job, registry);
  const log = loggerOf(host);
  const record = (await host.load()) ?? newLife();
  requireKnownFormat(record);
  const rounds = new Rounds(job, record, host, { log, node, paths });

  const timedOut = new AbortController();
  using ending = childController(signal);
  using alive = childController(undefined);
  void abortAt(input.startedAt + (job.settings.timeout ?? Infinity), [timedOut, ending], alive.signal);
  let outcome: RunOutcome | undefined;
  try {
    return (outcome = await new Conductor(input, job, rounds, host, log).run(signal, ending.signal, timedOut.signal));
  } finally {
    await rounds.plans.letGo(outcome === undefined || outcome.state === 'running' ? 'handOver' : 'release');
  }
}

async function abortAt(time: number, controllers: readonly AbortController[], unless: AbortSignal): Promise<void> {
  while (Date.now() < time && !unless.aborted) await pause(time - Date.now(), unless);
  if (!unless.aborted) for (const controller of controllers) controller.abort();
}

class Conductor {
  #freshStarts = 0;
  #readAtLastFailure = 0;

  constructor(
    private readonly input: ConductInput,
    private readonly job: Job,
    private readonly rounds: Rounds,
    private readonly host: RunHost,
    private readonly log: Logger,
  ) {}

  /** `ending` aborts with either of the others. */
  async run(interrupted: AbortSignal, ending: AbortSignal, timedOut: AbortSignal): Promise<RunOutcome> {
    const { rounds } = this;
    if (this.input.discard === true) {
      await this.host.halt();
      return this.#end('cancelled', false);
    }
    for (;;) {
      let error: RunError;
      try {
        // What has begun to appear is finished, even if the run is not wanted any more.
        if (rounds.record.round?.loaded !== true && !rounds.record.complete) ending.throwIfAborted();
        await rounds.run(ending, timedOut);
        return { state: 'succeeded', resumable: false, partial: false };
      } catch (thrown) {
        error = runErrorOf(thrown, this.job.place);
      }
      const reason = interrupted.reason as Interruption | undefined;
      if (reason === 'handover') return { state: 'running', resumable: true, partial: false };
      await this.host.halt();
      if (reason === 'cancel') return this.#end('cancelled', false);
      if (reason !== undefined) return this.#end('stopped', true);
      if (timedOut.aborted) return this.#end('failed', true, this.#timeout());

      const outcome = await this.#recover(error, ending);
      if (outcome !== undefined) return outcome;
    }
  }

  /** Undefined once the run can be tried again. */
  async #recover(error: RunError, ending: AbortSignal): Promise<RunOutcome | undefined> {
    const { rounds, job } = this;
    if (error.code === 'stale_run' || error.code === 'target_gone') {
      if (!(await this.#mayStartOver())) return this.#end('failed', true, stuck(error));
      if (++this.#freshStarts > MOST_FRESH_STARTS) return this.#end('failed', false, error);
      this.log.warn(`The run starts over. ${error.message}`);
      await rounds.startOver();
      return undefined;
    }

    // A run that never ends is allowed its retries anew whenever it has got somewhere.
    const { read } = sumCounts(settle(rounds.record.settled, await this.host.parts()).accounts);
    const used = !job.bounded && read > this.#readAtLastFailure ? 0 : rounds.record.failures;
    this.#readAtLastFailure = read;
    const atOnce = this.input.attended === true && rounds.record.rounds === 0 && job.spec.retry === undefined;
    const delayMs = atOnce ? undefined : retryDelay(job.settings.retry, error, used);
    if (delayMs === undefined) {
      // Staged rows that a target has refused would be offered to it for ever, whatever is mended at the source.
      const worthKeeping = error.retryable || (await this.#sinksWithRows()).some((sink) => !job.replaces(sink));
      return this.#end('failed', worthKeeping, error);
    }
    this.log.warn(`Retry ${used + 1} follows in ${delayMs / 1000} s. ${error.message}`);
    await rounds.save({ failures: used + 1 });
    await pause(delayMs, ending);
    return undefined;
  }

  async #end(state: RunOutcome['state'], keep: boolean, error?: RunError): Promise<RunOutcome> {
    const { rounds } = this;
    const resumable = keep && this.input.once !== true && rounds.record.rounds > 0;
    const partial = (await this.#sinksWithRows()).length > 0;
    const unpublished = this.job.sinks.filter((_, i) => !showsRows(rounds.record.round, i)).map(({ name }) => name);
    if (resumable) await rounds.save({ failures: 0 });
    else await rounds.release();
    return { state, error, resumable, partial, unpublished };
  }

  /** The sinks that may show rows of the parts in hand. */
  async #sinksWithRows(): Promise<number[]> {
    const touched = new Set((await this.host.parts()).filter((part) => part.touched).map(({ sink }) => sink));
    return [...touched].filter((sink) => showsRows(this.rounds.record.round, sink));
  }

  async #mayStartOver(): Promise<boolean> {
    const { emptied } = this.rounds;
    const isHarmless = (sink: number): boolean => {
      const { definition, options } = this.job.sinks[sink]!;
      // What is written again replaces what is there.
      const overwrites = definition.appliesChanges?.(options) === true || this.job.replaces(sink);
      return overwrites || emptied.has(sink) || definition.guarantee === 'at-least-once';
    };
    return (await this.#sinksWithRows()).every(isHarmless);
  }

  #timeout(): RunError {
    const problem = `The run has not ended within its timeout of ${this.job.spec.timeout}.`;
    const error = new WeirError({ code: 'timeout', problem, fix: 'Resume it, or raise the timeout.' });
    return runErrorOf(error, this.job.place);
  }
}

function stuck({ code, message }: RunError): RunError {
  const fix =
    'The run cannot go on, and some of its rows are in the target. Undo the change to resume it. Or remove those rows, and run the job with --restart.';
  return { code, message: message.replace(/ \[\w+\]$/, ` ${fix}$&`), retryable: false };
}
