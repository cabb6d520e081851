import {
  addChecksums,
  compileSchema,
  joinRecords,
  Problems,
  type Range,
  RangeSet,
  RecordBatch,
  recordsOf,
  RowBatch,
  RowBuilder,
} from '@weir/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const schemaOf = (...columns: object[]) => compileSchema({ columns }, new Problems())!;
const batchOf = (texts: string[], origin = 'origin', start = 0) =>
  RecordBatch.numbered(recordsOf(texts), origin, start);

test('a RangeSet behaves as a set of positions', () => {
  const range = fc.tuple(fc.nat(40), fc.nat(8)).map(([start, length]): Range => [start, start + length]);
  const all = Array.from({ length: 50 }, (_, position) => position);
  const within = (ranges: Range[]) => all.filter((n) => ranges.some(([start, end]) => n >= start && n < end));
  const property = fc.property(fc.array(range), fc.array(range), range, (some, others, asked) => {
    const [set, held] = [new RangeSet(some), within(some)];
    expect([all.filter((n) => set.has(n)), within(set.toArray()), set.size]).toEqual([held, held, held.length]);
    expect(set.toArray()).toHaveLength(held.filter((n) => !held.includes(n - 1)).length);
    expect(within(set.gaps(...asked))).toEqual(within([asked]).filter((n) => !held.includes(n)));
    expect(within(set.minus(new RangeSet(others)).toArray())).toEqual(held.filter((n) => !within(others).includes(n)));
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});

describe('checksums', () => {
  test('of the parts of a batch add up to that of the whole, for records and for rows', () => {
    const schema = schemaOf({ name: 'text', type: 'string' });
    const property = fc.property(
      fc.array(fc.string()),
      fc.constantFrom(0, 2 ** 32 - 2),
      fc.nat(),
      (texts, start, n) => {
        const cut = start + (n % (texts.length + 1));
        const rows = RowBatch.of(
          schema,
          texts.map((text) => [text]),
          { origin: 'origin', start },
        );
        for (const whole of [batchOf(texts, 'origin', start), rows]) {
          const [head, tail] = [whole.within(start, cut), whole.within(cut, whole.lineage.end)];
          expect(addChecksums(head.lineage.checksum, tail.lineage.checksum)).toBe(whole.lineage.checksum);
          expect([head.length, head.byteLength + tail.byteLength]).toEqual([cut - start, whole.byteLength]);
        }
      },
    );
    fc.assert(property, { seed: 6, numRuns: 200 });
  });

  test('depend on origin, position, order, bounds and every byte', () => {
    const contents = [
      ['abcde', 'f'],
      ['f', 'abcde'],
      ['abcd', 'ef'],
      ['Abcde', 'f'],
      ['abcdE', 'f'],
      ['abcde', 'f\0'],
    ];
    const batches = [
      ...contents.map((texts) => batchOf(texts)),
      ...[1, 2 ** 32].map((start) => batchOf(contents[0]!, 'origin', start)),
      batchOf(contents[0]!, 'other'),
    ];
    expect(new Set(batches.map(({ lineage }) => lineage.checksum)).size).toBe(batches.length);
  });
});

test('joining and cutting records keeps each with its own headers and fault', () => {
  const fault = { code: 'too_long', reason: 'It is too long.' };
  const marked = { ...recordsOf(['c', 'd']), recordHeaders: new Map([[0, { k: 'v' }]]), faults: new Map([[1, fault]]) };
  const part = RecordBatch.numbered(joinRecords([recordsOf(['a', 'b']), marked]), 'origin').within(1, 4);
  expect([0, 1, 2].map((i) => [part.record(i).toString(), part.headersOf(i), part.faults.get(i)])).toEqual([
    ['b', {}, undefined],
    ['c', { k: 'v' }, undefined],
    ['d', {}, fault],
  ]);
});

describe('RowBuilder', () => {
  /** Each record is the first cell of a row. */
  function build(texts: string[], ...columns: object[]) {
    const [records, builder] = [batchOf(texts), new RowBuilder(schemaOf(...columns))];
    const reasons: string[] = [];
    builder.begin(records.data, records.length);
    records.positions.forEach((position, i) => {
      try {
        if (texts[i] === 'NULL') builder.setNull(0);
        else if (texts[i] !== 'UNSET') builder.setBytes(0, records.bounds[2 * i]!, records.bounds[2 * i + 1]!);
        builder.endRow(position);
      } catch (error) {
        builder.dropRow();
        reasons.push((error as Error).message);
      }
    });
    const batch = builder.finish(records);
    return { batch, reasons, rows: Array.from(batch.positions, (_, row) => batch.row(row)) };
  }

  test('a default fills a cell that is not mentioned, but not one that is NULL', () => {
    const { rows, reasons } = build(
      ['+1', 'x', 'UNSET', 'NULL'],
      { name: 'n', type: 'int', default: 7 },
      { name: 'other', type: 'int' },
    );
    expect(rows).toEqual([
      [1, null],
      [7, null],
      [null, null],
    ]);
    expect(reasons).toEqual(['Column "n": "x" is not a whole number.']);
  });

  test('a length counts characters, and a column that is not nullable needs a value', () => {
    const { rows, reasons } = build(['😀上', 'abc', 'NULL', 'UNSET'], {
      name: 's',
      type: 'string',
      length: 2,
      nullable: false,
    });
    expect(rows).toEqual([['😀上']]);
    expect(reasons).toEqual(
      ['longer than 2', 'not nullable', 'not nullable'].map((why) => expect.stringContaining(why)),
    );
  });

  test('respelling a cell leaves its record as it arrived', () => {
    const text = '2026-01-01T00:00:00.500+01:00';
    const { rows, batch } = build([text], { name: 'at', type: 'timestamp_tz' });
    expect([rows, batch.record(0).toString()]).toEqual([[['2026-01-01 00:00:00.5+01:00']], text]);
  });
});
