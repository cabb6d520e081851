import { describe, expect, test } from 'vitest';
import { Pace } from '../src/pace.js';
import { EACH, logToTable, numbered, setUp, SIMPLE } from './support.js';

const withBad = (count: number, ...bad: number[]) =>
  numbered(count).map(([id, tag]) => [id!, bad.includes(id as number) ? 'bad' : tag!]);

describe('bad rows', () => {
  test('the first one fails the run by default, is named, and leaves a small target as it was', async () => {
    await using test = logToTable();
    test.log.rows = withBad(5, 3, 4);
    const { error, resumable } = await test.rig.run(test.job());
    expect(error?.message).toBe(
      'Job "test", list, line 4: It is bad. Mend it, or set bad_rows to go on without such rows. [bad_value]',
    );
    expect({ resumable, rows: test.table.published }).toEqual({ resumable: false, rows: [] });
  });

  test('up to a count they are kept with their reasons, over all splits', async () => {
    await using test = logToTable();
    test.log.rows = withBad(9, 1, 4, 8);
    const result = await test.rig.succeed(test.job({ splits: 3 }, {}, { bad_rows: { count: 3 } }));
    expect(result).toMatchObject({ read: 9, written: 6, rejected: 3 });
    expect(result.rejects).toEqual(
      [1, 4, 8].map((id) => ({
        sink: 'table',
        origin: 'list',
        line: id + 1,
        code: 'bad_value',
        reason: 'It is bad.',
        record: `${id},bad`,
      })),
    );
  });

  test('one more fails the run, which goes on once the limit is raised', async () => {
    await using test = logToTable();
    test.log.rows = withBad(9, 1, 4, 8);
    const { error } = await test.rig.run(test.job({ splits: 3 }, {}, { bad_rows: { count: 2 }, parallelism: 1 }), EACH);
    expect(error?.message).toContain(
      'list, line 9: It is bad. That is one bad row more than the 2 that bad_rows allows.',
    );
    const { rejects, written } = await test.rig.succeed(test.job({ splits: 3 }, {}, { bad_rows: { count: 3 } }));
    expect({ lines: rejects.map(({ line }) => line), written }).toEqual({ lines: [2, 5, 9], written: 6 });
  });

  test('one that was rejected before a crash, and is good afterwards, is not listed', async () => {
    await using test = logToTable();
    test.log.rows = withBad(4, 0, 2);
    const job = test.job({}, {}, { bad_rows: { count: 2 } });
    await test.rig.run(job, { ...EACH, crashAt: 'before commit 3' });
    test.log.rows = withBad(4, 0);
    expect((await test.rig.succeed(job)).rejects.map(({ line }) => line)).toEqual([1]);
  });

  test.each([
    [0.3, 'succeeded', 7],
    [0.29, 'failed', 0],
  ])('a ratio of %s is judged on the whole run, before anything is published', async (ratio, state, published) => {
    await using test = logToTable();
    test.log.rows = withBad(10, 0, 1, 2);
    expect((await test.rig.run(test.job({}, { mode: 'replace' }, { bad_rows: { ratio } }), EACH)).state).toBe(state);
    expect(test.table.published).toHaveLength(published);
  });

  test('an update is rejected by a sink that only appends', async () => {
    await using test = setUp({ rows: numbered(2), kinds: ['insert', 'update_after'] });
    expect((await test.rig.succeed({ ...SIMPLE, bad_rows: { count: 1 } })).rejects).toMatchObject([
      { row: 2, code: 'row_kind' },
    ]);
  });
});

describe('a rate limit', () => {
  /** How long each of some batches of 100 rows and 1,000 bytes waits, when they come at the given times. */
  function waitsOf(limit: ConstructorParameters<typeof Pace>[0], peers: number, times: number[]) {
    const pace = new Pace(limit, peers);
    return times.map((time) => pace.book({ length: 100, byteLength: 1000 }, time));
  }

  test('is shared by the splits that run together', () => {
    expect(waitsOf({ rows: 1000 }, 1, [0, 100, 230])).toEqual([100, 100, 70]);
    expect(waitsOf({ rows: 1000 }, 4, [0, 400])).toEqual([400, 400]);
  });

  test('holds for rows and for bytes', () => {
    expect(waitsOf({ rows: 1000, bytes: 2000 }, 1, [0])).toEqual([500]);
  });

  test('gives no burst after a pause', () => {
    expect(waitsOf({ rows: 1000 }, 1, [0, 5000, 5000, 5100])).toEqual([100, 0, 100, 100]);
  });
});
