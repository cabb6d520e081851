import { typeName } from '@weir/core';
import { ByteWriter, type SchemaElement } from 'hyparquet-writer';
import { writeDataPageV2 } from 'hyparquet-writer/src/datapage.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { expect, test } from 'vitest';
import { readContainer } from './container-support.js';

/** The lists [1, 2, 3], [] and [4], under any schema with one repeated node. Each entry has a page of its own. */
function fileOf(...nodes: SchemaElement[]) {
  const schema = [{ name: 'root', num_children: 1 }, ...nodes];
  const writer = new ByteWriter();
  writer.appendBytes(Buffer.from('PAR1'));
  const codec = 'UNCOMPRESSED';
  const plain = { codec, compressors: {}, stats: false, pageSize: 0, columnIndex: false, offsetIndex: false } as const;
  for (const [value, repetition] of [
    [1, 0],
    [2, 1],
    [3, 1],
    [null, 0],
    [4, 0],
  ]) {
    writeDataPageV2({
      writer,
      encoding: 'PLAIN',
      column: { ...plain, columnName: 'a', element: { name: 'a', type: 'INT32' }, schemaPath: schema },
      pageData: {
        values: [value],
        definitionLevels: [value === null ? 0 : 1],
        repetitionLevels: [repetition!],
        maxDefinitionLevel: 1,
      },
    });
  }
  const size = BigInt(writer.offset - 4);
  const sizes = { num_values: 5n, data_page_offset: 4n, total_compressed_size: size, total_uncompressed_size: size };
  const path_in_schema = nodes.map(({ name }) => name);
  writeMetadata(writer, {
    version: 1,
    schema,
    num_rows: 3n,
    metadata_length: 0,
    row_groups: [
      {
        num_rows: 3n,
        total_byte_size: size,
        columns: [
          { file_offset: 4n, meta_data: { type: 'INT32', encodings: ['PLAIN'], codec, path_in_schema, ...sizes } },
        ],
      },
    ],
  });
  writer.appendBytes(Buffer.from('PAR1'));
  return Buffer.from(writer.getBytes());
}

const list: SchemaElement = { name: 'a', repetition_type: 'REQUIRED', converted_type: 'LIST', num_children: 1 };
const repeatedInt: SchemaElement = { name: 'x', repetition_type: 'REPEATED', type: 'INT32' };
const group = (name: string): SchemaElement[] => [
  list,
  { name, repetition_type: 'REPEATED', num_children: 1 },
  { ...repeatedInt, repetition_type: 'REQUIRED' },
];

test.each([
  ['a repeated field', [repeatedInt], 'array<int>'],
  ['a list of two levels', [list, repeatedInt], 'array<int>'],
  ["Hive's bag", group('bag'), 'array<int>'],
  ["Avro's array of records", group('array'), 'array<{"x": int}>'],
  ["Thrift's tuple", group('a_tuple'), 'array<{"x": int}>'],
])('reads %s, whose rows go on from page to page', async (_name, nodes, type) => {
  const { schema, rows } = await readContainer('parquet', fileOf(...nodes), { maxRows: 1, resuming: true });
  expect(typeName(schema.columns[0]!.type)).toBe(type);
  expect(rows.map((row) => (row as unknown[]).flat(2))).toEqual([[1, 2, 3], [], [4]]);
});
