import { expect, test } from 'vitest';
import { read, schemaOf, write } from './support.js';

const JSON_LINES = { type: 'json' };
const PAIR = schemaOf({ id: 'int', user_name: 'string' });

test('numbers beyond 2^53 and 2^63 keep their digits', () => {
  const line = '{"a":9223372036854775808,"b":9007199254740993}\n';
  const schema = schemaOf({ a: 'decimal(20,0)', b: 'bigint' });
  expect(write(JSON_LINES, schema, read(JSON_LINES, schema, line).batch).text).toBe(line);
});

test.each([
  ['{"user_name":"a","id":1}', [1, 'a']],
  ['{"ID":"1","userName":"a"}', [1, 'a']],
  ['{"userName":"loose","user_name":"exact"}', [null, 'exact']],
  ['{"\\u0069d":1,"other":{"id":2}}', [1, null]],
  [' { "id" : 1.0 , "user_name" : "\\ud83d\\ude00\\n" } ', [1, '😀\n']],
  ['{"user_name":{"n":9007199254740993}}', [null, '{"n":9007199254740993}']],
])('%s is read by its keys', (line, row) => {
  expect(read(JSON_LINES, PAIR, line).rows).toEqual([row]);
});

test('a default fills a missing key, and leaves a stated null alone', () => {
  const schema = { columns: PAIR.columns.map((column, i) => ({ ...column, default: i === 1 ? 'nobody' : null })) };
  expect(read(JSON_LINES, schema, '{"id":1}\n{"id":2,"user_name":null}').rows).toEqual([
    [1, 'nobody'],
    [2, null],
  ]);
});

test.each([
  ['{"id":"x"}', 'is not a whole number'],
  ['{"id":1,"id":2}', 'already has a value'],
  ['{"other":1}', 'None of the keys'],
  ['{"id":1', 'ends where'],
  ['{"id":1}{"id":2}', 'one object on each line'],
  ['[{"id":1}]', 'one object on each line'],
  ['{', 'one object on each line'],
  ['{"id":1}\r{"id":2}', 'lone CR'],
  ['{"user_name":"\\ud83d"}', 'surrogate'],
  ['{"id":1,"path":"C:\\users"}', 'unknown escape'],
  ['{"user_name":["C:\\dir"]}', 'unknown escape'],
])('%j is rejected with its cause, and its neighbours arrive', (line, cause) => {
  expect(read(JSON_LINES, PAIR, `{"id":1}\n${line}\n{"id":3}\n`)).toMatchObject({
    rows: [
      [1, null],
      [3, null],
    ],
    rejected: [{ record: 1, reason: expect.stringContaining(cause) }],
  });
});

test('endless nesting is rejected rather than overflow the stack', () => {
  expect(read(JSON_LINES, PAIR, `{"id":1,"deep":${'['.repeat(100_000)}`).rejected).toMatchObject([
    { code: 'bad_json' },
  ]);
});

test('unknown_keys: reject names the key that no column takes', () => {
  const { rejected } = read({ ...JSON_LINES, unknown_keys: 'reject' }, PAIR, '{"id":1,"idd":2}');
  expect(rejected).toMatchObject([{ code: 'unknown_key', reason: expect.stringContaining('"idd"') }]);
});
