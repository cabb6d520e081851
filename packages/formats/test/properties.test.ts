import { parseType, PLAIN_KINDS, type TableSchema, type Value } from '@weir/core';
import { SAMPLES } from '@weir/testing/conformance';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SPECIAL, text, valuesOf } from './arbitraries.js';
import { type Format, read, schemaOf, write } from './support.js';

const FORMATS: Format[] = [
  { type: 'csv' },
  { type: 'csv', header: true, delimiter: '\t', quote: "'" },
  { type: 'json' },
  { type: 'kv' },
  { type: 'kv', delimiter: ' ' },
];

const TYPES = [
  ...PLAIN_KINDS,
  'decimal(39,9)',
  'array<array<string>>',
  'map<string, double>',
  'map<int, {a = bytes, b = timestamp_tz}>',
];
const EVERY_TYPE = schemaOf(Object.fromEntries(TYPES.map((type, i) => [`c${i}`, type])));

describe.each(FORMATS)('%j', (format) => {
  function expectRoundTrip(schema: TableSchema, rows: Value[][]) {
    const written = write(format, schema, rows);
    // A row of only NULLs would be an empty line in kv.
    const fits = (row: Value[]) => format.type !== 'kv' || row.some((value) => value !== null);
    const back = read(format, schema, written.text);
    expect(back.rejected).toEqual([]);
    expect(back.rows).toEqual(rows.filter(fits));
    expect(written.rejected).toHaveLength(rows.length - back.rows.length);
    // Decoded cells stay slices of their records, which is another way to the encoder than values take.
    expect(write(format, schema, back.batch).text).toBe(written.text);
  }

  test('reads back any values of every type', () => {
    const row = fc.tuple(...TYPES.map((type) => fc.option(valuesOf(parseType(type)))));
    const property = fc.property(fc.array(row, { maxLength: 4 }), (rows) => expectRoundTrip(EVERY_TYPE, rows));
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test('reads back the extremes of every type, alone on their lines', () => {
    for (const [type, values] of Object.entries(SAMPLES)) {
      expectRoundTrip(
        schemaOf({ value: type }),
        [...values, null].map((value) => [value]),
      );
    }
  });

  test.each([127, 128, 5000])('reads back %i columns', (width) => {
    const columns = Array.from({ length: width }, (_, i) => i);
    const schema = schemaOf(Object.fromEntries(columns.map((i) => [`c${i}`, 'int'])));
    expectRoundTrip(schema, [columns, columns.map((i) => (i % 2 === 0 ? null : -i)), columns.map(() => null)]);
  });
});

test('lines reads back any text without line breaks', () => {
  const schema = schemaOf({ line: 'string' });
  const property = fc.property(fc.array(text.map((line) => [line.replace(/\n|\r+$/g, '.')])), (later) => {
    const rows = [['first'], ...later];
    expect(read({ type: 'lines' }, schema, write({ type: 'lines' }, schema, rows).text).rows).toEqual(rows);
  });
  fc.assert(property, { seed: 1 });
});

/** Valid content with a few bytes put in, taken out or replaced. */
function damaged(valid: fc.Arbitrary<string>, byte: fc.Arbitrary<number>) {
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(byte, { maxLength: 2 }));
  return fc.tuple(valid, fc.array(edit, { maxLength: 3 })).map(([content, edits]) => {
    const bytes = [...Buffer.from(content)];
    for (const [at, removed, added] of edits) bytes.splice(at % (bytes.length + 1), removed, ...added);
    return Buffer.from(bytes);
  });
}

test.each([...FORMATS, { type: 'csv', trim: true, charset: 'euc-jp' }, { type: 'lines' }])(
  'in %j, every record of any bytes becomes either a row or a reject',
  (format) => {
    const schema = format.type === 'lines' ? schemaOf({ line: 'string' }) : EVERY_TYPE;
    const row = fc.tuple(...schema.columns.map(({ type }) => valuesOf(type)));
    const valid = fc.array(row, { minLength: 1, maxLength: 2 }).map((rows) => write(format, schema, rows).text);
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from(SPECIAL.join(''))));
    const property = fc.property(fc.oneof(fc.uint8Array({ size: 'medium' }), damaged(valid, byte)), (content) => {
      const { records, batch, rejected } = read(format, schema, content);
      const accounted = [...batch.positions, ...rejected.map(({ record }) => record)];
      expect(accounted.sort((a, b) => a - b)).toEqual([...records.positions]);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  },
);

test.each(['value', 'other'])('the JSON decoder agrees with JSON.parse on what is valid under the key "%s"', (key) => {
  const schema = schemaOf({ id: 'int', value: 'string' });
  const json = fc.oneof(
    fc.json({ maxDepth: 3 }),
    fc.array(text).map((texts) => JSON.stringify(texts)),
  );
  const byte = fc.constantFrom(...Buffer.from('"\\{}[],:.-+eE01ux \t\x01'));
  const property = fc.property(damaged(json, byte), (bytes) => {
    const line = `{"id":1,"${key}":${bytes.toString()}}`;
    let valid = true;
    try {
      JSON.parse(line);
    } catch {
      valid = false;
    }
    const { rows, rejected } = read({ type: 'json' }, schema, line);
    expect(valid ? rejected.filter(({ code }) => code === 'bad_json') : rows).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
