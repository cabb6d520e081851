import { join } from 'node:path';
import { type TableSchema, typeName, type Value } from '@weir/core';
import { SAMPLES, schemaOf } from '@weir/testing/conformance';
import { JobRig, MemorySink, memorySource } from '@weir/testing/jobs';
import { describe, expect, test } from 'vitest';
import { SPECIAL } from '../../../formats/test/arbitraries.js';
import { fileSink } from '../../src/file/sink.js';
import { fileSource } from '../../src/file/source/source.js';
import { failure, folderWith, type Given, SourceRig } from '../support/file-source-rig.js';

async function write(schema: TableSchema, rows: Value[][], options: Given) {
  await using rig = new JobRig({ sources: [memorySource({ schema, rows })], sinks: [fileSink] });
  await rig.succeed({ sources: [{ type: 'memory' }], sinks: [{ type: 'file', ...options }] });
}

async function read(options: Given) {
  const sink = new MemorySink();
  await using rig = new JobRig({ sources: [fileSource], sinks: [sink.definition] });
  await rig.succeed({ sources: [{ type: 'file', ...options }], sinks: [{ type: 'memory' }] });
  return sink.rows;
}

describe.each(['t.csv', 't.tsv.gz', 't.json', 't.jsonl', 't.xlsx', 't.parquet', 't.avro'])('%s', (name) => {
  async function expectRoundTrip(schema: TableSchema, rows: Value[][]) {
    const path = join(folderWith({}), name);
    const columns = schema.columns.map(({ name, type, nullable }) => ({ name, type: typeName(type), nullable }));
    await write(schema, rows, { path });
    expect(await read({ path, schema: { columns } })).toEqual(rows);
  }

  test('gives back the extremes of every type, and a row of NULLs', async () => {
    const samples = Object.values(SAMPLES);
    const schema = schemaOf(Object.fromEntries(Object.keys(SAMPLES).map((type, i) => [`c${i}`, type])));
    await expectRoundTrip(
      schema,
      Array.from({ length: 9 }, (_, row) => samples.map((values) => values[row] ?? null)),
    );
  });

  test('gives back one column with NULLs, blanks and punctuation', async () => {
    await expectRoundTrip(
      schemaOf({ ' a;b ': 'string' }),
      [null, '', ...SPECIAL, 'x;y', 'sep=;', null].map((value) => [value]),
    );
  });

  test('gives back blanks in a column that is not nullable, and numbers that look grouped', async () => {
    const { columns } = schemaOf({ a: 'string', b: 'decimal(6,3)' });
    const schema = { columns: columns.map((column, i) => ({ ...column, nullable: i > 0 })) };
    await expectRoundTrip(schema, [
      [' ', null],
      ['', null],
      [' x ', '1.234'],
    ]);
  });

  test('gives back no rows, and 1,000 columns', async () => {
    await expectRoundTrip(schemaOf({ a: 'int' }), []);
    const numbers = Array.from({ length: 1000 }, (_, i) => i);
    await expectRoundTrip(schemaOf(Object.fromEntries(numbers.map((i) => [`c${i}`, 'int']))), [numbers]);
  });
});

test.each([
  ['csv', true],
  ['csv', false],
  ['parquet', true],
])('partitions of %s, with their columns dropped: %s, come back', async (format, isDropped) => {
  const path = folderWith({});
  const rows = [
    [1n, 'a/b=%é'],
    [2n, null],
    [3n, '007'],
  ];
  await write(schemaOf({ id: 'bigint', shop: 'string' }), rows, {
    path,
    format,
    partition_by: ['shop'],
    keep_partition_columns: !isDropped,
  });
  expect((await read({ path })).sort((a, b) => Number(a[0]) - Number(b[0]))).toEqual(rows);
});

test('Parquet and Avro keep their types, and are converted to those that are given', async () => {
  const path = folderWith({});
  await write(
    schemaOf({ Id: 'int', note: 'string' }),
    [
      [1, '7'],
      [2, 'x'],
    ],
    { path: join(path, 'a.parquet') },
  );
  await write(schemaOf({ id: 'int' }), [[3]], { path: join(path, 'b.avro') });
  const target = schemaOf({ id: 'bigint', note: 'string', other: 'date' });
  expect(await new SourceRig({ path }, { target, maxRows: 1, resumesAlways: true }).load()).toMatchObject({
    columns: ['id int', 'note string'],
    rows: [
      ['1', '7'],
      ['2', 'x'],
      ['3', null],
    ],
    unit: 'row',
  });
  expect(await new SourceRig({ path, types: { note: 'double' } }).load()).toMatchObject({
    rows: [
      ['1', '7'],
      ['3', null],
    ],
    faults: [{ position: 2, reason: 'Column "note": "x" is not a number.' }],
  });

  await write(schemaOf({ id: 'string' }), [['4']], { path: join(path, 'c.avro') });
  await expect(new SourceRig({ path }).plan()).rejects.toSatisfy(failure('type_mismatch', 'c.avro', 'types'));
  await write(schemaOf({ id: 'int' }), [[5]], { path: join(path, 'd.csv') });
  await expect(new SourceRig({ path }).plan()).rejects.toSatisfy(failure('mixed_formats', 'd.csv'));
});
