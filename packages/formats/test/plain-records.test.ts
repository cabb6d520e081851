import { parseType, RowBuilder, type TableSchema } from '@weir/core';
import { plainRecords } from '@weir/kernels';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldReader } from '../src/csv-record.js';
import { emptyIsValue } from '../src/decoding.js';

/** Values that are plain, or just not, for each type that the kernel checks. */
const SEEDS: Record<string, string[]> = {
  string: ['', 'a', ' ', 'é上', 'a "b", c', '"', 'twenty-one characters', 'x'.repeat(40)],
  tinyint: ['0', '-1', '99', '127', '128', '-0', '07'],
  int: ['999999999', '2147483648', '-999999999', '1.000'],
  bigint: ['9'.repeat(18), '9'.repeat(19), '-12345678901234567'],
  'decimal(5,2)': ['0.00', '-0.00', '-0.50', '999.99', '1000.00', '1.5', '-1.25'],
  'decimal(3,3)': ['0.123', '1.234'],
  'decimal(40,3)': ['1.234', `${'1'.repeat(37)}.000`],
  float: ['1.5', '0.001', '0.01', '123456', '1234567', '1.50', '2.0', '-0', '-0.001'],
  double: ['1.234', '0.000001', '123456789012.34', '1234567890123.45', '1e5', '-3.10'],
  boolean: ['true', 'false', 'TRUE', 'falsy', 't'],
  date: [
    '2024-02-28',
    '2023-02-29',
    '2024-02-29',
    '0000-01-01',
    '2026-08-31',
    '2026-09-31',
    '2026-12-31',
    '2026-11-30',
  ],
  time: ['00:00:00', '23:59:59.999999999', '24:00:00', '12:30:00.500', '12:30:00.0', '12:30:00.1234567891'],
  timestamp: ['2026-01-31 23:59:59', '2026-01-31T00:00:00.120Z', '2026-04-30T10:00:00Z', '2026-04-31 10:00:00'],
};

const edited = (text: string) =>
  fc
    .tuple(fc.nat(text.length), fc.constantFrom(0, 1), fc.constantFrom(...Array.from('0139-.:, "TZ/'), ''))
    .map(([at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut));
const often = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>) => fc.oneof({ arbitrary: usual, weight: 5 }, rare);
const fieldOf = (type: string) =>
  fc
    .constantFrom(...SEEDS[type]!, '')
    .chain((seed) => often(fc.constant(seed), edited(seed)))
    .chain((text) => often(fc.constant(text), fc.constant(`"${text.replaceAll('"', '""')}"`)));

const cases = fc
  .array(
    fc.record({
      type: fc.constantFrom(...Object.keys(SEEDS)),
      nullable: fc.boolean(),
      length: fc.constantFrom(undefined, 20),
      decimal: fc.constantFrom(undefined, '.' as const, 'unknown' as const),
    }),
    { minLength: 1, maxLength: 3 },
  )
  .chain((columns) =>
    fc.record({
      columns: fc.constant(columns),
      reversed: fc.boolean(),
      quote: often(fc.constant(0x22), fc.constant(-1)),
      lines: fc.array(
        fc.tuple(...columns.map(({ type }) => fieldOf(type))).map((fields) => fields.join()),
        { minLength: 20, maxLength: 40 },
      ),
    }),
  );

test('a record that the kernel takes gives the cells that the general reader gives, and any other is left as it is', () => {
  const taken = new Set<string>();
  const property = fc.property(cases, ({ columns, reversed, quote, lines }) => {
    const ordered = reversed ? columns.toReversed() : columns;
    const targets = columns.map((_, field) => (reversed ? columns.length - 1 - field : field));
    const schema: TableSchema = {
      columns: ordered.map(({ type, nullable, length }, i) => ({
        name: `c${i}`,
        type: parseType(type),
        nullable,
        length: type === 'string' ? length : undefined,
      })),
    };
    const spellings = ordered.map(({ decimal }) => ({ decimal }));
    const data = Buffer.from(lines.join('\n'));
    let at = 0;
    const bounds = lines.flatMap((line) => [at, (at += Buffer.byteLength(line) + 1) - 1]);
    const header = Buffer.from(lines[0]!);
    const layout = { columns: schema.columns, spellings, targets, delimiter: 0x2c, quote, headerBytes: header.length };
    const split = plainRecords(layout)!(data, bounds)!;

    const builder = new RowBuilder(schema, spellings);
    const dialect = { delimiter: 0x2c, quote, trim: false };
    const read = fieldReader(builder, {
      dialect,
      nulls: [],
      targets,
      takesEmpty: emptyIsValue(schema),
      header,
      skips: 'blank',
    });
    lines.forEach((line, record) => {
      const [start, end] = [bounds[2 * record]!, bounds[2 * record + 1]!];
      if (split.plain[record] === 0) return expect(split.data.toString('utf8', start, end)).toBe(line);
      builder.begin(data, 1);
      expect(read(start, end), line).toBe(true);
      builder.endRow(0);
      const general = builder.finish({ origin: '', start: 0, end: 1, logTime: 0, checksum: 0 });
      ordered.forEach(({ type }, column) => {
        const [from, to] = split.cells.subarray(2 * (record * ordered.length + column));
        expect(from === -1 ? null : split.data.toString('utf8', from, to), line).toBe(
          general.columns[column]!.asText().text(0),
        );
        if (from !== -1) taken.add(type);
      });
    });
  });
  fc.assert(property, { seed: 11, numRuns: 1500 });
  expect(Object.keys(SEEDS).filter((type) => !taken.has(type))).toEqual(['decimal(3,3)']);
});

test('input that is larger than its memory is left to the general reader', () => {
  const columns = [{ name: 'text', type: parseType('string'), nullable: true }];
  const split = plainRecords({
    columns,
    spellings: [],
    targets: [0],
    delimiter: 0x2c,
    quote: 0x22,
    headerBytes: undefined,
  })!;
  expect(split(Buffer.alloc(9_000_000, 'a'), [0, 9_000_000])).toBeUndefined();
  expect(split(Buffer.from('a'), [0, 1])?.plain).toEqual(Buffer.of(1));
});
