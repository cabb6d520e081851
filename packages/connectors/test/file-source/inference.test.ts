import { schemaOf } from '@weir/testing/conformance';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failure, loadFile, loadFolder, schemaSpec } from '../support/file-source-rig.js';

const column = (values: readonly string[]) => `n,v\n${values.map((value, i) => `${i},"${value}"\n`).join('')}`;

test.each([
  [['1', '-9223372036854775808'], 'bigint'],
  [['1', '9223372036854775808'], 'decimal(38,0)'],
  [['1.50', '-2.25'], 'decimal(18,2)'],
  [['1.234', '2.500'], 'decimal(18,3)'],
  [['0.12345678901234567890'], 'decimal(38,20)'],
  [['0.30000000000000004', '1.5'], 'double'],
  [['1.5', 'NaN', '-Infinity'], 'double'],
  [['true', 'false'], 'boolean'],
  [['2026-01-31'], 'date'],
  [['23:59:59.5'], 'time'],
  [['2026-01-31 23:59:59.123456789'], 'timestamp'],
  [['2026-01-31 23:59:59+05:30'], 'timestamp_tz'],
  ...[
    ['1', '007'],
    ['+4930123456'],
    ['555 123 456'],
    ['12E3'],
    ['192.168.100.200'],
    ['123.456.789'],
    ['(7)'],
    ['NO', 'NO'],
    ['NaN'],
    ['20260131x'],
    ['2024.1.5'],
    ['31/01/26'],
    ['2026-02-30'],
    ['3:16'],
    ['1.5', '1,5'],
    ['31/01/2026', '01/31/2026'],
    ['2026-01-31 10:00:00', '2026-01-31T10:00:00Z'],
    ['0.12345678901234567890', 'NaN'],
  ].map((values): [string[], string] => [values, 'string']),
])('%j stay as they are, as %s', async (values, type) => {
  const { columns, rows } = await loadFile('in.csv', column(values));
  expect([columns![1], rows.map(([, value]) => value)]).toEqual([`v ${type}`, values]);
});

test('the last value of a long file decides too, and a lone stray is pointed out', async () => {
  const { columns, rows, log } = await loadFile('in.csv', `a,b\n${'1,2\n'.repeat(200_000)}01,2.5\n`);
  expect([columns, rows.at(-1)]).toEqual([
    ['a string', 'b decimal(18,1)'],
    ['01', '2.5'],
  ]);
  expect(log).toContain('line 200002: Column "a" is read as text because of "01"');
});

test('whatever type is inferred holds every value', async () => {
  const piece = fc.constantFrom(
    ...'0 1 12 000 345 2026 99999999999 . , - / : e e- T Z t no NaN ( ) Jan PM'.split(' '),
    ' ',
  );
  const whole = fc.constantFrom(
    '1.5',
    '1,5',
    '1,234.5',
    '-0.0',
    '1.0e3',
    '2026-01-31',
    '13/01/2026',
    '10:00',
    'true',
    '7',
  );
  const value = fc.oneof(whole, fc.string({ unit: piece, minLength: 1, maxLength: 5 }));
  const columns = fc.array(fc.tuple(value, value), { minLength: 40, maxLength: 40 });
  const format = fc.record({ decimal: fc.constantFrom('.', ','), date_order: fc.constantFrom('dmy', 'mdy') });
  const property = fc.asyncProperty(columns, format, async (pairs, given) => {
    const lines = [pairs.map((_, i) => `c${i}`), ...[0, 1].map((row) => pairs.map((pair) => pair[row]))];
    const { faults } = await loadFile('in.csv', lines.map((line) => line.join(';')).join('\n'), { format: given });
    expect(faults).toEqual([]);
  });
  await fc.assert(property, { seed: 5, numRuns: 150 });
});

test('types overrides some columns, and names one that is not there', async () => {
  expect((await loadFile('in.csv', 'Zip Code,n\n123,1\n', { types: { zip_code: 'string' } })).columns).toEqual([
    'Zip Code string',
    'n bigint',
  ]);
  await expect(loadFile('in.csv', 'zip\n1\n', { types: { zap: 'string' } })).rejects.toSatisfy(
    failure('unknown_column', 'Did you mean "zip"'),
  );
});

describe('a target table', () => {
  const native = { dialect: 'postgres', name: 'int4' };
  const plain = schemaOf({ id: 'int', user_name: 'string', added_at: 'timestamp' });
  const target = { columns: plain.columns.map((one) => ({ ...one, native })), primaryKey: ['id'] };

  test.each([
    ['in.csv', 'User Name,ID\n007,1\n'],
    ['in.jsonl', '{"userName":"007","id":1}\n'],
  ])('gives %s its names and types, and keeps the columns that the file lacks', async (name, content) => {
    const { columns, rows, plan } = await loadFile(name, content, {}, { target });
    expect([columns, rows]).toEqual([['id int', 'user_name string'], [['1', '007']]]);
    expect(plan.tables[0]!.schema).toMatchObject({ primaryKey: ['id'], columns: [{ native: undefined }, {}] });
  });

  test.each([
    ['in.csv', 'id,user_nme\n1,a\n'],
    ['in.jsonl', `${'{"id":1}\n'.repeat(11_000)}{"id":1,"user_nme":"a"}\n`],
  ])('that lacks a column of %s is an error, unless that is to be ignored', async (name, content) => {
    await expect(loadFile(name, content, {}, { target })).rejects.toSatisfy(
      failure('bad_header', '"user_nme"', 'Did you mean "user_name"'),
    );
    const { rows } = await loadFile(name, content, { format: { unknown_keys: 'ignore' } }, { target });
    expect(rows.at(-1)).toEqual(['1']);
  });

  test('is filled by position from a file with no header, once that is said', async () => {
    await expect(loadFile('in.csv', '1,a,\n', {}, { target })).rejects.toSatisfy(
      failure('bad_header', 'header to false'),
    );
    expect((await loadFile('in.csv', '1,a,\n', { format: { header: false } }, { target })).rows).toEqual([
      ['1', 'a', null],
    ]);
  });
});

test('a schema picks its columns, fills defaults, and refuses what looks like a misspelling', async () => {
  expect((await loadFile('in.csv', 'a,b\n1,2\n', { schema: schemaSpec({ b: 'int' }) })).rows).toEqual([['2']]);
  const schema = {
    columns: [
      { name: 'a', type: 'int' },
      { name: 'name', type: 'string', default: 'none' },
    ],
  };
  expect((await loadFile('in.csv', 'a\n1\n', { schema })).rows).toEqual([['1', 'none']]);
  await expect(loadFile('in.csv', 'a,nane\n1,x\n', { schema })).rejects.toSatisfy(failure('bad_header', '"nane"'));
});

test('files may differ in order, dialect, encoding and format', async () => {
  const { columns, rows } = await loadFolder({
    'part-2.csv': Buffer.from('\ufeffAmount;ID\r\n2,25;2\r\n', 'utf16le'),
    'part-1.csv': 'id,amount\n1,1.5\n',
    'part-10.jsonl': '{"id":3,"note":"x"}\n',
  });
  expect(columns).toEqual(['id bigint', 'amount decimal(18,2)', 'note string']);
  expect(rows).toEqual([
    ['1', '1.50', null],
    ['2', '2.25', null],
    ['3', null, 'x'],
  ]);
});
