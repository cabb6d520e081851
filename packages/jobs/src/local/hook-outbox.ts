import { rm } from 'node:fs/promises';
import { Backoff, type JobSpec, readTextIfPresent, writePrivateFile } from '@weir/core';
import type { Executor } from '../activities.js';
import { HOOK_REMOVED, type HookCall } from '../hooks.js';
import type { LogHost } from '../hosts.js';

const ATTEMPTS = 5;

/** The calls that a local job's hooks have not taken yet. They wait in a file for its next run. */
export class HookOutbox {
  constructor(private readonly path: string) {}

  async add(calls: readonly HookCall[]): Promise<void> {
    if (calls.length > 0) await this.#write([...(await this.#read()), ...calls]);
  }

  /** Returns how many are left. */
  async deliver(job: JobSpec, executor: Executor, host: LogHost, signal: AbortSignal): Promise<number> {
    let waiting = await this.#read();
    const givenUp = new Set<string>();
    for (const call of waiting) {
      const backoff = new Backoff(500);
      for (let attempt = 1; !givenUp.has(call.hook) && !signal.aborted; attempt++) {
        const error = await executor.run('deliverHook', { job, call }, host, signal);
        if (error === undefined || error.code === HOOK_REMOVED) {
          if (error !== undefined) await host.log('warn', error.message);
          await this.#write((waiting = waiting.filter((other) => other !== call)));
          break;
        }
        if (error.retryable && attempt < ATTEMPTS) {
          await backoff.wait(signal);
          continue;
        }
        givenUp.add(call.hook);
        await host.log('warn', `${error.message} The call is kept, and made again after the job's next run.`);
      }
    }
    return waiting.length;
  }

  async #read(): Promise<HookCall[]> {
    const text = await readTextIfPresent(this.path);
    return text === undefined ? [] : (JSON.parse(text) as { v: 1; calls: HookCall[] }).calls;
  }

  async #write(calls: readonly HookCall[]): Promise<void> {
    await (calls.length === 0
      ? rm(this.path, { force: true })
      : writePrivateFile(this.path, JSON.stringify({ v: 1, calls })));
  }
}
