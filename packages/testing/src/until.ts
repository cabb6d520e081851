import { pause } from '@weir/core';

const PATIENCE_MS = 60_000;

/** Asks until the answer is neither false nor undefined, and returns it. An error counts as not yet. */
export async function until<T>(
  what: string,
  ask: () => Promise<T | false | undefined> | T | false | undefined,
): Promise<T> {
  let cause: unknown;
  for (const deadline = performance.now() + PATIENCE_MS; performance.now() < deadline; await pause(25)) {
    try {
      const answer = await ask();
      if (answer !== false && answer !== undefined) return answer;
    } catch (error) {
      cause = error;
    }
  }
  throw new Error(`Gave up waiting until ${what}.`, { cause });
}
