import { RowBatch } from '@weir/core';
import { schemaOf } from '@weir/testing/conformance';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type EncodedColumn, textEncoder } from '../src/sql/text-encoder.js';

const schema = schemaOf({ a: 'string', b: 'string', c: 'string' });

/** Rows that have kinds never go through the kernel. */
function bothWays(rows: (string | null)[][], columns: EncodedColumn[]) {
  return [undefined, rows.map(() => 'insert' as const)].map((kinds) => {
    const rejected: number[] = [];
    const encode = textEncoder(columns, { refusesNul: 'No NUL.' }, (_batch, row) => rejected.push(row));
    const { data, offsets } = encode(RowBatch.of(schema, rows, { origin: '', kinds }));
    return { text: data.toString(), offsets, rejected };
  });
}

const column = (source: number, safeBytes = Infinity, refusesNull = false): EncodedColumn => ({
  name: `c${source}`,
  source,
  isKey: false,
  refusesNull,
  fit: { safeBytes, convert: (text) => `<${text}>` },
});

test('rows are written the same with the kernel and without', () => {
  const unit = fc.oneof(
    { arbitrary: fc.constantFrom('a', 'é', ' ', '\x0e', '[', ']'), weight: 40 },
    fc.constantFrom(...Array.from('\\\t\n\r\0\x01')),
  );
  const cell = fc.option(fc.string({ unit, maxLength: 35, size: 'max' }));
  const columns = fc.array(fc.tuple(fc.nat(2), fc.constantFrom(Infinity, 16, 0), fc.boolean()), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(
    fc.array(fc.tuple(cell, cell, cell), { maxLength: 30, size: 'max' }),
    columns,
    (rows, picks) => {
      const [fast, general] = bothWays(
        rows,
        picks.map((pick) => column(...pick)),
      );
      expect(fast).toEqual(general);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 400 });
});

test.each([5, 9])(
  'a batch of %i MB, whose lines do not fit into the memory of the kernel, is written whole',
  (megabytes) => {
    const rows = Array.from({ length: megabytes }, (_, i) => [String(i).repeat(1_000_000), null, '']);
    const [fast, general] = bothWays(rows, [column(0), column(1), column(2)]);
    expect(fast!.text === general!.text && fast!.text.length).toBe(megabytes * 1_000_005);
  },
);
