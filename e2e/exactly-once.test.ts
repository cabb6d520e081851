import { appendFile, rename } from 'node:fs/promises';
import { pause } from '@weir/core';
import { type TestDatabase, until } from '@weir/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { publishedLines } from './support/files.js';
import { LocalWeir } from './support/up.js';

let weir: LocalWeir;
let warehouse: TestDatabase;

beforeAll(async () => {
  weir = await LocalWeir.start();
  warehouse = await weir.warehouse();
});
afterAll(() => weir[Symbol.asyncDispose]());

const order = (id: number) =>
  `${id},"O""Neil, 李",u${id}@example.com,${id % 1000}.50,${id % 7},paid,true,2026-02-28,2026-02-28 23:59:59.123456,\n`;

/** Calls `step` again and again in the background, until it is told to finish. */
function keepDoing(step: () => Promise<unknown>) {
  let finishing = false;
  const done = (async () => {
    while (!finishing) await step();
  })();
  return async () => {
    finishing = true;
    await done;
  };
}

/** Kills each process in turn, each time just after seeing that rows are arriving. */
async function killMidFlow(roles: string[], table: string) {
  const count = async () => Number((await warehouse.query(`SELECT count(*) FROM ${table}`))[0]!.count);
  for (const role of roles) {
    const before = await until(`${table} can be read`, count);
    await until(`rows flow before ${role} is killed`, async () => (await count()) > before);
    await weir.killAndAwaitRestart(role);
  }
}

test('the example stream delivers each line once through kill -9 of the agent, the dataproxy and sort', async () => {
  const env = { LOG_DIR: weir.logs, WAREHOUSE_URL: warehouse.url };
  expect(await weir.cli(['apply', '-f', 'examples/orders-stream.yaml'], { env })).toMatchObject({ code: 0 });

  let [written, rotations] = [0, 0];
  const finishWriting = keepDoing(async () => {
    // Each write ends in the middle of a line, as a buffered logger's does.
    const text = Array.from({ length: 400 }, () => order(++written)).join('');
    await appendFile(`${weir.logs}/orders.log`, text.slice(0, -20));
    await pause(10);
    await appendFile(`${weir.logs}/orders.log`, text.slice(-20));
    if (written % 40_000 === 0) await rename(`${weir.logs}/orders.log`, `${weir.logs}/orders.log.${++rotations}`);
  });
  await killMidFlow(['agent', 'dataproxy', 'sort', 'sort', 'dataproxy', 'agent'], 'orders');
  await finishWriting();

  await weir.balanced('shop/orders', written);
  const total = String(written);
  expect(await warehouse.query('SELECT count(*), count(DISTINCT id) AS ids, min(id), max(id) FROM orders')).toEqual([
    { count: total, ids: total, min: '1', max: total },
  ]);
  expect(await warehouse.query('SELECT * FROM orders WHERE id = 8')).toEqual([
    {
      id: '8',
      customer: 'O"Neil, 李',
      email: 'u8@example.com',
      amount: '8.50',
      qty: '1',
      status: 'paid',
      paid: 't',
      ordered_on: '2026-02-28',
      updated_at: '2026-02-28 23:59:59.123456',
      note: null,
    },
  ]);
  expect(JSON.parse((await weir.cli(['audit', 'shop/orders', '--json'])).stdout)).toMatchObject({
    verdict: 'balanced',
    received: written,
    sinks: [{ name: 'postgres', verdict: 'balanced', delivered: written, filtered: 0, rejected: 0 }],
  });
  // Whatever a hop counts beyond the lines themselves is named as resent.
  await expect
    .poll(async () => (await weir.audit('shop/orders')).hops.map(({ id, count, resent }) => [id, count - resent]))
    .toEqual([3, 4, 5, 6, 7, 8].map((id) => [id, written]));
});

test('pushes that are retried with their keys reach a table and a folder once, whichever process dies', async () => {
  const folder = weir.folder.at('archive');
  const stream = await weir.applyStream('pushed', {
    schema: { columns: [{ name: 'n', type: 'int' }] },
    sinks: [
      { type: 'postgres', url: warehouse.url, table: 'pushed' },
      { type: 'file', path: folder, format: 'lines', roll_interval: '100ms' },
    ],
  });

  let sent = 0;
  const senders = Array.from({ length: 4 }, () =>
    keepDoing(async () => {
      const body = `${++sent}\n${++sent}\n`;
      const headers = { 'idempotency-key': String(sent) };
      await until('a push is accepted', async () => (await weir.push(stream, body, { headers })).status === 200);
      await pause(5);
    }),
  );
  await killMidFlow(['dataproxy', 'sort', 'redis', 'postgres', 'audit', 'manager', 'dataproxy'], 'pushed');
  await Promise.all(senders.map((finish) => finish()));

  const audit = await weir.balanced(stream, sent);
  expect(audit.sinks).toMatchObject([{ delivered: sent }, { delivered: sent }]);
  const expected = Array.from({ length: sent }, (_, i) => i + 1);
  expect((await warehouse.query('SELECT n FROM pushed ORDER BY n')).map(({ n }) => Number(n))).toEqual(expected);
  expect((await publishedLines(folder)).map(Number).sort((a, b) => a - b)).toEqual(expected);
});
