import { defineSink, type Guarantee, secret, type Value } from '@weir/core';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { sinkScenarios } from '../src/conformance/index.js';

interface Flaws {
  guarantee?: Guarantee;
  options?: z.ZodRawShape;
  bend?: (value: Value) => Value;
  dropsUnfitRows?: boolean;
  /** Holds rows back until it is closed, although `write` has said that the target has them. */
  buffers?: boolean;
}

/** The scenarios that a sink into memory fails. With no flaws it is a correct one. */
async function failuresOf({ guarantee = 'at-least-once', bend = (value) => value, ...flaws }: Flaws) {
  const tables: Map<unknown, Value[]>[] = [];
  const definition = defineSink({
    name: 'memory',
    summary: 'Keeps rows in a map.',
    guarantee,
    appliesChanges: () => guarantee === 'idempotent',
    options: z.strictObject({ table: z.int().describe('Which map.'), ...flaws.options }),
    open({ table }, { schema, reject }) {
      const stored = tables[table]!;
      const rows = flaws.buffers === true ? new Map<unknown, Value[]>() : stored;
      return {
        write(batch) {
          for (let i = 0; i < batch.length; i++) {
            const row = batch.row(i).map(bend);
            const key = schema.primaryKey === undefined ? Symbol() : row[0];
            if (batch.kind(i) === 'delete') rows.delete(key);
            else if (row[0] !== 'unfit') rows.set(key, row);
            else if (flaws.dropsUnfitRows !== true) reject(batch, i, { code: 'unfit_value', reason: 'It is unfit.' });
          }
          return Promise.resolve();
        },
        close() {
          for (const [key, row] of rows) stored.set(key, row);
          return Promise.resolve();
        },
      };
    },
  });
  const target = () => {
    const table = tables.push(new Map()) - 1;
    const rows = () => Promise.resolve([...tables[table]!.values()]);
    return Promise.resolve({ options: { table }, rows, [Symbol.asyncDispose]: () => Promise.resolve() });
  };

  const failures = [];
  for (const { name, run } of sinkScenarios({
    definition,
    target,
    appliesChanges: guarantee === 'idempotent',
    unfit: { text: 'unfit' },
  })) {
    try {
      await run();
    } catch {
      failures.push(name);
    }
  }
  return failures;
}

test.each(['at-least-once', 'idempotent'] as const)('passes a correct %s sink', async (guarantee) => {
  expect(await failuresOf({ guarantee })).toEqual([]);
});

test('fails a sink that claims exactly-once and writes outside its commit', async () => {
  expect(await failuresOf({ guarantee: 'exactly-once' })).toEqual([
    'loses and doubles nothing in a crash at any step',
    'shows no row before its commit',
    'fences off a writer of an older epoch',
  ]);
});

test('fails a sink whose private buffer a checkpoint overtakes', async () => {
  expect(await failuresOf({ buffers: true })).toEqual(['loses nothing in a crash at any step']);
});

test('fails a sink that rounds large integers and trims text', async () => {
  const bend = (value: Value) =>
    typeof value === 'bigint' ? BigInt(Number(value)) : typeof value === 'string' ? value.trim() : value;
  expect(await failuresOf({ bend })).toEqual([
    'keeps NULL and the extremes of bigint',
    'keeps hostile text as text, also inside nested values',
  ]);
});

test('fails a sink that drops a row without rejecting it', async () => {
  expect(await failuresOf({ dropsUnfitRows: true })).toEqual([
    'rejects a row that it cannot hold, and delivers its neighbours',
  ]);
});

test('fails a sink with a bare password option', async () => {
  expect(await failuresOf({ options: { password: z.string().optional() } })).toEqual([
    'describes itself and every option',
    'marks its secrets',
  ]);
});

test('fails a sink that has a secret, if its harness gives no wrong one to try', async () => {
  expect(await failuresOf({ options: { password: secret().optional().describe('For the login.') } })).toEqual([
    'names the option that has bad credentials, and not the secret',
  ]);
});
