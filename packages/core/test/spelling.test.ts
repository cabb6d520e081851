import { formatValue, parseSpelled, parseType, RecordError, RowBuilder, type Spelling } from '@weir/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';

function spelled(name: string, text: string, spelling: Spelling = {}) {
  const type = parseType(name);
  const value = parseSpelled(type, text, spelling);
  return value === null ? null : formatValue(type, value);
}

test.for<[string, string, Spelling, string | null]>([
  ['double', '1,234,567', {}, '1234567'],
  ['double', '12,34,567.5', {}, '1234567.5'],
  ['double', '0,125', {}, '0.125'],
  ['double', '1.234', {}, '1.234'],
  ['double', '1.234', { decimal: ',' }, '1234'],
  ['double', '１２．５', {}, '12.5'],
  ['int', '1,000', { decimal: ',' }, '1'],
  ['int', '1 000-', {}, '-1000'],
  ['int', ' ', {}, null],
  ['date', '01/01/2026', {}, '2026-01-01'],
  ['date', '20260131', {}, '2026-01-31'],
  ['date', '2026年1月31日', {}, '2026-01-31'],
  ['date', '31-Jan-69', { dateOrder: 'dmy' }, '1969-01-31'],
  ['time', '12:05 am', {}, '00:05:00'],
  ['timestamp', 'January 31, 2026 at 12:05 PM', {}, '2026-01-31 12:05:00'],
  ['timestamp_tz', 'Sat, 31 Jan 2026 10:00:00 GMT', {}, '2026-01-31 10:00:00+00:00'],
])('the %s %j with %j is %j', ([type, text, spelling, canonical]) => {
  expect(spelled(type, text, spelling)).toBe(canonical);
});

test.for<[string, string, Spelling, string]>([
  ['double', '1,234', {}, 'is ambiguous'],
  ['double', '1.234', { decimal: 'unknown' }, 'is ambiguous'],
  ['int', '1.000', {}, 'is ambiguous'],
  ['double', '1,5', { decimal: '.' }, 'is not a number with "."'],
  ['double', '1,23,4', {}, 'is not a number'],
  ['int', '1,5', {}, 'is not a whole number'],
  ['date', '03/04/2026', {}, 'is ambiguous'],
  ['date', '31/01/26', {}, 'is ambiguous'],
  ['date', '31/01/2026', { dateOrder: 'mdy' }, 'is not a date in the order mdy'],
  ['date', '30.02.2026', {}, 'is not a day'],
  ['time', '13:00 PM', {}, 'is not a time'],
])('the %s %j with %j %s', ([type, text, spelling, why]) => {
  expect(() => spelled(type, text, spelling)).toThrow(`"${text}" ${why}`);
});

const numbers = fc.string({
  unit: fc.constantFrom('0', '1', '12', '234', '000', '.', ',', '-'),
  minLength: 1,
  maxLength: 4,
});
const part = fc.constantFrom('01', '02', '12', '13', '30', '00', '1');
const dates = fc
  .tuple(
    part,
    fc.constantFrom('.', '/', '-', ':'),
    part,
    fc.constantFrom('2026', '0000', '26'),
    fc.constantFrom('', '', ' 10:00:00.50', 'T10:00:00+01:00', 'x'),
  )
  .map(([first, dash, second, year, rest]) => [first, second, year].join(dash) + rest);

test.for([
  ...['int', 'double', 'decimal(8,2)', 'decimal(8,4)'].map((name) => ({ name, texts: numbers })),
  ...['date', 'timestamp', 'timestamp_tz'].map((name) => ({ name, texts: dates })),
  { name: 'boolean', texts: fc.constantFrom('TRUE', 'False', 'true', 'Tru\x05', 'falsE ', 'FALSY') },
])('a $name is the same from bytes as from text, in every spelling', ({ name, texts }) => {
  const schema = { columns: [{ name: 'a', type: parseType(name), nullable: true }] };
  const spellings = fc.record<Spelling>({
    decimal: fc.constantFrom(undefined, '.', ',', 'unknown'),
    dateOrder: fc.constantFrom(undefined, 'dmy', 'mdy'),
  });
  const property = fc.property(texts, spellings, (text, spelling) => {
    const outcome = (set: (builder: RowBuilder) => void) => {
      const builder = new RowBuilder(schema, [spelling]);
      builder.begin(Buffer.from(text), 1);
      try {
        set(builder);
      } catch (error) {
        if (error instanceof RecordError) return error.reason;
        throw error;
      }
      builder.endRow(0);
      return builder.finish({ origin: '', start: 0, end: 1, logTime: 0, checksum: 0 }).columns[0]!.asText().text(0);
    };
    expect(outcome((builder) => builder.setBytes(0, 0, text.length))).toBe(
      outcome((builder) => builder.setText(0, text)),
    );
  });
  fc.assert(property, { seed: 7, numRuns: 1500 });
});
