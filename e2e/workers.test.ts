import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { JOB_PREFIX } from '@weir/protocol';
import {
  startPostgres,
  startReceiver,
  startRedis,
  type TempFolder,
  tempFolder,
  type TestDatabase,
  type TestPostgres,
  type TestRedis,
  until,
} from '@weir/testing';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { writeOrders } from '../bench/workload.js';
import { toYaml, type WeirClient } from './support/client.js';
import { Nodes } from './support/nodes.js';
import { contentOf, countOf, fillTable, gatedTable } from './support/tables.js';

let folder: TempFolder;
let postgres: TestPostgres;
let redis: TestRedis;
let source: TestDatabase;
let target: TestDatabase;
let nodes: Nodes;
let weir: WeirClient;

beforeAll(async () => {
  [folder, postgres, redis] = await Promise.all([tempFolder(), startPostgres(), startRedis()]);
  [source, target] = [await postgres.createDatabase(), await postgres.createDatabase()];
  await mkdir(folder.at('files'));
  await fillTable(source, 'few', 10);
  nodes = new Nodes(folder);
  const started = await nodes.serveManager({ WEIR_DATABASE_URL: postgres.url, WEIR_REDIS_URL: redis.url });
  weir = started.weir;
  const worker = ['worker', '--allow-path', folder.at('files')];
  await nodes.serve('one', [...worker, '--slots', '1', '--tag', 'small'], started.service);
  await nodes.serve('two', [...worker, '--slots', '2'], started.service);
});

afterAll(async () => {
  await nodes[Symbol.asyncDispose]();
  await Promise.all([postgres, redis, folder].map((resource) => resource[Symbol.asyncDispose]()));
});

const get = async (path: string) => (await weir.api('GET', path)).body;
const copying = (name: string, table = name, sink: object = {}, read: object = {}) => ({
  name,
  sources: [{ type: 'postgres', url: source.url, table, ...read }],
  sinks: [{ type: 'postgres', url: target.url, table: name, ...sink }],
});

async function submit(job: object | string): Promise<string> {
  const { status, body, text } = await weir.api('POST', '/runs', { job });
  if (status !== 201) throw new Error(text);
  return body.id;
}

const reach = (id: string, what: string, holds: (run: any) => boolean) =>
  until(`the run ${what}`, async () => {
    const run = await get(`/runs/${id}`);
    return holds(run) && run;
  });
const ended = (id: string) => reach(id, 'has ended', ({ state }) => state !== 'queued' && state !== 'running');
const runningSplits = async (id: string) =>
  (await get(`/runs/${id}/splits`)).items.filter(({ state }) => state === 'running');
const logOf = async (id: string) => (await get(`/runs/${id}/logs`)).items.map(({ message }) => message).join('\n');

async function moreRowsIn(table: string) {
  const before = await countOf(target, table);
  await until(`more rows are in ${table}`, async () => (await countOf(target, table)) > before);
}

test('the examples run on workers, and leave a history with logs, samples and usage', async () => {
  await writeOrders(folder.at('files', 'orders.csv'), 5000, { header: true });
  const env = {
    CSV: folder.at('files', 'orders.csv'),
    WAREHOUSE_URL: source.url,
    FROM_URL: source.url,
    TO_URL: target.url,
  };
  const loaded = await weir.cli(['submit', 'examples/csv-to-postgres.yaml', '--wait'], { env });
  expect(loaded).toMatchObject({ code: 0, stdout: expect.stringContaining('succeeded: read 5,000, written 5,000') });
  const mirrored = JSON.parse(
    (await weir.cli(['submit', 'examples/postgres-to-postgres.yaml', '--wait', '--json'], { env })).stdout,
  );
  expect(mirrored).toMatchObject({ state: 'succeeded', read: 5000, written: 5000, progress: { share: 1 } });
  expect(Object.values<number>(mirrored.usage).filter((figure) => !(figure > 0))).toEqual([]);
  expect(await contentOf(target, 'orders')).toEqual({ ...(await contentOf(source, 'orders')), count: '5000' });

  expect(JSON.parse((await weir.cli(['runs', '--json'])).stdout).map(({ job }) => job)).toEqual([
    'mirror-orders',
    'load-orders',
  ]);
  expect((await weir.cli(['logs', mirrored.id.slice(0, 8)])).stdout).toContain('The run has succeeded: read 5000');
  const saved = (await weir.cli(['get', 'job', 'load-orders'])).stdout;
  expect(saved).toContain(':********@');
  expect((await weir.cli(['apply', '-f', '-'], { input: saved })).stdout).toBe('job load-orders unchanged\n');
  expect(
    JSON.stringify(
      await postgres.query(
        'SELECT (SELECT json_agg(runs) FROM runs) AS runs, (SELECT json_agg(work) FROM work) AS work',
      ),
    ),
  ).not.toContain(postgres.password);
});

test('a worker is killed twice in one run, and the target equals the source as it was at the start', async () => {
  await fillTable(source, 'killed', 24_000);
  const snapshot = await contentOf(source, 'killed');
  await using gate = await gatedTable(target, 'killed', 24_000);
  const id = await submit({
    ...copying('killed', 'killed', {}, { splits: 6 }),
    parallelism: 3,
    rate_limit: { rows: 2000 },
  });

  await until('both workers have splits', async () => (await runningSplits(id)).length === 3);
  expect((await runningSplits(id)).map(({ worker }) => worker).sort()).toEqual(['one', 'two', 'two']);
  await source.query("UPDATE killed SET note = 'later'; DELETE FROM killed WHERE id % 7 = 0");
  const conductor = async () =>
    (
      await postgres.query(
        "SELECT name FROM work JOIN nodes ON nodes.id = holder WHERE run_id = $1 AND kind = 'conduct'",
        [id],
      )
    )[0]!.name!;

  // The first stays away, so that its work has to go to the other. The second comes back.
  await moreRowsIn('killed');
  const first = await conductor();
  await nodes.get(first).stop('SIGKILL');
  const second = await until(
    'the other worker conducts the run',
    async () => (await conductor()) !== first && conductor(),
  );
  await until('it has taken over', async () => (await logOf(id)).includes('takes the run over'));
  await nodes.get(second).stop('SIGKILL');
  await Promise.all([nodes.serve(first), nodes.serve(second)]);
  await gate.open();

  expect(await ended(id)).toMatchObject({ state: 'succeeded', read: 24_000, written: 24_000 });
  expect(await contentOf(target, 'killed')).toEqual(snapshot);
  expect(await logOf(id)).toContain('goes on here, from its checkpoint');
  expect((await get(`/runs/${id}/samples`)).items.length).toBeGreaterThan(0);
});

test('workers that freeze past their leases add nothing when they wake, to a table or to files', async () => {
  await fillTable(source, 'frozen', 3000);
  const job = copying('frozen');
  const files = { type: 'file', path: folder.at('files', 'frozen'), format: 'json' };
  await using gate = await gatedTable(target, 'frozen', 3000);
  const id = await submit({ ...job, sinks: [...job.sinks, files], parallelism: 2, rate_limit: { rows: 1000 } });
  await moreRowsIn('frozen');
  const [{ worker }] = await until(
    'a split runs',
    async () => (await runningSplits(id)).length > 0 && runningSplits(id),
  );

  nodes.get(worker).child.kill('SIGSTOP');
  await gate.open();
  const run = await ended(id).finally(() => nodes.get(worker).child.kill('SIGCONT'));
  // A worker ends only once all of its threads have.
  await nodes.get(worker).stop();
  await nodes.serve(worker);

  expect([run, await get(`/runs/${id}`)]).toMatchObject(Array(2).fill({ state: 'succeeded', written: 6000 }));
  expect(await contentOf(target, 'frozen')).toEqual(await contentOf(source, 'frozen'));
  const texts = await Promise.all((await readdir(files.path)).map((name) => readFile(`${files.path}/${name}`, 'utf8')));
  expect(texts.join('').trim().split('\n')).toHaveLength(3000);
});

test('a run that is under way needs neither the manager nor Redis, and offers that vanish are made again', async () => {
  await fillTable(source, 'alone', 4000);
  await using gate = await gatedTable(target, 'alone', 1);
  const id = await submit({ ...copying('alone', 'alone', {}, { splits: 4 }), parallelism: 1 });
  await gate.reached();
  await Promise.all([nodes.get('manager').stop('SIGKILL'), redis.stop('SIGKILL')]);
  await gate.open();
  await until(
    'the run has succeeded',
    async () => (await postgres.query('SELECT state FROM runs WHERE id = $1', [id]))[0]!.state === 'succeeded',
  );
  await redis.start();
  await nodes.serve('manager');
  expect(await countOf(target, 'alone')).toBe(4000);

  await nodes.get('one').stop('SIGKILL');
  const waiting = await submit({ ...copying('offered', 'few'), worker_tags: ['small'] });
  await nodes.serve('one');
  await redis.client.del(await redis.client.keys(`${JOB_PREFIX}:worker-*`));
  expect((await ended(waiting)).state).toBe('succeeded');
});

/** Makes the manager's database fail the first change to a row of work that meets a condition, as in a failover. */
async function failOnce(name: string, condition: string) {
  await postgres.query(
    `CREATE SEQUENCE ${name};
     CREATE FUNCTION ${name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
       IF nextval('${name}') = 1 THEN RAISE 'The database is shutting down.' USING ERRCODE = '57P01'; END IF;
       RETURN NEW;
     END $$;
     CREATE TRIGGER ${name} BEFORE UPDATE ON work FOR EACH ROW WHEN (${condition}) EXECUTE FUNCTION ${name}()`,
  );
  return {
    hasFailed: async () => (await postgres.query(`SELECT FROM ${name} WHERE is_called`)).length > 0,
    [Symbol.asyncDispose]: async () => void (await postgres.query(`DROP FUNCTION ${name} CASCADE`)),
  };
}

test('an offer whose BullMQ job has failed is made again under the same id, and runs', async () => {
  await using fault = await failOnce('taking', 'NEW.attempts > OLD.attempts');
  const run = await ended(await submit({ ...copying('retaken', 'few'), worker_tags: ['small'] }));
  expect([await fault.hasFailed(), run.state, await countOf(target, 'retaken')]).toEqual([true, 'succeeded', 10]);
});

test("a fault of the manager's database is not the run's, and uses up none of its retries", async () => {
  await using fault = await failOnce('touching', 'NEW.touched AND NOT OLD.touched');
  const run = await ended(await submit({ ...copying('spared', 'few'), retry: { retries: 0 } }));
  expect([await fault.hasFailed(), run.state, await countOf(target, 'spared')]).toEqual([true, 'succeeded', 10]);
});

test('a worker renews its leases while the row of their run is locked, as it is by a worker that freezes', async () => {
  await using gate = await gatedTable(target, 'renewed', 1);
  const id = await submit(copying('renewed', 'few'));
  await gate.reached();
  const frozen = await new pg.Client(postgres.url).connect();
  try {
    await frozen.query(`BEGIN; SELECT FROM runs WHERE id = '${id}' FOR NO KEY UPDATE`);
    const expiries = new Set<unknown>();
    const sql = "SELECT expires_at::text FROM work WHERE run_id = $1 AND kind = 'conduct'";
    await until(
      'it has renewed twice',
      async () => expiries.add((await postgres.query(sql, [id]))[0]!.expires_at).size > 2,
    );
  } finally {
    await frozen.end();
  }
  await gate.open();
  expect((await ended(id)).state).toBe('succeeded');
});

test('a run waits for a worker with its tags, says so, and only such a worker runs it', async () => {
  const stuck = await weir.cli(['submit', '-'], {
    input: toYaml({ kind: 'job', ...copying('tagged', 'few'), worker_tags: ['gpu'] }),
  });
  expect(stuck.stderr).toContain('None is online: start one with "weir serve worker --tag gpu".');
  expect(await weir.cli(['submit', '--job', 'tagged'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('has a run that is queued'),
  });
  expect((await weir.cli(['cancel', 'tagged'])).stdout).toContain('tagged cancelled');

  const id = await submit({ ...copying('tagged', 'few', {}, { splits: 3 }), worker_tags: ['small'] });
  await ended(id);
  expect(new Set((await get(`/runs/${id}/logs`)).items.map(({ node }) => node))).toEqual(new Set(['one']));
  expect(new Set((await get(`/runs/${id}/splits`)).items.map(({ worker }) => worker))).toEqual(new Set(['one']));
});

describe('ending a run early', () => {
  const slowly = { rate_limit: { rows: 200 } };
  beforeAll(() => fillTable(source, 'many', 50_000));

  test('stop keeps its checkpoints, and resume goes on with the settings that the job has then', async () => {
    const id = await submit({ ...copying('paused', 'many'), ...slowly });
    const following = weir.cli(['logs', '-f', id]);
    await reach(id, 'has written rows', ({ written }) => written > 0);
    const stopped = JSON.parse((await weir.cli(['stop', id, '--json'])).stdout);
    expect(stopped).toMatchObject({
      state: 'stopped',
      resumable: true,
      partial: true,
      written: await countOf(target, 'paused'),
    });
    expect((await following).stdout).toMatch(/The run is started\.[^]*The run has stopped/);

    await weir.apply({ kind: 'job', ...copying('paused', 'many') });
    expect((await weir.cli(['resume', id.slice(0, 8)])).code).toBe(0);
    expect(await ended(id)).toMatchObject({ state: 'succeeded', written: 50_000 });
    expect(await contentOf(target, 'paused')).toEqual(await contentOf(source, 'many'));
    expect((await weir.api('POST', `/runs/${id}/resume`)).body.code).toBe('not_resumable');
  });

  test.each(['running', 'stopped'])(
    'cancel of a %s replace leaves the old rows, and no table of its own',
    async (state) => {
      const database = await postgres.createDatabase();
      await fillTable(database, 'kept', 5);
      const id = await submit({ ...copying('kept', 'many', { url: database.url, mode: 'replace' }), ...slowly });
      await reach(id, 'has written rows', ({ written }) => written > 0);
      if (state === 'stopped') await weir.cli(['stop', id]);
      await weir.cli(['cancel', id]);
      expect(await reach(id, 'is tidied up', ({ ending }) => ending === undefined)).toMatchObject({
        state: 'cancelled',
        resumable: false,
      });
      expect(await countOf(database, 'kept')).toBe(5);
      const tables = await database.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1");
      expect(tables.map(({ tablename }) => tablename)).toEqual(['_weir_checkpoints', 'kept']);
    },
  );

  test('a timeout fails it, and running the job again goes on with it rather than write its rows twice', async () => {
    const id = await submit({ ...copying('late', 'many'), ...slowly });
    await reach(id, 'has written rows', ({ written }) => written > 0);
    await weir.cli(['stop', id]);
    expect(await submit({ ...copying('late', 'many'), ...slowly, timeout: '1s' })).toBe(id);
    expect(await ended(id)).toMatchObject({ state: 'failed', error: { code: 'timeout' }, partial: true });
    expect(await submit(copying('late', 'many'))).toBe(id);
    expect((await ended(id)).state).toBe('succeeded');
    expect(await countOf(target, 'late')).toBe(50_000);
  });

  test('a run whose only worker is gone can be stopped, and resumed when it is back', async () => {
    const id = await submit({ ...copying('orphan', 'many'), ...slowly, worker_tags: ['small'] });
    await reach(id, 'has written rows', ({ written }) => written > 0);
    await nodes.get('one').stop();
    expect((await weir.api('POST', `/runs/${id}/stop`)).body).toMatchObject({ state: 'stopped', partial: true });
    await nodes.serve('one');
    expect(await submit(copying('orphan', 'many'))).toBe(id);
    expect((await ended(id)).state).toBe('succeeded');
    expect(await countOf(target, 'orphan')).toBe(50_000);
  });

  test('a replace that is stopped while its worker is frozen has shown nothing, and its splits are fenced off', async () => {
    const id = await submit({ ...copying('unseen', 'many', { mode: 'replace' }), ...slowly, worker_tags: ['small'] });
    await reach(id, 'has written rows', ({ written }) => written > 0);
    nodes.get('one').child.kill('SIGSTOP');
    try {
      await postgres.query('UPDATE work SET expires_at = now() WHERE run_id = $1', [id]);
      expect((await weir.cli(['stop', id])).stdout).toContain('Nothing was published, so the target is as it was.');
      expect(await postgres.query('SELECT FROM work WHERE run_id = $1 AND plan_key IS NOT NULL', [id])).toEqual([]);
    } finally {
      nodes.get('one').child.kill('SIGCONT');
    }
  });

  test('deleting its job cancels it, and takes its history away', async () => {
    const id = await submit({ ...copying('doomed', 'many'), ...slowly });
    await reach(id, 'has written rows', ({ written }) => written > 0);
    await weir.cli(['delete', 'job', 'doomed']);
    await expect.poll(async () => (await weir.api('GET', `/runs/${id}`)).status).toBe(404);
  });
});

test('a failed run is retried by its rule, can be run again, and calls its hooks until they take the call', async () => {
  let down = true;
  await using receiver = await startReceiver(() => (down ? 404 : 204));
  const job = {
    ...copying('hooked', 'absent'),
    retry: { rules: [{ message: 'absent', retries: 2, delay: '1ms' }] },
    hooks: [
      { type: 'webhook', url: receiver.url },
      { type: 'postgres', url: target.url, table: 'events', on: 'success' },
    ],
  };
  const failed = await weir.cli(['submit', '-', '--wait'], { input: toYaml({ kind: 'job', ...job }) });
  expect(failed).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Retry 1 [^]*Retry 2 [^]*weir: Job "hooked", source "postgres"/),
  });
  const [{ id }] = (await get('/runs?job=hooked')).items;
  await reach(id, 'has tried its hook', ({ hooks }) => hooks[0].error !== undefined);
  down = false;
  await reach(id, 'has called its hook', ({ hooks }) => hooks[0].state === 'delivered');

  await fillTable(source, 'absent', 3);
  const again = await submit('hooked');
  await reach(
    again,
    'has called both hooks',
    ({ hooks }) => hooks.filter(({ state }) => state === 'delivered').length === 2,
  );
  expect(receiver.accepted.map(({ body }) => JSON.parse(body))).toMatchObject([
    { event: 'failure', run: id, error: expect.stringContaining('absent') },
    { event: 'success', run: again, written: 3 },
  ]);
  expect(await target.query('SELECT run, written FROM events')).toEqual([{ run: again, written: '3' }]);
});

test('a schedule starts runs that never overlap, carries a cursor, keeps a short history, and can be suspended', async () => {
  await fillTable(source, 'timed', 2);
  await using gate = await gatedTable(target, 'timed', 1);
  const schedule = { cron: '* * * * * *', time_zone: 'Asia/Kolkata' };
  await weir.apply({
    kind: 'job',
    ...copying('timed', 'timed', {}, { incremental: { column: 'id' } }),
    schedule,
    history: { runs: 2 },
  });
  const runs = async () => (await get('/runs?job=timed')).items;
  const [first] = await until('a run starts', async () => (await runs()).length > 0 && runs());
  await until('a run is left out', async () =>
    (await logOf(first.id)).includes('is left out, since this one has not ended'),
  );
  expect(await runs()).toMatchObject([{ trigger: 'schedule' }]);

  await gate.open();
  await source.query('INSERT INTO timed (id) VALUES (3)');
  await until('the first run is swept away', async () => (await weir.api('GET', `/runs/${first.id}`)).status === 404);
  expect((await weir.cli(['suspend', '--job', 'timed'])).stdout).toBe('job timed is suspended\n');
  await until(
    'two ended runs are left',
    async () => (await runs()).map(({ state }) => state).join() === 'succeeded,succeeded',
  );
  expect(await contentOf(target, 'timed')).toEqual(await contentOf(source, 'timed'));
});

test('an unbounded run takes new files as they come, and keeps the rows that it rejects', async () => {
  await mkdir(folder.at('files', 'inbox'));
  await target.query('CREATE TABLE inbox (n int)');
  const id = await submit({
    name: 'inbox',
    sources: [{ type: 'file', path: folder.at('files', 'inbox', '*.csv'), watch: '100ms' }],
    sinks: [{ type: 'postgres', url: target.url, table: 'inbox' }],
    bad_rows: { count: 5 },
  });
  for (const n of [1, 2]) {
    await writeFile(folder.at('files', 'inbox', `${n}.csv`), `n\n${n}\nbad ${n}\n`);
    await reach(id, `has file ${n}`, ({ written }) => written === n);
  }
  await weir.cli(['stop', id]);
  expect(await get(`/runs/${id}`)).toMatchObject({ state: 'stopped', read: 4, written: 2, rejected: 2 });
  expect((await weir.cli(['get', 'rejects', 'inbox'])).stdout).toMatch(
    /1\.csv, line 3 +bad 1[^]*2\.csv, line 3 +bad 2/,
  );
});

test('a worker uses only the folders that it is allowed', async () => {
  await writeFile(folder.at('private.csv'), 'a\n1\n');
  const job = copying('nosy', 'few');
  const reading = await ended(await submit({ ...job, sources: [{ type: 'file', path: folder.at('private.csv') }] }));
  const writing = await ended(await submit({ ...job, sinks: [{ type: 'file', path: folder.at('out.csv') }] }));
  expect([reading.error.code, writing.error.code]).toEqual(['path_not_allowed', 'path_not_allowed']);
});

test('a job is a resource like any other', async () => {
  await weir.apply(
    { kind: 'group', name: 'owners' },
    { kind: 'datasource', name: 'there', type: 'postgres', url: target.url },
  );
  const job = {
    ...copying('owned', 'few'),
    group: 'owners',
    timeout: '5m',
    sinks: [{ type: 'postgres', datasource: 'there', table: 'owned' }],
  };
  const created = await weir.api('POST', '/jobs', job);
  expect(created).toMatchObject({ status: 201, body: { timeout: '5m', version: 1, state: 'active' } });
  expect((await weir.api('PUT', '/jobs/owned', { ...created.body, timeout: '6m' })).body).toMatchObject({
    timeout: '6m',
    version: 2,
  });
  expect((await weir.api('PUT', '/jobs/owned', created.body)).body.code).toBe('stale_version');
  expect((await weir.api('POST', '/runs', { job: { ...job, timeout: 'soon' } })).body.errors).toMatchObject([
    { path: ['job', 'timeout'] },
  ]);
  expect((await ended((await weir.api('POST', '/jobs/owned/runs')).body.id)).written).toBe(10);

  expect((await weir.api('DELETE', '/datasources/there')).body.detail).toContain('is used by jobs, such as owned');
  expect((await weir.api('DELETE', '/groups/owners')).body.detail).toContain('still has jobs');
  await weir.api('DELETE', '/groups/owners?cascade=true');
  expect((await weir.api('GET', '/jobs/owned')).status).toBe(404);
});
