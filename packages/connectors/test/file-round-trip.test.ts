import { parseType, PLAIN_KINDS, type TableSchema, typeName, type Value } from '@weir/core';
import { tempFolder } from '@weir/testing';
import { HOSTILE_TEXTS, SAMPLES, schemaOf } from '@weir/testing/conformance';
import { JobRig, MemorySink } from '@weir/testing/jobs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { valuesOf } from '../../formats/test/arbitraries.js';
import { registry } from '../src/index.js';
import { jobTo, rigOf } from './support/file-job.js';

const TYPES = [
  ...PLAIN_KINDS,
  'decimal(12,2)',
  'decimal(39,9)',
  'decimal(1000,500)',
  'array<array<string>>',
  'map<string, double>',
  'map<int, {a = bytes, b = timestamp_tz}>',
];

/** Writes rows with the sink, and reads them with the source. */
async function roundTrip(name: string, schema: TableSchema, rows: Value[][], writing = {}, reading = {}) {
  await using folder = await tempFolder();
  const path = folder.at(name);
  await using writer = rigOf({ schema, rows, splits: 2 });
  await writer.succeed(jobTo({ path, ...writing }));
  const sink = new MemorySink();
  await using reader = new JobRig({ sinks: [sink.definition] }, registry);
  await reader.succeed({ sources: [{ type: 'file', path, ...reading }], sinks: [{ type: 'memory' }] });
  return sink;
}

const declared = ({ columns }: TableSchema) => ({
  schema: { columns: columns.map(({ name, type }) => ({ name, type: typeName(type) })) },
});

/** The first column numbers the rows, so that none is blank. */
function tableOf(types: readonly string[], rows: readonly Value[][]) {
  const schema = schemaOf({ id: 'int', ...Object.fromEntries(types.map((type, i) => [`c${i}`, type])) });
  return { schema, rows: rows.map((row, id) => [id, ...row]) };
}

describe.each([
  ['a.csv', {}],
  ['a.csv.gz', { type: 'csv', delimiter: '||' }],
  ['a.tsv', {}],
  ['a.jsonl', {}],
  ['a.json', {}],
  ['a.kv', {}],
  ['a.xlsx', {}],
  // Only text keeps offsets that differ from row to row.
  ['a.parquet', { timestamps: 'text' }],
  ['a.avro', { timestamps: 'text' }],
])('%s %j', (name, format) => {
  async function expectExact({ schema, rows }: ReturnType<typeof tableOf>) {
    const reading = 'timestamps' in format ? {} : { format, ...declared(schema) };
    const back = await roundTrip(name, schema, rows, { format }, reading);
    expect(back.schema?.columns).toMatchObject(schema.columns);
    expect(back.rows).toEqual(rows);
  }

  test.each([
    [TYPES.length + 1, 300],
    [127, 8],
    [128, 8],
    [1000, 2],
  ])('keeps any values of every type in %i columns', async (width, numRuns) => {
    const types = Array.from({ length: width - 1 }, (_, i) => TYPES[i % TYPES.length]!);
    const cells = new Map(TYPES.map((type) => [type, fc.option(valuesOf(parseType(type)))]));
    const rows = fc.sample(fc.tuple(...types.map((type) => cells.get(type)!)), { seed: width, numRuns });
    await expectExact(tableOf(types, rows));
  });

  test('keeps the extremes of every type', async () => {
    const samples = {
      ...SAMPLES,
      string: [...HOSTILE_TEXTS.filter((text) => text.length < 100), '_x0041_', '_x0041\x01'],
    };
    const rows = samples.string.map((_, row) =>
      Object.values<readonly Value[]>(samples).map((values) => values[row] ?? null),
    );
    await expectExact(tableOf(Object.keys(samples), rows));
  });
});

test.each(['parquet', 'avro'])('%s keeps times as counts too', async (type) => {
  const { schema, rows } = tableOf(
    ['time', 'timestamp', 'timestamp', 'timestamp_tz'],
    [
      [
        '23:59:59.999999999',
        '0001-01-01 00:00:00.000001',
        '1677-09-21 00:12:43.145224192',
        '2024-01-01 00:00:00-03:30',
      ],
      ['00:00:00', '9999-12-31 23:59:59.999999', '2262-04-11 23:47:16.854775807', '9999-12-31 23:59:59.5-03:30'],
    ],
  );
  expect((await roundTrip(`a.${type}`, schema, rows)).rows).toEqual(rows);
});

test.each(['csv', 'parquet'])('the source reads partitions of %s back into their column', async (format) => {
  const values = [null, '', '../x', 'a b=c%41', '上', '__HIVE_DEFAULT_PARTITION__', '007'];
  const { schema, rows } = tableOf(
    ['string'],
    values.map((value) => [value]),
  );
  const back = await roundTrip('out', schema, rows, { format, partition_by: ['c0'] }, declared(schema));
  expect(back.rows.sort((a, b) => Number(a[0]) - Number(b[0]))).toEqual(rows);
});

test('lines keeps any text without a line break', async () => {
  const rows = HOSTILE_TEXTS.filter((text) => !/[\r\n]/.test(text)).map((text) => [text]);
  expect((await roundTrip('a.txt', schemaOf({ line: 'string' }), rows, {}, { format: 'lines' })).rows).toEqual(rows);
});
