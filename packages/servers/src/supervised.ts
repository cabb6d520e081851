import { type ChildProcess, spawn } from 'node:child_process';
import { rm, writeFile } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { Backoff, childController, livePid, messageOf, pause, processIdentity, WeirError } from '@weir/core';

const STOP_PATIENCE_MS = 20_000;
/** A process that lived this long is restarted at once. */
const STABLE_MS = 3000;

export interface Launch {
  readonly name: string;
  /** It must be detached, so that Ctrl-C reaches only the supervisor, which stops things in order. */
  spawn(): Promise<ChildProcess> | ChildProcess;
  /** Resolves once the process serves. The signal aborts if it exits first. */
  ready(child: ChildProcess, signal: AbortSignal): Promise<void>;
  readonly stopSignal: 'SIGTERM' | 'SIGINT';
}

export interface SupervisionOptions {
  readonly pidFile: string;
  readonly onOutput?: (line: string) => void;
  /** Hears that the process ended, or failed to start again, before each new attempt. */
  readonly onDown?: (why: string) => void;
  readonly onRestarted?: () => void;
}

/** A child process that is started again whenever it ends. */
export class Supervised {
  /** Of the process that last became ready. */
  pid = 0;

  readonly #stopped = new AbortController();
  #child: ChildProcess | undefined;
  #exited: Promise<string> = Promise.resolve('');
  #watching: Promise<unknown> | undefined;

  constructor(
    readonly launch: Launch,
    private readonly options: SupervisionOptions,
  ) {}

  /** Resolves once the process is ready. A failure of this first start is thrown, not retried. */
  async start(): Promise<void> {
    const started = this.#launch();
    this.#watching = started.then(
      () => this.#watch(),
      () => undefined,
    );
    await started;
  }

  async stop(signal: NodeJS.Signals = this.launch.stopSignal): Promise<void> {
    this.#stopped.abort();
    this.#child?.kill(signal);
    const impatience = setTimeout(() => this.#child?.kill('SIGKILL'), STOP_PATIENCE_MS);
    await this.#watching;
    await this.#exited;
    clearTimeout(impatience);
    await rm(this.options.pidFile, { force: true });
  }

  async #watch(): Promise<void> {
    const { signal } = this.#stopped;
    const backoff = new Backoff(100, 5000);
    for (let upSince = performance.now(); ; upSince = performance.now()) {
      let why: string | undefined = `${this.launch.name} ${await this.#exited}.`;
      if (performance.now() - upSince > STABLE_MS) backoff.reset();
      while (why !== undefined) {
        if (signal.aborted) return;
        this.options.onDown?.(why);
        await backoff.wait(signal);
        why = await this.#launch().then(() => undefined, messageOf);
      }
      this.options.onRestarted?.();
    }
  }

  async #launch(): Promise<void> {
    const { name, stopSignal } = this.launch;
    this.#stopped.signal.throwIfAborted();
    const child = (this.#child = await this.launch.spawn());
    if (this.#stopped.signal.aborted) child.kill(stopSignal);
    const lastWords: string[] = [];
    for (const output of [child.stdout, child.stderr].filter((stream) => stream !== null)) {
      createInterface(output).on('line', (line) => {
        if (lastWords.push(line) > 3) lastWords.shift();
        this.options.onOutput?.(line);
      });
    }

    const closed = new Promise((resolve) => child.on('close', resolve));
    using alive = childController(this.#stopped.signal);
    this.#exited = new Promise<string>((resolve) => {
      child.on('error', (error) => {
        resolve(`could not be run (${error.message})`);
      });
      child.on('exit', (code, signal) => {
        resolve(signal === null ? `exited with code ${code}` : `was ended by ${signal}`);
      });
    }).finally(alive[Symbol.dispose]);
    const ready = this.launch.ready(child, alive.signal).then(() => undefined, messageOf);
    if (child.pid !== undefined) {
      endWithThisProcess(child, stopSignal);
      await writeFile(this.options.pidFile, (await processIdentity(child.pid)) ?? '');
    }

    const failure = await ready;
    if (failure === undefined && !alive.signal.aborted) return void (this.pid = child.pid ?? 0);
    const ended = alive.signal.aborted;
    if (!ended) child.kill(stopSignal);
    const how = await this.#exited;
    // Its last words may still be in the pipe, which a process of its own may hold open.
    await Promise.race([closed, pause(1000)]);
    throw new WeirError({
      code: 'start_failed',
      problem: `${name} did not start: ${ended ? `it ${how}.` : failure} ${lastWords.join(' ')}`.trim(),
    });
  }
}

/** If this process is killed, a shell that reads from it sees the pipe close, and stops the child. */
function endWithThisProcess(child: ChildProcess, signal: string): void {
  const script = `read -r _ || kill -s ${signal.slice(3)} ${child.pid}`;
  const guard = spawn('/bin/sh', ['-c', script], { detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
  guard.on('error', () => undefined).stdin.on('error', () => undefined);
  child.on('exit', () => guard.stdin.end('\n'));
}

/** Ends the process that a pid file names, if an earlier supervisor left it running. */
export async function endLeftover(pidFile: string): Promise<void> {
  const pid = await livePid(pidFile);
  const deadline = performance.now() + STOP_PATIENCE_MS;
  for (let first = true; pid !== undefined && (await livePid(pidFile)) === pid; first = false) {
    try {
      if (first || performance.now() > deadline) process.kill(pid, first ? 'SIGINT' : 'SIGKILL');
    } catch {
      return;
    }
    await pause(50);
  }
}

/** Tries until it works or the signal aborts. */
export async function untilItWorks(
  attempt: () => Promise<unknown>,
  isFinal: (error: unknown) => boolean,
  signal: AbortSignal,
): Promise<void> {
  for (; !signal.aborted; await pause(40, signal)) {
    try {
      await attempt();
      return;
    } catch (error) {
      if (isFinal(error)) throw error;
    }
  }
}
