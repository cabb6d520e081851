import { ConnectorError, FencedError, type WeirError } from '@weir/core';
import { runPipeline } from '@weir/engine';
import { expect, test } from 'vitest';
import { batchOf, listSource, memorySink, pipelineOf, textsOf } from './support.js';

const wrongColumn = new ConnectorError({
  code: 'no_column',
  option: 'table',
  problem: 'The table has no column "qty".',
  fix: 'Add it.',
});

/** A pipeline whose nth flush fails with the nth error, if there is one. */
function failing(errors: (Error | undefined)[], batches = [batchOf(['1'])]) {
  const flush = () => {
    const error = errors.shift();
    return error === undefined ? Promise.resolve() : Promise.reject(error);
  };
  const sink = memorySink({ flush, commitPolicy: { maxBytes: 1, lingerMs: 0 } });
  const source = listSource({ a: batches });
  const troubles: (string | undefined)[] = [];
  const onTrouble = (error: WeirError | undefined) => troubles.push(error?.code);
  return { sink, source, troubles, pipeline: pipelineOf({ sources: [source], sink, onTrouble }) };
}

test('a retryable failure reopens the sink, and is told once, as is the recovery', async () => {
  const { pipeline, sink, troubles } = failing([new Error('reset'), new Error('reset')]);
  await runPipeline(pipeline, { retries: 2 });
  expect(sink.committed.flatMap(textsOf)).toEqual(['1']);
  expect([sink.opened, sink.closed]).toEqual([3, 3]);
  expect(troubles).toEqual(['unexpected', undefined]);
});

test('one failure more than the retries fails the run', async () => {
  const { pipeline, source } = failing([new Error('reset'), new Error('reset'), new Error('still reset')]);
  await expect(runPipeline(pipeline, { retries: 2 })).rejects.toThrow('sink "memory": still reset.');
  expect(source.acknowledged).toEqual({});
});

test('only failures in a row count against the retries', async () => {
  const reset = new Error('reset');
  const batches = [0, 1, 2].map((n) => batchOf([`${n}`], 'origin', n));
  const { pipeline } = failing([reset, undefined, reset, undefined, reset], batches);
  expect(await runPipeline(pipeline, { retries: 1 })).toMatchObject({ delivered: 3 });
});

test('a permanent failure is not retried, and names pipeline, step, option, cause and fix', async () => {
  const { pipeline, sink } = failing([wrongColumn]);
  await expect(runPipeline(pipeline)).rejects.toMatchObject({
    code: 'no_column',
    option: 'table',
    message: 'Stream "shop/orders", sink "memory", option "table": The table has no column "qty". Add it. [no_column]',
  });
  expect(sink.opened).toBe(1);
});

test('retrying forever waits out a permanent failure', async () => {
  const { pipeline, troubles } = failing([wrongColumn, wrongColumn]);
  expect(await runPipeline(pipeline, { retries: 'forever' })).toMatchObject({ delivered: 1 });
  expect(troubles).toEqual(['no_column', undefined]);
});

test('a writer that is fenced off gives up, even when retrying forever', async () => {
  const { pipeline, sink } = failing([new FencedError(1, 2)]);
  await expect(runPipeline(pipeline, { retries: 'forever' })).rejects.toMatchObject({ code: 'fenced' });
  expect(sink.opened).toBe(1);
});

test('stopping between two attempts starts no other', async () => {
  const stop = new AbortController();
  const { pipeline, sink } = failing([wrongColumn]);
  await runPipeline({ ...pipeline, onTrouble: () => stop.abort() }, { retries: 'forever', signal: stop.signal });
  expect(sink.opened).toBe(1);
});

test('a failing source is named without its password, after what it had given is committed', async () => {
  const sink = memorySink();
  const reader = {
    splits: () => [{ id: 'a' }],
    *read() {
      yield { batch: batchOf(['1']), cursor: 1 };
      throw new Error('cannot reach db://app:hunter2@db/shop');
    },
  };
  const run = runPipeline(pipelineOf({ sources: [{ name: 'db', open: () => reader }], sink }), { retries: 0 });
  await expect(run).rejects.toThrow('Stream "shop/orders", source "db": cannot reach db://app:********@db/shop.');
  expect(sink.committed.flatMap(textsOf)).toEqual(['1']);
});

test('a checkpoint from a newer version is refused before anything is read', async () => {
  const { pipeline, sink, source } = failing([]);
  await sink.store.commit(new Map([['format', 2]]));
  await expect(runPipeline(pipeline)).rejects.toMatchObject({ code: 'newer_format' });
  expect(source.handedOut).toBe(0);
});
