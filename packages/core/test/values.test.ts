import { formatJson, formatValue, parseType, parseValue, RecordError } from '@weir/core';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';

function respell(name: string, text: string) {
  const type = parseType(name);
  return formatValue(type, parseValue(type, text));
}

afterEach(() => void vi.unstubAllEnvs());

const NESTED = '{id = bigint, at = timestamp_tz, m = map<int, array<double>>, b = bytes}';

test.for([
  ['tinyint', '-128'],
  ['smallint', '32767'],
  ['int', '-2147483648'],
  ['bigint', '-9223372036854775808'],
  ['bigint', '9223372036854775807'],
  ['bigint', '9007199254740993'],
  ['decimal(20,0)', '18446744073709551615'],
  ['decimal(39,9)', '-123456789012345678901234567890.123456789'],
  ...['float', 'double'].flatMap((type) => ['NaN', 'Infinity', '-Infinity', '-0', '0.1'].map((text) => [type, text])),
  ['double', '5e-324'],
  ['double', '1.7976931348623157e+308'],
  ['float', '3.4028235e+38'],
  ['string', ' a\0上😀 '],
  ['bytes', 'AP8='],
  ['date', '0001-01-01'],
  ['date', '2000-02-29'],
  ['time', '23:59:59.999999999'],
  ['timestamp', '9999-12-31 23:59:59.000000001'],
  ['timestamp_tz', '2024-01-01 00:00:00.123456-03:30'],
  ['array<array<decimal(2,1)>>', '[[1.5,2.0],[3.0,null]]'],
  [NESTED, '{"id":9007199254740993,"at":"2024-01-01T00:00:00+05:45","m":{"2":["NaN"],"1":null},"b":"AP8="}'],
])('the %s %j is kept exactly', ([type, text]) => {
  expect(respell(type!, text!)).toBe(text);
});

test.for([
  ['int', ' +007 ', '7'],
  ['bigint', '9.223372036854775807e18', '9223372036854775807'],
  ['decimal(4,2)', '-.5', '-0.50'],
  ['decimal(4,2)', '-0.000', '0.00'],
  ['double', '-INF', '-Infinity'],
  ['boolean', 'Yes', 'true'],
  ['bytes', '\\x00FF', 'AP8='],
  ['date', '2024/5/1', '2024-05-01'],
  ['time', '9:05', '09:05:00'],
  ['timestamp', '2024-05-01T09:05:00,500Z', '2024-05-01 09:05:00.5'],
  ['timestamp_tz', '2024-05-01 09:05:00 -0000', '2024-05-01 09:05:00+00:00'],
  ['{a = int, b = string}', ' { "b" : "\\u4e0a", "other": [{}] } ', '{"a":null,"b":"上"}'],
])('the %s %j is read as %j', ([type, text, canonical]) => {
  expect(respell(type!, text!)).toBe(canonical);
});

test.for([
  ['tinyint', '128'],
  ['bigint', '9223372036854775808'],
  ['bigint', '-9223372036854775809'],
  ['bigint', '1e999999'],
  ...['1.5', '', '-', '0x10', '1,000'].map((text) => ['int', text]),
  ...['1.234', '100', 'NaN'].map((text) => ['decimal(4,2)', text]),
  ['float', '1e39'],
  ['double', '1e-400'],
  ['boolean', '2'],
  ['string', '\ud83d'],
  ['array<string>', '["\ud83d"]'],
  ['bytes', 'AP8*'],
  ['null', '0'],
  ...['1900-02-29', '0000-00-00', '03/04/2026', '2024-05-01 00:00:01'].map((text) => ['date', text]),
  ...['24:00:00', '00:00:00.0000000001'].map((text) => ['time', text]),
  ['timestamp', '2024-05-01 09:05:00+02:00'],
  ['timestamp_tz', '2024-05-01 09:05:00'],
  ['timestamp_tz', '2024-05-01 09:05:00+18:01'],
  ...['[1,]', '[1] 2', '{}'].map((text) => ['array<int>', text]),
  ['map<int, int>', '{"1":1,"01":2}'],
])('the %s %j is rejected, not bent', ([type, text]) => {
  expect(() => respell(type!, text!)).toThrow(RecordError);
});

test('JSON that nests without end is rejected before the stack runs out', () => {
  expect(() => respell('array<string>', '['.repeat(100_000))).toThrow('nests more than 256 deep');
});

test.for(['Asia/Tokyo', 'America/New_York', 'Pacific/Apia'])('dates and times are the same with TZ=%s', (zone) => {
  vi.stubEnv('TZ', zone);
  expect(new Date(0).getTimezoneOffset()).not.toBe(0);
  // Each of the last two is skipped by the clocks of one of these zones.
  for (const text of ['2024-05-11 00:00:00', '2024-03-10 02:30:00', '2011-12-30 12:00:00']) {
    expect([respell('timestamp', text), respell('date', text.slice(0, 10))]).toEqual([text, text.slice(0, 10)]);
  }
});

test('every float and double survives text and JSON', () => {
  const property = fc.property(fc.float(), fc.double(), (float, double) => {
    const type = parseType('{f = float, d = double}');
    expect(parseValue(type, formatJson(type, [float, double]))).toEqual([float, double]);
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
});

test('a whole number whose point may separate thousands is refused, not guessed', () => {
  expect(() => parseValue({ kind: 'int' }, '1.000')).toThrow('ambiguous');
  expect(parseValue({ kind: 'int' }, '1000.00')).toBe(1000);
});
