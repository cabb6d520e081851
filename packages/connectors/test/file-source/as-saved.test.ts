import { gzipSync } from 'node:zlib';
import { schemaOf } from '@weir/testing/conformance';
import { describe, expect, test } from 'vitest';
import { failure, loadFile, schemaSpec } from '../support/file-source-rig.js';

const TYPES = { id: 'bigint', name: 'string', amount: 'decimal(18,2)', paid: 'boolean', due_on: 'date' };
const CLEAN = 'id,name,amount,paid,due_on\n1,Bäckerei Süd,1234.50,true,2026-01-31\n2,"A, B",-7.25,false,2026-03-04\n';
const ROWS = [
  ['1', 'Bäckerei Süd', '1234.50', 'true', '2026-01-31'],
  ['2', 'A, B', '-7.25', 'false', '2026-03-04'],
];
const delimited = (delimiter: string) => CLEAN.replace(/,(?! )/g, delimiter);
const dated = (first: string, second: string) => CLEAN.replace('2026-01-31', first).replace('2026-03-04', second);
const amounts = (first: string, second: string) => delimited(';').replace('1234.50', first).replace('-7.25', second);

const SAVED: Record<string, string | Buffer> = {
  'nothing odd': CLEAN,
  'a byte order mark': `\ufeff${CLEAN}`,
  'a byte order mark and a quoted name': `\ufeff"id"${CLEAN.slice(2)}`,
  'UTF-16LE and tabs': Buffer.from(`\ufeff${delimited('\t')}`, 'utf16le'),
  'UTF-16BE': Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16(),
  'UTF-16LE with no mark': Buffer.from(CLEAN, 'utf16le'),
  'UTF-16BE with no mark': Buffer.from(CLEAN, 'utf16le').swap16(),
  'windows-1252': Buffer.from(CLEAN, 'latin1'),
  'windows-1252 in gzip': gzipSync(Buffer.from(CLEAN, 'latin1')),
  CRLF: CLEAN.replaceAll('\n', '\r\n'),
  CR: CLEAN.replaceAll('\n', '\r'),
  'no last line break': CLEAN.trimEnd(),
  semicolons: delimited(';'),
  bars: delimited('|'),
  'a sep= line': `sep=:\r\n${delimited(':')}`,
  'a blank after each delimiter': delimited(', '),
  'every field in quotes': CLEAN.replace(/"A, B"|[^,\n]+/g, (field) => (field.startsWith('"') ? field : `"${field}"`)),
  'blank rows and bare delimiters': `\n${CLEAN.replace('\n2', '\n \n,,,,\n2')},,,,\n\n`,
  'empty columns at the end': CLEAN.replaceAll('\n', ',,\n'),
  'a delimiter after each row but the header': CLEAN.replace(/(?<=\d)\n/g, ',\n'),
  'an empty column in front': CLEAN.replace(/^(?=.)/gm, ','),
  'a title': `Orders\n${CLEAN}`,
  'a padded title and an empty row': `Orders 2026,,,,\n,,,,\n${CLEAN}`,
  'a title with commas above semicolons': `Orders, all regions, 2026\n\n${delimited(';')}`,
  'details of the export': `Report,Orders\nExported,2026-05-01\n\n${CLEAN}`,
  'other case and spacing in the header': CLEAN.replace('id,name', 'ID , Name').replace('due_on', 'Due On'),
  'decimal commas': amounts('1234,50', '-7,25'),
  'points between thousands': amounts('1.234,50', '-7,25'),
  'commas between thousands': amounts('1,234.50', '-7.25'),
  'blanks between thousands': amounts('1\u00a0234,50', '\u22127,25'),
  "an accountant's signs": amounts("1'234.50", '(7.25)'),
  exponents: amounts('1.2345e3', '-725e-2'),
  'the day first': dated('31.01.2026', '04.03.2026'),
  'the month first': dated('1/31/2026', '3/4/2026'),
  'names of months': dated('31 Jan 2026', '"March 4th, 2026"'),
  'booleans in capitals': CLEAN.replace('true', 'TRUE').replace('false', 'False'),
  'yes and no': CLEAN.replace('true', 'Yes').replace('false', 'no'),
  'booleans in German': CLEAN.replace('true', 'WAHR').replace('false', 'FALSCH'),
};

describe.each([
  ['inferred types', {}, {}],
  ['a schema', { schema: schemaSpec({ ...TYPES, id: 'bigint!' }) }, {}],
  ["the target's types", {}, { target: schemaOf(TYPES) }],
])('with %s, the same rows come from a file with', (_, given, settings) => {
  test.each(Object.keys(SAVED))('%s', async (name) => {
    expect(await loadFile('orders.csv', SAVED[name]!, given, settings)).toMatchObject({ rows: ROWS, faults: [] });
  });
});

test('each guess is told with the option that overrides it', async () => {
  const content = `Orders\n\n${amounts('1234,50', '-7,25').replace('2026-01-31', '31.01.2026')}`;
  const { log } = await loadFile('orders.csv', Buffer.from(content, 'latin1'));
  for (const option of ['charset', 'delimiter', 'skip_lines', 'decimal', 'date_order']) expect(log).toContain(option);
  expect(log).toContain('amount decimal(18,2)');
});

test.each([
  ['a,b\n1,03/04/2026\n2,05/06/2026\n', 'date', '03/04/2026', { date_order: 'mdy' }, '2026-03-04'],
  ['a;b\n1;1.234\n2;12\n', 'double', '1.234', { decimal: ',' }, '1234'],
  ['a\tb\n1\t1.234\n2\t12\n', 'double', '1.234', { decimal: '.' }, '1.234'],
  ['a,b\n1,"1,234"\n2,12\n', 'int', '1,234', { decimal: '.' }, '1234'],
])('%j stops until an option settles it', async (content, type, value, format, settled) => {
  const target = schemaOf({ a: 'int', b: type });
  const named = failure('ambiguous_value', 'in.csv, line 2', '"b"', value, Object.keys(format)[0]!);
  for (const settings of [{}, { target }]) {
    await expect(loadFile('in.csv', content, {}, settings)).rejects.toSatisfy(named);
    expect((await loadFile('in.csv', content, { format }, settings)).rows[0]).toEqual(['1', settled]);
  }
  expect((await loadFile('in.csv', content, { types: { b: 'string' } })).rows[0]).toEqual(['1', value]);
});

test('a list beside it does not make thousands of 1.234 between commas', async () => {
  await expect(loadFile('in.csv', 'a,b\n1.234,"1,2"\n')).rejects.toSatisfy(failure('ambiguous_value', '1.234'));
});

test('a record of endless delimiters is refused', async () => {
  const { faults, positions } = await loadFile('in.csv', `a,b\n1,2\n1${','.repeat(4_000_000)}\n3,4\n`);
  expect([positions, faults[0]!.reason]).toEqual([[2, 4], 'The record has more than 131072 fields.']);
});

test('a value far down, or in the next column, settles the order of a date', async () => {
  const target = schemaOf({ a: 'date', b: 'date' });
  const late = await loadFile('in.csv', `a,b\n${'03/04/2026,\n'.repeat(25_000)}13/04/2026,\n`, {}, { target });
  const beside = await loadFile('in.csv', 'a,b\n03/04/2026,04/13/2026\n', {}, { target });
  expect([late.rows[0]![0], beside.rows[0]![0]]).toEqual(['2026-04-03', '2026-03-04']);
});

test.each([
  ['1;1.234;', 'decimal'],
  ['1;;03/04/2026', 'date_order'],
  ['1;;31/01/26', 'date_order'],
])('%s past the records that were looked at stops the run, and is no bad row', async (line, option) => {
  const target = schemaOf({ a: 'int', b: 'double', c: 'date' });
  await expect(loadFile('in.csv', `a;b;c\n${'1;2;\n'.repeat(10_000)}${line}\n`, {}, { target })).rejects.toSatisfy(
    failure('ambiguous_value', 'in.csv, line 10002', option),
  );
});

test.each([
  ['id\n1\nx,y\n', [['1']], 3],
  ['name\nAnn\nA,B,C\nBob\n', [['Ann'], ['Bob']], 3],
  ['id\n1\n\nx,y\n2\n', [['1'], ['2']], 4],
])('a row of %j with a delimiter too many does not turn those above it into a title', async (content, kept, line) => {
  const { rows, faults } = await loadFile('in.csv', content);
  expect([rows, faults.map(({ position }) => position)]).toEqual([kept, [line]]);
});

test('an accent that first comes after a megabyte still shows the encoding', async () => {
  const content = Buffer.from(`a,b\n${`1,${'x'.repeat(1000)}\n`.repeat(1500)}2,Süd \x80\n`, 'latin1');
  expect((await loadFile('in.csv', content)).rows.at(-1)).toEqual(['2', 'Süd €']);
});

test('Cyrillic in its Windows encoding is not taken for Western text', async () => {
  const encode = (text: string) =>
    Buffer.from(Array.from(text, (c) => (c >= 'А' ? c.charCodeAt(0) - 0x350 : c.charCodeAt(0))));
  const text = 'Поставка товаров для нового магазина на северной стороне города';
  expect((await loadFile('in.csv', encode(`a;b\n1;${text}\n`))).rows).toEqual([['1', text]]);
  const tooShort = encode('a;b\n1;Щщъыэ\n');
  await expect(loadFile('in.csv', tooShort)).rejects.toSatisfy(failure('unknown_encoding', 'charset'));
  expect((await loadFile('in.csv', tooShort, { format: { charset: 'windows-1251' } })).rows).toEqual([['1', 'Щщъыэ']]);
});

test('one broken byte in UTF-8 costs one record', async () => {
  const content = Buffer.concat([Buffer.from('a,b\n1,Süd\n2,'), Buffer.of(0xff), Buffer.from('\n3,Süd\n')]);
  expect(await loadFile('in.csv', content)).toMatchObject({ positions: [2, 4], faults: [{ code: 'bad_encoding' }] });
});

test('names that are missing or come twice are made distinct', async () => {
  const { columns } = await loadFile('in.csv', ',a,a,a_2,\n1,2,3,4,\n');
  expect(columns).toEqual(['column_1 bigint', 'a bigint', 'a_3 bigint', 'a_2 bigint']);
});

test('a bad record has its physical line, column and value, and its neighbours arrive', async () => {
  const content = 'Title\n\nid,note\r\n1,"a\r\nb"\r\n\r\nx7,"c""d"\r\n3,"open\r\n4,a,\r\n5,""\r\n';
  const { rows, positions, faults, unit } = await loadFile(
    'in.csv',
    content,
    {},
    { target: schemaOf({ id: 'int', note: 'string' }) },
  );
  expect({ rows, positions, unit }).toEqual({
    rows: [
      ['1', 'a\r\nb'],
      ['5', ''],
    ],
    positions: [4, 10],
    unit: 'line',
  });
  expect(faults).toMatchObject([
    { position: 7, reason: 'Column "id": "x7" is not a whole number.', record: 'x7,"c""d"' },
    { position: 8, code: 'bad_csv' },
    { position: 9, reason: expect.stringContaining('has 3 fields') },
  ]);
});

test.each([
  [{ delimiter: '||' }, 'a||b\n"x||y"||p|q\n', [['x||y', 'p|q']]],
  [{ delimiter: '§' }, 'a§b\n¨§"y\nz"\n', [['¨', 'y\nz']]],
  [{ quote: '' }, 'a\tb\n"x\t"y"\n', [['"x', '"y"']]],
  [{ quote: "'" }, "a,b\n'x,y',z\n", [['x,y', 'z']]],
  [
    { header: false },
    'x;y\nz;w\n',
    [
      ['x', 'y'],
      ['z', 'w'],
    ],
  ],
  [{ skip_lines: 2 }, 'p,q\nr,s\na,b\nx,y\n', [['x', 'y']]],
  [{ trim: true }, 'a,b\n x , "y\nz" \n', [['x', 'y\nz']]],
  [{ nulls: 'n/a' }, 'a,b\nn/a,"n/a"\n', [[null, 'n/a']]],
  [{ comment: '#' }, '#p,q\na,b\n# "odd\nx,#\n', [['x', '#']]],
  [{ comment: 'Total' }, 'a,b\n1,2\n"Total",2\n', [['1', '2']]],
  [{ empty_rows: 'keep' }, 'a,b\n,\n', [[null, null]]],
  [{ date_order: 'dmy' }, 'a\n03/04/26 1:05 PM\n', [['2026-04-03 13:05:00']]],
  [{ type: 'lines' }, 'a,b\n\n1\n', [['a,b'], [''], ['1']]],
  [
    { type: 'kv', delimiter: ' ' },
    'a=1 b="x y"\nc=2\n',
    [
      ['1', 'x y', null],
      [null, null, '2'],
    ],
  ],
])('the format %j reads %j', async (format, content, rows) => {
  expect(await loadFile('in.csv', content, { format })).toMatchObject({ rows, faults: [] });
});

test('a time with no zone fills a timestamp_tz only by utc_offset', async () => {
  const [content, settings] = [
    'at\n2026-01-31 10:00\n2026-01-31\n2026-01-31T10:00:00Z\n',
    { target: schemaOf({ at: 'timestamp_tz' }) },
  ];
  expect((await loadFile('in.csv', content, {}, settings)).faults[0]!.reason).toContain('utc_offset');
  const { rows } = await loadFile('in.csv', content, { format: { utc_offset: '+01:00' } }, settings);
  expect(rows.flat()).toEqual(['2026-01-31 10:00:00+01:00', '2026-01-31 00:00:00+01:00', '2026-01-31 10:00:00+00:00']);
});

test('an option that the format has no use for is refused', async () => {
  await expect(loadFile('in.csv', CLEAN, { format: { sheet: 2 } })).rejects.toSatisfy(failure('bad_option', 'sheet'));
});

test('one column of text is not divided at the punctuation in its values', async () => {
  expect((await loadFile('in.csv', 'name\na;b\nc;d\n')).rows).toEqual([['a;b'], ['c;d']]);
});
