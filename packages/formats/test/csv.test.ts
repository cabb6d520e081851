import { describe, expect, test } from 'vitest';
import { outputFormatOption } from '../src/index.js';
import { read, schemaOf, write } from './support.js';

const CSV = { type: 'csv' };
const HEADED = { type: 'csv', header: true };
const PAIR = schemaOf({ id: 'int', n: 'string' });
const TEXTS = schemaOf({ a: 'string', b: 'string' });

describe('fields', () => {
  test('with a line break and a delimiter in quotes come back as they went in', () => {
    const schema = schemaOf({ id: 'int', a: 'string', b: 'string' });
    const { rows, batch } = read(CSV, schema, '1,"a\nb","c,d"');
    expect(rows).toEqual([[1, 'a\nb', 'c,d']]);
    expect(write(CSV, schema, batch).text).toBe('1,"a\nb","c,d"\n');
  });

  test('that are empty are NULL, unless they are quoted text', () => {
    expect(read(CSV, PAIR, ',\n"",""\n').rows).toEqual([
      [null, null],
      [null, ''],
    ]);
  });

  test.each(['"', ''])('that are all empty make a row also between tabs, with the quote %j', (quote) => {
    expect(read({ ...CSV, delimiter: '\t', quote }, TEXTS, '\t\n\n \nÿ\tb\n').rows).toEqual([
      [null, null],
      ['ÿ', 'b'],
    ]);
  });

  test('keep their blanks, unless trim is set', () => {
    expect(read(CSV, PAIR, '1, a \n').rows).toEqual([[1, ' a ']]);
    expect(read({ ...CSV, trim: true }, PAIR, ' 1 ,\ta \n2, " b, c " \n , \n').rows).toEqual([
      [1, 'a'],
      [2, ' b, c '],
      [null, null],
    ]);
  });

  test('that are listed under nulls are NULL, unless they are quoted', () => {
    const { rows } = read({ ...CSV, nulls: ['\\N', 'n/a'] }, PAIR, 'n/a,\\N\n1,"n/a"\n2,n/a!\n');
    expect(rows).toEqual([
      [null, null],
      [1, 'n/a'],
      [2, 'n/a!'],
    ]);
  });

  test('are read with a decimal comma and the day first, once the format says so', () => {
    const schema = schemaOf({ amount: 'decimal(6,2)', on: 'date' });
    const [format, content] = [{ ...CSV, delimiter: ';' }, '1.234,5;03/04/2026\n'];
    expect(read({ ...format, decimal: ',', date_order: 'dmy' }, schema, content).rows).toEqual([
      ['1234.50', '2026-04-03'],
    ]);
    expect(read(format, schema, content).rejected).toMatchObject([{ code: 'bad_value' }]);
  });

  test('keep a U+FEFF at the start of a file', () => {
    expect(read(CSV, TEXTS, write(CSV, TEXTS, [['\ufeffa', 'b']]).text).rows).toEqual([['\ufeffa', 'b']]);
  });

  test('that need quotes are rejected when quoting is off', () => {
    const written = write({ ...CSV, quote: '' }, TEXTS, [
      ['a,b', 'c'],
      ['"', null],
      ['', 'c'],
    ]);
    expect(written).toEqual({ text: '",\n', rejected: [0, 2] });
  });
});

describe('a stray quote', () => {
  test.each([
    ['is never closed', '1,a\n2,"b\n3,c\n4,d\n'],
    ['meets the quotes of a later field', '1,a\n2,"b\n3,"c"\n4,d\n'],
    ['meets an empty quoted field', '1,a\n2,"b\n3,""\n4,d'],
    ['is followed by text', '1,a\n2,"b"x\n3,c\n4,d\n'],
    ['comes before a field of several lines', '1,a\n2,"b\n3,"c\nc"\n4,d\n'],
  ])('that %s costs only its own line', (_, content) => {
    const { rows, rejected } = read(CSV, PAIR, content);
    expect(rows.map(([id]) => id)).toEqual([1, 3, 4]);
    expect(rejected).toMatchObject([{ record: 1, code: 'bad_csv' }]);
  });

  test('inside a field is text', () => {
    expect(read(CSV, PAIR, '1,5" disk\n2,3" disk\n').rows).toEqual([
      [1, '5" disk'],
      [2, '3" disk'],
    ]);
  });
});

describe('a header', () => {
  test.each([
    ['a byte order mark', '\ufeffid,n\n1,a\n'],
    ['a byte order mark and quotes', '\ufeff"id",n\n1,a\n'],
    ['UTF-16', Buffer.from('\ufeffid,n\r\n1,a\r\n', 'utf16le')],
    ['another order, case and padding', ' N ,ID\na,1'],
    ['more columns than the schema', 'id,extra,n,\n1,x,a,\n'],
    ['blank lines above it', '\n \r\nid,n\n1,a\n'],
  ])('is understood with %s', (_, content) => {
    expect(read(HEADED, PAIR, content)).toMatchObject({ rows: [[1, 'a']], rejected: [] });
  });

  test('of one column is found below a blank line, and later blank lines are NULL', () => {
    expect(read(HEADED, schemaOf({ n: 'string' }), '\nn\nn\n\n').rows).toEqual([['n'], [null]]);
  });

  test("is read in the format's charset", () => {
    const content = Buffer.from('n\xe9,\x80\n\xe9,\x80\n', 'latin1');
    const schema = schemaOf({ né: 'string', '€': 'string' });
    expect(read({ ...HEADED, charset: 'windows-1252' }, schema, content).rows).toEqual([['é', '€']]);
    expect(read(HEADED, schema, content).rejected).toMatchObject([{ code: 'bad_encoding' }]);
  });

  test('that comes again in joined files is not taken for a row', () => {
    const { rows, rejected } = read(HEADED, TEXTS, 'a,b\n1,2\na,b\n3,4\n');
    expect(rows).toEqual([
      ['1', '2'],
      ['3', '4'],
    ]);
    expect(rejected).toMatchObject([{ record: 1 }]);
  });
});

test.each([
  [HEADED, 'id;n\n1;a\n', 'If ";" separates'],
  [CSV, '1\ta\n', 'If "\\t" separates'],
  [CSV, '"1";"a"\n', "check the format's delimiter"],
  [CSV, '1,a,\n', 'ends with a delimiter'],
  [CSV, 'x,a,b\n', 'has 3 fields, and the schema has 2'],
  [CSV, 'x,a\n', 'Column "id": "x" is not a whole number'],
  [CSV, '1,a\r2,b\r', 'lone CR'],
  [HEADED, 'id,n\r1,a\r2,b\r', 'lone CR'],
  [HEADED, 'idd,n\n1,a\n', '"id"'],
  [HEADED, 'id,ID\n1,2\n', 'twice'],
  [HEADED, 'Report,\nid,n\n', 'no title above it'],
])('with %j, %j is rejected with its cause', (format, content, cause) => {
  expect(read(format, PAIR, content)).toMatchObject({
    rows: [],
    rejected: [{ reason: expect.stringContaining(cause) }],
  });
});

test.each([{ trim: true }, { charset: 'latin1' }, { delimiter: '"' }])('a sink refuses the options %j', (options) => {
  expect(outputFormatOption().safeParse({ ...CSV, ...options }).success).toBe(false);
});
