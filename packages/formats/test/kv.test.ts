import { expect, test } from 'vitest';
import { read, schemaOf, write } from './support.js';

const KV = { type: 'kv' };
const LOGFMT = { type: 'kv', delimiter: ' ' };
const PAIR = schemaOf({ n: 'int', msg: 'string' });

test.each([
  [KV, 'msg=a=b c&n=1&other=x&', [1, 'a=b c']],
  [KV, 'n=&msg=', [null, '']],
  [KV, 'n=""&msg=""', [null, '']],
  [KV, 'msg=C:\\dir%20+', [null, 'C:\\dir%20+']],
  [LOGFMT, 'n="1"  msg="two words" ', [1, 'two words']],
  [LOGFMT, 'msg="say \\"hi\\"\\n"', [null, 'say "hi"\n']],
  [{ ...KV, delimiter: ',', separator: ':' }, 'n:1, msg:12:30', [1, '12:30']],
])('with %j, %j is read by its keys', (format, line, row) => {
  expect(read(format, PAIR, line).rows).toEqual([row]);
});

test.each([
  ['n=1 bare', 'has no "="'],
  ['msg="open', 'never closed'],
  ['msg="a"b', 'Text follows'],
  ['msg="C:\\dir"', 'unknown escape'],
  ['n=1 n=2', 'already has a value'],
])('%j is rejected with its cause, and its neighbours arrive', (line, cause) => {
  expect(read(LOGFMT, PAIR, `n=1\n${line}\nn=3\n`)).toMatchObject({
    rows: [
      [1, null],
      [3, null],
    ],
    rejected: [{ record: 1, reason: expect.stringContaining(cause) }],
  });
});

test('NULLs are left out, and a row of nothing else is rejected', () => {
  expect(
    write(KV, PAIR, [
      [null, 'a&b'],
      [null, null],
      [1, null],
    ]),
  ).toEqual({ text: 'msg="a&b"\nn=1\n', rejected: [1] });
});

test('a column name that could not be read back is refused', () => {
  expect(() => write(KV, schemaOf({ 'a=b': 'int' }), [])).toThrow('format_mismatch');
});
