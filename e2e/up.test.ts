import { appendFile, readFile, stat } from 'node:fs/promises';
import { processIdentity } from '@weir/core';
import { startPostgres, startRedis } from '@weir/testing';
import { expect, test } from 'vitest';
import { runWeir } from './support/cli.js';
import { LocalWeir } from './support/up.js';

const ROLES = ['agent', 'audit', 'dataproxy', 'manager', 'sort', 'worker'];

async function stillRunning(pids: Record<string, number>) {
  const alive = await Promise.all(Object.values(pids).map(processIdentity));
  return Object.keys(pids).filter((_, i) => alive[i] !== undefined);
}

test('stops cleanly or is killed, and each time has its data, ports and login at the next start', async () => {
  await using weir = await LocalWeir.start();
  const { pids, ...addresses } = await weir.endpoints();
  const { login } = weir;
  expect(Object.keys(pids).sort()).toEqual([...ROLES, 'postgres', 'redis'].sort());
  expect((await stat(`${weir.dataDir}/endpoints.json`)).mode & 0o777).toBe(0o600);
  expect(weir.process.output.stdout).toContain(`Console  http://127.0.0.1:${weir.port}`);

  // The table is unusable at first, so that records are still in the queue when Weir stops.
  const warehouse = await weir.warehouse();
  await warehouse.query('CREATE TABLE kept (wrong text)');
  const log = `${weir.logs}/app.log`;
  const stream = await weir.applyStream('kept', {
    sources: [{ type: 'tail', path: log }],
    sinks: [{ type: 'postgres', url: warehouse.url, table: 'kept' }],
  });
  await appendFile(log, 'read\nhel');
  await weir.push(stream, 'pushed');
  await expect.poll(async () => (await weir.audit(stream)).received).toBe(2);

  expect(await weir.process.stop('SIGINT')).toBe(0);
  expect(await stillRunning(pids)).toEqual([]);
  expect(await readFile(`${weir.dataDir}/logs/postgres.log`, 'utf8')).toContain('database system is shut down');
  await expect(weir.endpoints()).rejects.toMatchObject({ code: 'ENOENT' });

  await appendFile(log, 'lo\n');
  await weir.up();
  expect(weir.process.output.stdout).not.toContain(login.password);
  await warehouse.query('ALTER TABLE kept RENAME wrong TO line');
  await weir.balanced(stream, 3);

  const second = await weir.endpoints();
  await weir.process.stop('SIGKILL');
  await expect.poll(() => stillRunning(second.pids)).toEqual([]);
  await weir.up();

  expect(await weir.endpoints()).toMatchObject(addresses);
  expect((await weir.api('POST', '/login', login, { key: null })).status).toBe(200);
  await weir.push(stream, 'again');
  await weir.balanced(stream, 4);
  expect((await warehouse.query('SELECT line FROM kept ORDER BY 1')).map(({ line }) => line)).toEqual([
    'again',
    'hello',
    'pushed',
    'read',
  ]);
});

test('uses the servers that are configured, is found by commands, and does not start on a folder, port or Redis that it cannot have', async () => {
  await using postgres = await startPostgres();
  await using redis = await startRedis();
  await using weir = await LocalWeir.start({
    args: ['--demo'],
    env: { WEIR_DATABASE_URL: postgres.url, WEIR_REDIS_URL: redis.url },
  });

  expect(Object.keys((await weir.endpoints()).pids).sort()).toEqual(ROLES);
  await expect.poll(() => weir.process.output.stdout).toMatch(/Its audit is balanced: (\d+) received, \1 delivered/);
  expect(await postgres.query('TABLE weir_demo.orders')).not.toEqual([]);

  const found = { code: 0, stdout: expect.stringContaining('demo/orders') };
  expect(await runWeir(['get', 'streams'], { env: { HOME: weir.folder.at('home') } })).toMatchObject(found);
  expect(await runWeir(['get', 'streams', '--data-dir', weir.dataDir])).toMatchObject(found);

  expect(await runWeir(['up', '--data-dir', weir.dataDir, '--port', '0'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`in use by process ${weir.process.child.pid}`),
  });
  expect(await runWeir(['up', '--data-dir', weir.folder.at('other'), '--port', String(weir.port)])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`Port ${weir.port} is in use`),
  });
  const env = { WEIR_DATABASE_URL: postgres.url, WEIR_REDIS_URL: redis.url.replace(redis.password, 'mistyped') };
  const refused = await runWeir(['up', '--data-dir', weir.folder.at('other'), '--port', '0'], { env });
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('Check WEIR_REDIS_URL') });
  expect(refused.stderr).not.toContain('mistyped');
  expect((await weir.api('GET', '/health')).status).toBe(200);
});
