import { type JobSettings, placeError, WeirError } from '@weir/core';
import type { RunError } from '@weir/protocol';

/** A failure that has its whole message already, as one that comes from a part has. */
export class RunFailure extends Error {
  constructor(readonly details: RunError) {
    super(details.message);
  }
}

export function runErrorOf(error: unknown, place: string): RunError {
  if (error instanceof RunFailure) return error.details;
  const placed = error instanceof WeirError && error.place[0] === place ? error : placeError(error, place);
  return { code: placed.code, message: placed.message, retryable: placed.retryable };
}

/** How long to wait before the next retry, after `used` of them. Undefined if there is to be none. */
export function retryDelay(retry: JobSettings['retry'], error: RunError, used: number): number | undefined {
  const rule = retry.rules.find(
    ({ code = error.code, message = '' }) =>
      code === error.code && error.message.toLowerCase().includes(message.toLowerCase()),
  );
  if ((rule === undefined && !error.retryable) || used >= (rule?.retries ?? retry.retries)) return undefined;
  const first = rule?.delay ?? retry.delay;
  return Math.min(first * 2 ** Math.min(used, 32), Math.max(first, retry.max_delay));
}
