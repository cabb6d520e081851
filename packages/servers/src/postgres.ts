import { spawn, type SpawnOptions } from 'node:child_process';
import { chown, mkdir, open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, type Logger, readTextIfPresent, syncFolder } from '@weir/core';
import { type Binary, findPostgres } from './binaries.js';
import { type Account, isRoot, runProgram, unprivilegedAccount } from './programs.js';
import { type Launch, untilItWorks } from './supervised.js';

export interface ServerOptions {
  readonly folder: string;
  readonly port: number;
  readonly password: string;
  readonly log: Logger;
}

export interface PrivateServer extends Launch {
  readonly url: string;
  readonly binary: Binary;
}

/** Prepares a Postgres that listens on loopback and keeps its data in `folder`. `settings` are `name=value`. */
export async function privatePostgres(
  { folder, port, password, log }: ServerOptions,
  settings: readonly string[] = [],
): Promise<PrivateServer> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const account = isRoot ? await ownerOf(folder) : undefined;
  const major = await readTextIfPresent(join(folder, 'data', 'PG_VERSION'));
  const binary = await findPostgres(major === undefined ? undefined : Number(major), account, log);

  /**
   * The account that stands in for root may be unable to pass through the folders above, such as /root. Rather than
   * open those up, it is handed its own folder as a descriptor.
   */
  const inFolder = async <T>(use: (path: string, options: SpawnOptions) => Promise<T> | T): Promise<T> => {
    const handle = await open(folder, 'r');
    const path = account !== undefined && process.platform === 'linux' ? '/proc/self/fd/3' : folder;
    // The child has its own copy from the moment it is spawned.
    const result = use(path, { cwd: '/', env: binary.env, stdio: ['ignore', 'pipe', 'pipe', handle.fd], ...account });
    void handle.close();
    return result;
  };

  if (major === undefined) {
    const passwordFile = join(folder, 'password');
    // An initdb that was cut off may still be running, so each one gets a folder of its own.
    const draft = `unfinished-${process.pid}`;
    for (const name of await readdir(folder)) {
      if (name.startsWith('unfinished-')) await rm(join(folder, name), { recursive: true, force: true, maxRetries: 5 });
    }
    await writeFile(passwordFile, password, { mode: 0o600 });
    if (account !== undefined) await chown(passwordFile, account.uid, account.gid);
    await inFolder((path, options) => {
      const args = [
        '-D',
        `${path}/${draft}`,
        '-U',
        'weir',
        `--pwfile=${path}/password`,
        '-A',
        'scram-sha-256',
        '-E',
        'UTF8',
        '--no-locale',
      ];
      return runProgram(join(dirname(binary.path), 'initdb'), args, options);
    }).finally(() => rm(passwordFile));
    await rename(join(folder, draft), join(folder, 'data'));
    await syncFolder(folder);
  }

  const server = `postgres://weir:${password}@127.0.0.1:${port}`;
  const all = [
    `port=${port}`,
    'listen_addresses=127.0.0.1',
    'unix_socket_directories=',
    'max_connections=300',
    ...settings,
  ];
  return {
    name: 'postgres',
    url: `${server}/weir`,
    binary,
    stopSignal: 'SIGINT',
    spawn: () =>
      inFolder((path, options) =>
        spawn(binary.path, ['-D', `${path}/data`, ...all.flatMap((s) => ['-c', s])], { ...options, detached: true }),
      ),
    ready: (_child, signal) =>
      untilItWorks(
        () => ensureDatabase(server),
        (error) => codeOf(error) === '28P01',
        signal,
      ),
  };
}

/** The data stays with the account that made it. */
async function ownerOf(folder: string): Promise<Account> {
  const { uid, gid } = await stat(folder);
  if (uid !== 0) return { uid, gid };
  const account = await unprivilegedAccount();
  // All of it, since a folder that root restored from a backup may have lost its owner.
  await runProgram('chown', ['-R', `${account.uid}:${account.gid}`, folder]);
  return account;
}

async function ensureDatabase(server: string): Promise<void> {
  const { Client } = await import('pg');
  const client = new Client({ connectionString: `${server}/postgres`, connectionTimeoutMillis: 5000 }).on(
    'error',
    () => undefined,
  );
  try {
    await client.connect();
    if ((await client.query("SELECT FROM pg_database WHERE datname = 'weir'")).rowCount === 0)
      await client.query('CREATE DATABASE weir');
  } finally {
    await client.end();
  }
}
