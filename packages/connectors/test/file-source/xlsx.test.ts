import { schemaOf } from '@weir/testing/conformance';
import { expect, test } from 'vitest';
import { failure, loadFile, schemaSpec } from '../support/file-source-rig.js';
import { row, workbookOf, zipOf } from '../support/workbook.js';

const sheetOf = (...rows: string[]) => workbookOf({ sheets: { Data: rows.join('') } });

test.each([
  [14, '46053', false, 'date', '2026-01-31'],
  [14, '44591', true, 'date', '2026-01-31'],
  [14, '59', false, 'date', '1900-02-28'],
  [14, '60', false, 'string', '1900-02-29'],
  [14, '46053.5', false, 'timestamp', '2026-01-31 12:00:00'],
  ['[$-409]d\\-mmm\\-yy;@', '46053', false, 'date', '2026-01-31'],
  [22, '46053.999988425923', false, 'timestamp', '2026-01-31 23:59:59'],
  ['h:mm:ss.000 AM/PM', '0.57291809027777774', false, 'time', '13:45:00.123'],
  ['[h]:mm', '1.5', false, 'string', '36:00:00'],
  ['0.00 "days";[Red]0.00', '1.25', false, 'decimal(18,2)', '1.25'],
  ['00000', '501', false, 'string', '00501'],
  [0, '1234.5599999999999', false, 'decimal(18,2)', '1234.56'],
  [0, '9007199254740993', false, 'bigint', '9007199254740993'],
  [0, '1.234', false, 'decimal(18,3)', '1.234'],
  [0, '1.5E-3', false, 'decimal(18,4)', '0.0015'],
])('with the number format %j, %s (1904: %s) is the %s %s', async (format, stored, is1904, type, value) => {
  const sheets = { Data: row(['a']) + row([`<c s="1"><v>${stored}</v></c>`]) };
  expect(await loadFile('in.xlsx', workbookOf({ sheets, formats: [format], is1904 }))).toMatchObject({
    columns: [`a ${type}`],
    rows: [[value]],
  });
});

test('text stays text, whether shared, in runs or computed, and formulas give their results', async () => {
  const strings = ['<t>12</t>', '<r><t>a, "b</t></r><r><t>"&amp;_x000D_\n_x005F_x0041_</t></r><rPh><t>guide</t></rPh>'];
  const cells = [
    '<c t="s"><v>0</v></c>',
    '<c t="s"><v>1</v></c>',
    '<c t="str"><f>A2</f><v>12</v></c>',
    '<c><f>1+1</f><v>2</v></c>',
    '<c t="b"><v>1</v></c>',
  ];
  expect(
    await loadFile('in', workbookOf({ sheets: { Data: row(['a', 'b', 'c', 'd', 'e']) + row(cells) }, strings })),
  ).toMatchObject({
    columns: ['a string', 'b string', 'c string', 'd bigint', 'e boolean'],
    rows: [['12', 'a, "b"&\r\n_x0041_', '12', '2', 'true']],
  });
});

test('a number that was typed as text is a number beside others, unless that would change it', async () => {
  const { rows } = await loadFile('in.xlsx', sheetOf(row(['a', 'b']), row([1.234, 1]), row(['2,5', '02'])));
  expect(rows).toEqual([
    ['1.234', '1'],
    ['2.500', '02'],
  ]);
});

test('a table is found below a title and beside a margin, and bad cells are named by their row', async () => {
  const margin = '<c r="B1"/>';
  const content = sheetOf(
    row(['Orders']),
    row([margin, 'ID', 'Note'], 3),
    row([margin, 1]),
    row([margin], 7),
    row([margin, '<c t="e"><v>#DIV/0!</v></c>']),
    row([margin, '<c r="C9"><f>1+1</f></c>']),
    row([margin, 2, 'x']),
  );
  const settings = { target: schemaOf({ id: 'int', note: 'string' }), maxRows: 1, resumesAlways: true };
  expect(await loadFile('in.xlsx', content, {}, settings)).toMatchObject({
    unit: 'row',
    rows: [
      ['1', null],
      ['2', 'x'],
    ],
    positions: [4, 10],
    faults: [
      { position: 8, reason: 'Column "id": "#DIV/0!" is not a whole number.' },
      { position: 9, reason: expect.stringContaining('"C9" has no stored result') },
    ],
  });
});

test('the sheet is the one that is named, that has the columns, or that first holds a table', async () => {
  const sheets = { Cover: row(['Hello']), Orders: row(['a', 'b']) + row([1, 2]), Stock: row(['c', 'd']) + row([3, 4]) };
  const load = (given = {}) => loadFile('in.xlsx', workbookOf({ sheets }), given);
  expect(await load()).toMatchObject({
    rows: [['1', '2']],
    log: expect.stringContaining('It also has "Cover", "Stock"'),
  });
  for (const given of [
    { format: { sheet: 'stock' } },
    { format: { sheet: 3 } },
    { schema: schemaSpec({ c: 'int', d: 'int' }) },
  ]) {
    expect((await load(given)).rows).toEqual([['3', '4']]);
  }
  await expect(load({ format: { sheet: 'Stok' } })).rejects.toSatisfy(failure('no_sheet', 'Did you mean "Stock"'));
});

test('a table that fills its sheet runs on in the next', async () => {
  const sheets = { One: row(['a']) + row([1], 1_048_576), Two: row(['a']) + row([2]), Three: row(['a']) + row([3]) };
  expect(await loadFile('in.xlsx', workbookOf({ sheets }))).toMatchObject({
    rows: [['1'], ['2']],
    positions: [1_048_576, 1_048_578],
  });
});

test('a row that repeats a long text past the limit is refused', async () => {
  const wide = row(Array.from({ length: 5000 }, () => '<c t="s"><v>0</v></c>'));
  const sheets = { Data: row(['a']) + row([1]).repeat(100) + wide + row([2]) };
  const { rows, faults } = await loadFile(
    'in.xlsx',
    workbookOf({ sheets, strings: [`<t>${'x'.repeat(1_000_000)}</t>`] }),
  );
  expect([rows.length, faults.map(({ code }) => code)]).toEqual([101, ['too_large']]);
});

test.each([
  ['cut short', () => sheetOf(row(['a'])).subarray(0, 300), 'cannot be read as xlsx'],
  ['no workbook', () => zipOf({ 'a.csv': 'a\n1\n' }), 'no workbook'],
  ['broken inside', () => sheetOf('<row><c>'), 'cannot be read as xlsx'],
  ['nested without end', () => sheetOf('<a>'.repeat(1000)), 'nests more than 64'],
  ['a zip bomb', () => sheetOf(' '.repeat(70 * 1024 * 1024)), 'zip bomb'],
  ['one endless value', () => sheetOf(row(['x'.repeat(20 * 1024 * 1024)])), 'has over'],
])('a file that is %s is refused', async (_, content, cause) => {
  await expect(loadFile('in.xlsx', content())).rejects.toSatisfy(failure('bad_file', 'in.xlsx', cause));
});
