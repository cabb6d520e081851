import { ALL_PARTS, ConnectorError, nextScheduled } from '@weir/core';
import { until } from '@weir/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { byId, EACH, logToTable, numbered } from './support.js';

const failing = (at: RegExp, details: { retryable?: boolean; code?: string } = {}, times = Infinity) => {
  let left = times;
  return (step: string) => {
    if (at.test(step) && left-- > 0)
      throw new ConnectorError({ code: 'broken', problem: 'It is Out Of Order.', ...details });
  };
};

test.each(['append', 'replace', 'upsert'])(
  '%s gives each row once through any series of crashes and stops',
  async (mode) => {
    const call = fc.constantFrom('plan', 'begin', 'write', 'flush', 'commit', 'publish all', 'release');
    const mishap = fc.tuple(
      fc.constantFrom('crashAt', 'stopAt'),
      fc.constantFrom('before', 'after'),
      call,
      fc.integer({ min: 1, max: 3 }),
    );
    const property = fc.asyncProperty(fc.array(mishap, { maxLength: 4 }), async (mishaps) => {
      await using test = logToTable();
      test.log.rows = numbered(9);
      const job = test.job({ splits: 3 }, { mode }, { parallelism: 2 });
      let result;
      for (const [kind, when, name, count] of mishaps) {
        result = await test.rig.run(job, { ...EACH, [kind]: `${when} ${name} ${count}` });
        if (result.state === 'succeeded') break;
        if (mode === 'replace') expect([0, 9]).toContain(test.table.published.length);
      }
      if (result?.state !== 'succeeded') result = await test.rig.succeed(job);
      expect(result).toMatchObject({ read: 9, written: 9 });
      expect(byId(test.table.published)).toEqual(numbered(9));
      expect(test.table.staged.size).toBe(0);
    });
    await fc.assert(property, { seed: 3, numRuns: 25 });
  },
);

test('a resumed run reads only what was not committed', async () => {
  await using test = logToTable();
  test.log.rows = numbered(10);
  expect(await test.rig.run(test.job(), { ...EACH, stopAt: 'before write 6' })).toMatchObject({
    state: 'stopped',
    resumable: true,
    partial: true,
    written: 6,
  });
  const { resumed, steps } = await test.rig.succeed(test.job(), { unfinished: 'require' });
  expect(resumed).toBe(true);
  expect(steps.filter((step) => step.startsWith('before write'))).toHaveLength(4);
  await expect(test.rig.run(test.job(), { unfinished: 'require' })).rejects.toMatchObject({
    code: 'nothing_to_resume',
  });
});

test('a restart drops the unfinished run at its sink, and begins again', async () => {
  await using test = logToTable();
  test.log.rows = numbered(4);
  await test.rig.run(test.job({}, { mode: 'replace' }), { ...EACH, stopAt: 'before write 2' });
  expect(await test.rig.succeed(test.job({}, { mode: 'replace' }), { unfinished: 'restart' })).toMatchObject({
    resumed: false,
    read: 4,
  });
  expect(test.table).toMatchObject({ published: numbered(4), released: [ALL_PARTS, ALL_PARTS], staged: new Map() });
});

test('a restart is a new run, with an account of its own', async () => {
  await using test = logToTable();
  const runUntil = async (rows: number, unfinished?: 'restart') => {
    test.log.rows = numbered(rows);
    const stop = new AbortController();
    const [plans, running] = [test.log.plans, test.rig.run(test.job({ poll: 1 }), { signal: stop.signal, unfinished })];
    await until('a round is over', () => test.log.plans > plans + 1);
    stop.abort();
    return running;
  };
  const [first, second] = [await runUntil(4), await runUntil(6, 'restart')];
  expect([first.read, second.read]).toEqual([4, 2]);
  expect(second.id).not.toBe(first.id);
});

test('the same job cannot run twice at once', async () => {
  await using test = logToTable();
  let second: unknown;
  const onStep = async (step: string) => {
    if (step === 'before plan 1') second = await test.rig.run(test.job()).catch((error: unknown) => error);
  };
  await test.rig.succeed(test.job(), { onStep });
  expect(second).toMatchObject({ code: 'already_running' });
});

describe('when the source has changed under an unfinished run', () => {
  async function resumeChanged(mode: string, crashAt: string) {
    await using test = logToTable();
    test.log.rows = numbered(4);
    await test.rig.run(test.job({}, { mode }), { ...EACH, crashAt });
    Object.assign(test.log, { rows: numbered(5), version: 1 });
    return { ...(await test.rig.run(test.job({}, { mode }))), rows: byId(test.table.published) };
  }

  test.each([
    ['replace', 'after commit 2'],
    ['upsert', 'after commit 2'],
    ['append', 'after write 1'],
  ])('%s starts over after a crash %s, since that doubles nothing', async (mode, crashAt) => {
    expect(await resumeChanged(mode, crashAt)).toMatchObject({ state: 'succeeded', read: 5, rows: numbered(5) });
  });

  test('append refuses, even if the crash came before its first commit was counted', async () => {
    const { state, error, rows } = await resumeChanged('append', 'after commit 1');
    expect({ state, rows }).toEqual({ state: 'failed', rows: numbered(1) });
    expect(error?.message).toMatch(/The list has changed\. .* --restart\. \[stale_run\]$/);
  });
});

test('an edit to a job with appended rows does not write them again, unless the new job is safe to repeat', async () => {
  await using test = logToTable();
  test.log.rows = numbered(6);
  await test.rig.run(test.job(), { ...EACH, stopAt: 'before write 2' });
  expect((await test.rig.run(test.job({ splits: 2 }))).error?.message).toMatch(/have been edited .* Undo the change/);
  expect(test.table.published).toEqual(numbered(2));
  await test.rig.succeed(test.job({ splits: 2 }, { mode: 'upsert' }));
  expect(test.table.published).toEqual(numbered(6));
});

test('an edit from append to replace starts over, since the appended rows are replaced', async () => {
  await using test = logToTable();
  test.log.rows = numbered(6);
  await test.rig.run(test.job(), { ...EACH, stopAt: 'before write 2' });
  await test.rig.succeed(test.job({}, { mode: 'replace' }));
  expect(test.table.published).toEqual(numbered(6));
});

describe('when a sink refuses to publish', () => {
  const REFUSED = { code: 'publish_refused' };
  const twoSinks = (first: string) => ({
    sources: [{ type: 'log' }],
    sinks: [
      { type: 'table', name: 'first', mode: first },
      { type: 'table', name: 'second', mode: 'replace' },
    ],
  });

  test('the next run reads the mended source, and does not offer the same rows again', async () => {
    await using test = logToTable();
    const job = test.job({}, { mode: 'replace' });
    test.log.rows = numbered(2);
    const refused = await test.rig.run(job, { onStep: failing(/before publish all/, REFUSED) });
    expect(refused).toMatchObject({ state: 'failed', resumable: false, partial: false, unpublished: ['table'] });
    test.log.rows = numbered(3);
    await test.rig.succeed(job);
    expect(test.table).toMatchObject({ published: numbered(3), staged: new Map() });
  });

  test.each([
    ['replace', false],
    ['append', true],
  ])('after one with %s has its rows, the report tells them apart', async (mode, resumable) => {
    await using test = logToTable();
    test.log.rows = numbered(2);
    const result = await test.rig.run(twoSinks(mode), { onStep: failing(/before publish all 2/, REFUSED) });
    expect(result).toMatchObject({ state: 'failed', resumable, partial: true, unpublished: ['second'] });
  });
});

test('an edit to a job that has shown nothing removes what the old one staged', async () => {
  await using test = logToTable();
  test.log.rows = numbered(6);
  await test.rig.run(test.job({}, { mode: 'replace' }), { ...EACH, stopAt: 'before write 2' });
  await test.rig.succeed(test.job());
  expect(test.table).toMatchObject({ published: numbered(6), staged: new Map() });
});

describe('what a source remembers', () => {
  test('moves on only when every sink has all of a plan', async () => {
    await using test = logToTable();
    test.log.rows = numbered(3);
    await test.rig.succeed(test.job());
    test.log.rows = numbered(6);
    await test.rig.run(test.job(), { ...EACH, onStep: failing(/before write 2/) });
    test.log.rows = numbered(8);
    expect(await test.rig.succeed(test.job())).toMatchObject({ resumed: true, read: 3 });
    expect(await test.rig.succeed(test.job())).toMatchObject({ resumed: false, read: 2 });
    expect(test.table.published).toEqual(numbered(8));
  });

  test('outlasts an edit to the job, and is not applied to another target', async () => {
    await using test = logToTable();
    test.log.rows = numbered(3);
    await test.rig.succeed(test.job());
    expect((await test.rig.succeed(test.job({ splits: 2 }, { mode: 'upsert' }))).read).toBe(0);
    expect((await test.rig.succeed(test.job({}, { table: 'other' }))).read).toBe(3);
    expect((await test.rig.succeed(test.job({ path: 'other' }))).read).toBe(3);
  });
});

test('what a source holds is released however the run ends, and before a sink publishes', async () => {
  for (const settings of [
    {},
    { stopAt: 'before write 1' },
    { cancelAt: 'before write 1' },
    { onStep: failing(/write/) },
  ]) {
    await using test = logToTable();
    test.log.rows = numbered(3);
    const onStep = (step: string) => step === 'before publish all 1' && expect(test.log.holds).toContain('released');
    await test.rig.run(test.job(), { onStep, ...EACH, ...settings });
    expect(test.log.holds).toEqual(['held', 'released']);
  }
});

describe('a failed run', () => {
  async function fail(mode: string, onStep: ReturnType<typeof failing>, retry: object = { retries: 0 }) {
    await using test = logToTable();
    test.log.rows = numbered(4);
    const result = await test.rig.run(test.job({}, { mode }, { retry }), { ...EACH, onStep });
    return {
      ...result,
      retries: result.log.filter((line) => line.startsWith('Retry')),
      staged: test.table.staged.size,
      rows: test.table.published,
    };
  }

  test('that has shown nothing, and cannot succeed as it is, leaves nothing behind', async () => {
    expect(await fail('replace', failing(/before write 3/))).toMatchObject({
      state: 'failed',
      resumable: false,
      partial: false,
      staged: 0,
      rows: [],
      unpublished: ['table'],
    });
  });

  test('keeps its checkpoints if the fault may pass, or if rows are visible', async () => {
    expect(await fail('replace', failing(/before write 3/, { retryable: true }))).toMatchObject({
      resumable: true,
      partial: false,
      staged: 1,
    });
    expect(await fail('append', failing(/before write 3/))).toMatchObject({
      resumable: true,
      partial: true,
      written: 2,
    });
  });

  test('is retried by itself after a fault that may pass, with growing delays', async () => {
    const result = await fail('replace', failing(/before publish all/, { retryable: true }, 3), {
      delay: '1ms',
      max_delay: '3ms',
    });
    expect(result).toMatchObject({ state: 'succeeded', rows: numbered(4) });
    expect(result.retries.map((line) => /in (\S+) s/.exec(line)![1])).toEqual(['0.001', '0.002', '0.003']);
  });

  test('is not retried more often than it may be, or after a fault that will not pass', async () => {
    const retry = { retries: 2, delay: '1ms' };
    expect((await fail('append', failing(/before begin/, { retryable: true }), retry)).retries).toHaveLength(2);
    expect((await fail('append', failing(/before begin/), retry)).retries).toHaveLength(0);
  });

  test.each([
    [[{ code: 'broken', retries: 3 }], false, 3],
    [[{ message: 'out of order' }], false, 1],
    [[{ code: 'broken', message: 'something else' }], false, 0],
    [
      [
        { code: 'broken', retries: 0 },
        { message: 'order', retries: 4 },
      ],
      true,
      0,
    ],
  ])('follows the first rule that matches in %j', async (rules, retryable, expected) => {
    const { retries } = await fail('append', failing(/before begin/, { retryable }), {
      retries: 1,
      delay: '1ms',
      rules,
    });
    expect(retries).toHaveLength(expected);
  });
});

test('a run whose source hangs fails at its timeout', async () => {
  await using test = logToTable();
  const onStep = (step: string) => (step === 'before plan 1' ? new Promise(() => undefined) : undefined);
  const { state, error } = await test.rig.run(test.job({}, {}, { timeout: '20ms' }), { onStep });
  expect({ state, code: error?.code }).toEqual({ state: 'failed', code: 'timeout' });
});

test('a run that is too slow fails at its timeout, and can be resumed', async () => {
  await using test = logToTable();
  test.log.rows = numbered(10_000);
  const timedOut = await test.rig.run(test.job({}, {}, { timeout: '500ms', rate_limit: { rows: 50 } }));
  expect(timedOut).toMatchObject({ state: 'failed', error: { code: 'timeout' } });
  await test.rig.succeed(test.job());
  expect(test.table.published).toEqual(numbered(10_000));
});

test('a cancel that comes while the sinks publish lets them finish', async () => {
  await using test = logToTable();
  test.log.rows = numbered(2);
  expect((await test.rig.run(test.job({}, { mode: 'replace' }), { cancelAt: 'before publish all 1' })).state).toBe(
    'succeeded',
  );
  expect(test.table.published).toEqual(numbered(2));
});

test('a publication that was interrupted is finished, even if the run has been cancelled meanwhile', async () => {
  await using test = logToTable();
  test.log.rows = numbered(2);
  const job = test.job({}, { mode: 'replace' });
  await test.rig.run(job, { crashAt: 'before publish all 1' });
  const { state } = await test.rig.run(job, { signal: AbortSignal.abort('cancel') });
  expect({ state, rows: test.table.published }).toEqual({ state: 'succeeded', rows: numbered(2) });
});

test('an unbounded run with nothing to read outlives more faults than it has retries, if they pass', async () => {
  await using test = logToTable();
  const job = test.job({ poll: 1 }, {}, { retry: { retries: 1, delay: '1ms' } });
  const onStep = failing(/before plan [357]$/, { retryable: true });
  expect((await test.rig.run(job, { onStep, stopAt: 'before plan 9' })).state).toBe('stopped');
});

test('an unbounded run plans again and again, lets go of each round, and goes on after a crash', async () => {
  await using test = logToTable();
  const job = test.job({ poll: 1, splits: 2 });
  test.log.rows = numbered(4);
  const crashing = test.rig.run(job, { ...EACH, crashAt: 'after write 7' });
  await until('the first round is let go', () => test.table.released.includes(2));
  test.log.rows = numbered(10);
  expect((await crashing).state).toBe('crashed');

  const stop = new AbortController();
  const running = test.rig.run(job, { signal: stop.signal });
  test.log.rows = numbered(12);
  await until('the third round is let go', () => test.table.released.includes(6));
  stop.abort();
  expect(await running).toMatchObject({ state: 'stopped', read: 12, written: 12 });
  expect(byId(test.table.published)).toEqual(numbered(12));
});

test.each([
  ['30 2 * * *', 'Asia/Tokyo', '2027-01-01T00:00:00Z', ['2027-01-01T17:30:00.000Z', '2027-01-02T17:30:00.000Z']],
  // The hour from 02:00 is left out on 28 March, and comes twice on 31 October.
  ['30 2 * * *', 'Europe/Berlin', '2027-03-27T12:00:00Z', ['2027-03-28T01:00:00.000Z', '2027-03-29T00:30:00.000Z']],
  ['30 2 * * *', 'Europe/Berlin', '2027-10-30T12:00:00Z', ['2027-10-31T00:30:00.000Z', '2027-11-01T01:30:00.000Z']],
])('the schedule %s in %s comes once a day after %s', (cron, zone, after, expected) => {
  const first = nextScheduled({ cron, time_zone: zone }, new Date(after))!;
  const second = nextScheduled({ cron, time_zone: zone }, new Date(first.getTime() + 500))!;
  expect([first.toISOString(), second.toISOString()]).toEqual(expected);
});
