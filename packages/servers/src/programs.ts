import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { realpath } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';

export interface Account {
  readonly uid: number;
  readonly gid: number;
}

export const isRoot = process.getuid?.() === 0;

/** Runs a program to its end and returns what it printed. Throws with its last words if it fails. */
export async function runProgram(file: string, args: readonly string[], options: SpawnOptions = {}): Promise<string> {
  const child = spawn(file, args, { cwd: '/', stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const [out, errors] = await Promise.all([text(child.stdout!), text(child.stderr!), once(child, 'close')]);
  if (child.exitCode === 0) return out;
  throw new Error(`${file} failed: ${(errors || out).trim().split('\n').slice(-3).join(' ')}`);
}

/** Every place that has a program, with symlinks as they are: first among `preferred`, then on PATH. */
export async function findOnPath(name: string, preferred: readonly string[] = []): Promise<string[]> {
  const folders = [...preferred, ...(process.env.PATH ?? '').split(delimiter)];
  const paths = folders.filter(Boolean).map((folder) => join(folder, name));
  const found = await Promise.all(
    paths.map((path) =>
      realpath(path).then(
        () => [path],
        () => [],
      ),
    ),
  );
  return found.flat();
}

/** Postgres refuses to run as root. */
export async function unprivilegedAccount(): Promise<Account> {
  for (const user of ['postgres', 'nobody']) {
    const ids = await Promise.all(['-u', '-g'].map((flag) => runProgram('id', [flag, user]))).catch(() => undefined);
    if (ids !== undefined) return { uid: Number(ids[0]), gid: Number(ids[1]) };
  }
  return { uid: 65534, gid: 65534 };
}
