import { text } from 'node:stream/consumers';
import type { Value } from '@weir/core';
import { schemaOf } from '@weir/testing/conformance';
import { expect, test } from 'vitest';
import { Archive } from '../src/reading/xlsx/archive.js';
import { byteFile, writeFile } from './container-support.js';

async function partOf(bytes: Buffer, path: string) {
  const archive = await Archive.open(byteFile(bytes));
  return text(
    (async function* () {
      for await (const block of archive.blocks(`xl/${path}.xml`)) yield block.bytes;
    })(),
  );
}

test.each<[string, Value, string]>([
  ['string', '=1+1', 'text =1+1'],
  ['string', '007', 'text 007'],
  ['string', ' <&>\r\n\0_x0041_', 'text  &lt;&amp;&gt;&#13;\n_x0000__x005F_x0041_'],
  ['bigint', -999_999_999_999_999n, 'number -999999999999999'],
  ['bigint', 1_000_000_000_000_001n, 'text 1000000000000001'],
  ['decimal(38,18)', '100.500000000000000000', 'number 100.5'],
  ['decimal(38,2)', '12345678901234.56', 'text 12345678901234.56'],
  ['double', 0.1 + 0.2, 'number 0.30000000000000004'],
  ['double', -0, 'text -0'],
  ['double', NaN, 'text NaN'],
  ['date', '1900-03-01', 'number 61'],
  ['date', '1900-02-28', 'text 1900-02-28'],
  ['time', '18:00:00', 'number 0.75'],
  ['timestamp', '1970-01-01 06:00:00', 'number 25569.25'],
  ['timestamp', '1970-01-01 06:00:00.0001', 'text 1970-01-01 06:00:00.0001'],
  ['timestamp_tz', '1970-01-01 06:00:00+01:00', 'text 1970-01-01 06:00:00+01:00'],
])('writes the %s %o as %j', async (type, value, expected) => {
  const { bytes } = await writeFile('xlsx', schemaOf({ value: type }), [[value]]);
  const cell = /<c r="A2" s="\d+"(?: t="inlineStr"><is><t xml:space="preserve">(.*)<\/t>|><v>(.*)<\/v>)/s;
  const [, asText, asNumber] = cell.exec(await partOf(bytes, 'worksheets/sheet1')) ?? [];
  expect(asText === undefined ? `number ${asNumber}` : `text ${asText}`).toBe(expected);
});

test('rejects a cell that is too long, and refuses too many columns', async () => {
  const { rejected } = await writeFile('xlsx', schemaOf({ a: 'string' }), [['é'.repeat(32_767)], ['x'.repeat(32_768)]]);
  expect(rejected).toEqual(['Column "a": it has 32768 characters, and a cell holds 32767.']);
  const wide = schemaOf(Object.fromEntries(Array.from({ length: 16_385 }, (_, i) => [`c${i}`, 'int'])));
  await expect(writeFile('xlsx', wide, [])).rejects.toThrow('A sheet holds 16384 columns');
});

test('goes on in a new sheet, with the header, once one is full', async () => {
  const rows = new Array<Value[]>(1_048_574).fill([null]).concat([[1], [2]]);
  const { bytes } = await writeFile('xlsx', schemaOf({ id: 'int' }), rows);
  expect((await partOf(bytes, 'worksheets/sheet1')).slice(-80)).toMatch(
    /"A1048576" s="\d+"><v>1<\/v><\/c><\/row><\/sheetData>/,
  );
  expect(await partOf(bytes, 'worksheets/sheet2')).toMatch(
    /"A1".*>id<.*"A2" s="\d+"><v>2<\/v><\/c><\/row><\/sheetData>/,
  );
  expect((await partOf(bytes, 'workbook')).match(/<sheet /g)).toHaveLength(2);
});
