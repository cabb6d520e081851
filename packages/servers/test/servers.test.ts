import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, writeFile } from 'node:fs/promises';
import { processIdentity, silentLogger } from '@weir/core';
import { databaseAt, startPostgres, startRedis, tempFolder } from '@weir/testing';
import { Redis } from 'ioredis';
import { afterEach, expect, test, vi } from 'vitest';
import { endLeftover, findRedis, privatePostgres, Supervised } from '../src/index.js';

afterEach(() => vi.unstubAllEnvs());

const script = (code: string) => ({
  name: 'child',
  stopSignal: 'SIGTERM' as const,
  spawn: () => spawn(process.execPath, ['-e', code], { detached: true, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] }),
  ready: async (child, signal) => void (await once(child, 'message', { signal })),
});
const SERVES = 'process.send("ready"); setInterval(() => {}, 1000)';

test('both private servers refuse a client that has no password', async () => {
  await using postgres = await startPostgres();
  await using redis = await startRedis();
  const stranger = new Redis(redis.port, '127.0.0.1', { protocol: 2, enableReadyCheck: false });

  await expect(databaseAt(postgres.url.replace(postgres.password, 'guess')).query('SELECT')).rejects.toMatchObject({
    code: '28P01',
  });
  await expect(stranger.get('a').finally(() => stranger.disconnect())).rejects.toThrow('NOAUTH');
});

test('with no server and no way to fetch one, the error gives the command that installs it', async () => {
  vi.stubEnv('WEIR_SERVERS_FROM', 'nowhere');

  await expect(findRedis(silentLogger)).rejects.toMatchObject({
    code: 'no_server',
    fix: expect.stringMatching(/install redis.*WEIR_REDIS_URL/),
  });
});

test('data is never opened by another major version of Postgres than made it', async () => {
  vi.stubEnv('WEIR_SERVERS_FROM', 'system');
  await using folder = await tempFolder();
  await mkdir(folder.at('postgres', 'data'), { recursive: true });
  await writeFile(folder.at('postgres', 'data', 'PG_VERSION'), '99\n');

  const prepared = privatePostgres({ folder: folder.at('postgres'), port: 1, password: 'x', log: silentLogger });

  await expect(prepared).rejects.toThrow('PostgreSQL 99 is not installed');
});

test('a supervised process is started again when it dies, and not after it is stopped', async () => {
  await using folder = await tempFolder();
  const down: string[] = [];
  const supervised = new Supervised(script(SERVES), { pidFile: folder.at('pid'), onDown: (why) => down.push(why) });
  await supervised.start();
  const first = supervised.pid;

  process.kill(first, 'SIGKILL');
  await expect.poll(() => supervised.pid).not.toBe(first);
  await supervised.stop();

  expect(down).toEqual(['child was ended by SIGKILL.']);
  expect(await processIdentity(supervised.pid)).toBeUndefined();
});

test('a first start that fails is reported with what the process said', async () => {
  await using folder = await tempFolder();
  const supervised = new Supervised(script('console.error("no luck"); process.exitCode = 3'), {
    pidFile: folder.at('pid'),
  });

  await expect(supervised.start()).rejects.toThrow('child did not start: it exited with code 3. no luck');
});

test('a leftover process is ended, but not a stranger that has its id', async () => {
  await using folder = await tempFolder();
  const child = script(SERVES).spawn();
  await once(child, 'message');
  const identity = (await processIdentity(child.pid!))!;

  await writeFile(folder.at('pid'), `${identity}0 of an earlier process`);
  await endLeftover(folder.at('pid'));
  expect(await processIdentity(child.pid!)).toBe(identity);

  await writeFile(folder.at('pid'), identity);
  await endLeftover(folder.at('pid'));
  expect(await processIdentity(child.pid!)).toBeUndefined();
});
