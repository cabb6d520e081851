import { expect, test } from 'vitest';
import { failure, loadFile, schemaSpec } from '../support/file-source-rig.js';

const OBJECTS = [
  { id: 1, text: 'a "]},\\' },
  { id: 2, text: null },
];
const ROWS = [
  ['1', 'a "]},\\'],
  ['2', null],
];
const each = (indent?: number) => OBJECTS.map((object) => JSON.stringify(object, null, indent));

test.each([
  ['lines', each().join('\n'), 'line', [1, 2]],
  ['lines that end with commas', `${each().join(',\r\n')},`, 'line', [1, 2]],
  ['a minified array', JSON.stringify(OBJECTS), 'row', [1, 2]],
  ['an indented array', `\ufeff\n${JSON.stringify(OBJECTS, null, 2)}`, 'line', [3, 7]],
  ['an array with a last comma', `[\r${each().join(',\r')},\r]\r`, 'line', [2, 3]],
  ['indented objects', each(2).join('\n'), 'line', [1, 5]],
  ['objects on one line', each().join(''), 'row', [1, 2]],
])('JSON as %s is read, whatever the file is called', async (_, content, unit, positions) => {
  for (const name of ['in.json', 'in.ndjson', 'in']) {
    expect(await loadFile(name, content)).toMatchObject({ rows: ROWS, faults: [], unit, positions });
  }
});

test('a single object is one row', async () => {
  expect((await loadFile('in.json', each(2)[0]!)).rows).toEqual([ROWS[0]]);
});

test('records leads to an array inside a wrapper', async () => {
  const content = JSON.stringify({
    items: 1,
    skipped: ['}'.repeat(600_000)],
    data: { n: 2, items: OBJECTS },
    next: [{}],
  });
  expect((await loadFile('in.json', content, { format: { records: 'data.items' } })).rows).toEqual(ROWS);
  await expect(loadFile('in.json', content, { format: { records: 'data.itens' } })).rejects.toSatisfy(
    failure('no_records', 'Did you mean "items"'),
  );
});

test('numbers keep their digits, strings stay strings, and nested values get types', async () => {
  const content = [
    '{"a":9223372036854775808,"b":9007199254740993,"c":"12","d":[{"x":1}],"e":1,"f":1.234}',
    '{"d":[{"y":"2"}],"e":"one","f":2,"on":"2026-01-31"}',
  ].join('\n');
  const { columns, rows } = await loadFile('in.jsonl', content);
  expect(columns).toEqual([
    'a decimal(38,0)',
    'b bigint',
    'c string',
    'd array<{"x": bigint, "y": string}>',
    'e string',
    'f double',
    'on date',
  ]);
  expect(rows[0]).toEqual(['9223372036854775808', '9007199254740993', '12', '[{"x":1,"y":null}]', '1', '1.234', null]);
});

test('the decimal mark is for numbers in strings alone', async () => {
  const given = { schema: schemaSpec({ a: 'double' }), format: { decimal: ',' } };
  expect((await loadFile('in.jsonl', '{"a":1.234}\n{"a":"1.234"}\n', given)).rows).toEqual([['1.234'], ['1234']]);
});

test('a bad element costs only itself', async () => {
  const deep = `{"id":${'['.repeat(10_000)}${']'.repeat(10_000)}}`;
  const content = `[\n{"id":1},\n7,\n{"id":"x"},\n${deep},\n{"id":"open\n},\n{"id":2}\n]`;
  expect(await loadFile('in.json', content, { schema: schemaSpec({ id: 'int' }) })).toMatchObject({
    rows: [['1'], ['2']],
    faults: [
      { position: 3, code: 'bad_json' },
      { position: 4, reason: 'Column "id": "x" is not a whole number.' },
      { position: 5, reason: expect.stringContaining('nests more than 256') },
      { position: 6, code: 'bad_json' },
    ],
  });
});

test.each([
  ['[{"id":1},\n{"id":2}', 'never closed'],
  ['[{"id":1},\n{"id":', 'line 2: The record that starts here never ends'],
  ['[{"id":1}]\n[{"id":2}]', 'Text follows'],
  ['[1,2]', 'one object'],
  ['// orders\n[{"id":1}]', 'skip_lines'],
])('%j is an error, not a short table', async (content, cause) => {
  await expect(loadFile('in.json', content)).rejects.toSatisfy(failure('bad_json', cause));
});

test('keys without end are refused', async () => {
  const content = Array.from({ length: 10_001 }, (_, i) => `{"k${i}":1}\n`).join('');
  await expect(loadFile('in.jsonl', content)).rejects.toSatisfy(failure('too_many_keys', 'line 10001'));
});

test('the name that the sink has for an array reads it back', async () => {
  expect((await loadFile('in.dat', '[{"id":1},{"id":2}]', { format: 'json_array' })).rows).toEqual([['1'], ['2']]);
});
