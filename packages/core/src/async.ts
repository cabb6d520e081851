import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

/** A timer that is set for longer than this fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Waits for a time, or until the signal aborts. Never throws. */
export async function pause(ms: number, signal?: AbortSignal): Promise<void> {
  await sleep(Math.min(ms, LONGEST_TIMER_MS), undefined, { signal }).catch(() => undefined);
}

/** Lets tasks wait until another says that something changed. Waiters check their own condition in a loop. */
export class Notifier {
  readonly #waiters = new Set<() => void>();

  notify(): void {
    for (const wake of this.#waiters) wake();
  }

  /** Resolves on the next `notify`, on abort or on timeout, whichever is first. */
  wait(signal?: AbortSignal, timeoutMs = Infinity): Promise<void> {
    if (signal?.aborted === true) return Promise.resolve();
    return new Promise((resolve) => {
      const wake = (): void => {
        this.#waiters.delete(wake);
        clearTimeout(timer);
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      const timer = timeoutMs === Infinity ? undefined : setTimeout(wake, Math.min(timeoutMs, LONGEST_TIMER_MS));
      signal?.addEventListener('abort', wake);
      this.#waiters.add(wake);
    });
  }
}

/** A controller that also aborts with its parent. Disposing of it aborts it and lets go of the parent. */
export function childController(parent: AbortSignal | undefined): AbortController & Disposable {
  const controller = new AbortController();
  // Any number of tasks may wait on it, which is no leak.
  setMaxListeners(0, controller.signal);
  const abort = (): void => {
    controller.abort();
  };
  if (parent?.aborted === true) abort();
  parent?.addEventListener('abort', abort);
  return Object.assign(controller, {
    [Symbol.dispose]: () => {
      parent?.removeEventListener('abort', abort);
      abort();
    },
  });
}

/** Settles as `work` does, or throws the signal's reason once it aborts. The work itself goes on. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      reject(signal.reason as Error);
    };
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => {
      signal.removeEventListener('abort', abort);
    });
  });
}

/** Runs tasks one after another, in the order given. */
export class Serial {
  #last: Promise<unknown> = Promise.resolve();

  run<T>(task: () => Promise<T>): Promise<T> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => undefined);
    return result;
  }
}

/** Growing, jittered delays between the attempts at something that fails. */
export class Backoff {
  #failures = 0;

  constructor(
    private readonly firstMs = 100,
    private readonly longestMs = 5000,
  ) {}

  async wait(signal?: AbortSignal): Promise<void> {
    const ceiling = Math.min(this.longestMs, this.firstMs * 2 ** this.#failures++);
    await pause(ceiling * (0.5 + Math.random() / 2), signal);
  }

  reset(): void {
    this.#failures = 0;
  }
}
