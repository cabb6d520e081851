import { appendFileSync, renameSync, statSync } from 'node:fs';

const MOST_BYTES = 10 * 1024 * 1024;

/** Appends lines to a file. A full one becomes `.1`, in place of the one before. */
export function logFile(path: string): (line: string) => void {
  let bytes = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  return (line) => {
    try {
      appendFileSync(path, `${line}\n`, { mode: 0o600 });
      if ((bytes += line.length + 1) < MOST_BYTES) return;
      bytes = 0;
      renameSync(path, `${path}.1`);
    } catch {
      // A full disk must not take the supervisor down with it.
    }
  };
}
