import type { RecordBatch } from '@weir/core';
import { type RejectedRecord, runPipeline } from '@weir/engine';
import { expect, test } from 'vitest';
import { batchOf, listSource, memorySink, pipelineOf, textsOf } from './support.js';

const DAY_MS = 86_400_000;
const day = (n: number) => Date.UTC(2020, 0, n);

/** A sink that remembers ranges for a week. Each `send` is a run of its own, so all is read back from the checkpoint. */
function deduplicating() {
  const [sink, source] = [memorySink(), listSource<RecordBatch>({ a: [] })];
  const rejected: RejectedRecord[] = [];
  const keepRejected = (records: readonly RejectedRecord[]) => Promise.resolve(void rejected.push(...records));
  return {
    rejected,
    texts: () => sink.committed.flatMap(textsOf),
    origins: async () =>
      Object.fromEntries([...(await sink.store.load())].filter(([key]) => key.startsWith('origin/'))),
    send: (...batches: RecordBatch[]) => {
      for (const batch of batches) source.add('a', batch);
      return runPipeline(pipelineOf({ sources: [source], sink, keepRejected, dedupeWindowMs: 7 * DAY_MS }));
    },
  };
}

test('ranges that come out of order are all taken, overlaps are trimmed by record, and the ranges merge', async () => {
  const { send, texts, origins } = deduplicating();
  const whole = batchOf(['a', 'b', 'c', 'd', 'e', 'f'], 'file', 0, day(1));
  await send(whole.within(4, 5), whole.within(1, 2));
  expect(await send(whole, whole)).toMatchObject({ delivered: 4 });
  expect(texts()).toEqual(['e', 'b', 'a', 'c', 'd', 'f']);
  expect(await origins()).toEqual({ 'origin/file': { ranges: [[0, 6]], logTime: day(1) } });
});

test('an origin that is silent for the window is forgotten, and its replay is kept as rejected', async () => {
  const { send, texts, origins, rejected } = deduplicating();
  const old = batchOf(['old'], 'old', 0, day(1));
  await send(old, batchOf(['recent'], 'recent', 0, day(5)));
  await send(batchOf(['new'], 'new', 0, day(9)));
  expect(Object.keys(await origins())).toEqual(['origin/recent', 'origin/new']);

  expect(await send(old, batchOf(['again'], 'old', 1, day(9)))).toMatchObject({ delivered: 1, rejected: 1 });
  expect(texts()).toEqual(['old', 'recent', 'new', 'again']);
  expect(rejected).toMatchObject([{ code: 'too_old', origin: 'old', position: 0, record: Buffer.from('old') }]);
});

test('an origin that goes on is remembered from its start', async () => {
  const { send, texts, rejected } = deduplicating();
  const first = batchOf(['first'], 'file', 0, day(1));
  await send(first, batchOf(['later'], 'file', 1, day(30)));
  await send(first);
  expect([texts(), rejected]).toEqual([['first', 'later'], []]);
});

test('a sender whose clock is years ahead does not make the others expire', async () => {
  const { send, texts, rejected } = deduplicating();
  const now = batchOf(['now'], 'honest');
  await send(now, batchOf(['future'], 'ahead', 0, Date.now() + 1000 * DAY_MS));
  await send(now);
  expect([texts(), rejected]).toEqual([['now', 'future'], []]);
});
