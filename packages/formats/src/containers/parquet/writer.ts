import { gzipSync } from 'node:zlib';
import { isNested, type TableSchema } from '@weir/core';
import type { ColumnChunk, CompressionCodec, RowGroup } from 'hyparquet';
import { ByteWriter, type SchemaElement } from 'hyparquet-writer';
import { writeColumn } from 'hyparquet-writer/src/column.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import type { EncodedRows } from '../../output/file-encoding.js';
import { type UnpackedRows, unpackRows } from '../../output/packed-rows.js';
import { type ContainerSettings, surveyClocks } from '../clock-layout.js';
import { DECLARATIONS_KEY, formatDeclarations } from '../declarations.js';
import { type Leaf, Shredder } from './shredder.js';

const MAGIC = Buffer.from('PAR1');
const GROUP_BYTES = 16 * 2 ** 20;
const GROUP_ROWS = 100_000;
const PAGE_BYTES = 256 * 1024;
/** Statistics stay in memory until the file ends. */
const LONGEST_STATISTIC = 256;

const CODECS = { none: 'UNCOMPRESSED', gzip: 'GZIP', snappy: 'SNAPPY' } as const;
const compressors = { SNAPPY: snappyCompress, GZIP: (bytes: Uint8Array) => gzipSync(bytes) };

export async function* writeParquet(
  schema: TableSchema,
  rows: EncodedRows,
  { timestamps, compression }: ContainerSettings,
): AsyncGenerator<Uint8Array> {
  const layouts = await surveyClocks(schema, rows, timestamps);
  const root: SchemaElement = { name: 'schema', num_children: schema.columns.length };
  const shredders = schema.columns.map((column, i) => new Shredder(root, column, layouts[i]!));
  const writer = new ByteWriter();
  const drain = (): Uint8Array => {
    const bytes = writer.getBytes().slice();
    writer.index = 0;
    return bytes;
  };

  writer.appendBytes(MAGIC);
  const groups: RowGroup[] = [];
  for await (const group of rowGroups(schema, rows)) {
    const columns: ColumnChunk[] = [];
    for (const [i, shredder] of shredders.entries()) {
      for (const run of group) shredder.add(run.columns[i]!, run.length);
      for (const leaf of shredder.leaves) columns.push(writeLeaf(writer, leaf, CODECS[compression]));
      if (writer.index >= PAGE_BYTES) yield drain();
    }
    groups.push({
      columns,
      num_rows: BigInt(group.reduce((sum, { length }) => sum + length, 0)),
      total_byte_size: columns.reduce((sum, { meta_data }) => sum + meta_data!.total_uncompressed_size, 0n),
    });
  }

  writeMetadata(writer, {
    version: 2,
    created_by: 'weir',
    schema: [root, ...shredders.flatMap(({ elements }) => elements)],
    num_rows: groups.reduce((sum, { num_rows }) => sum + num_rows, 0n),
    row_groups: groups,
    key_value_metadata: [{ key: DECLARATIONS_KEY, value: formatDeclarations(schema, layouts) }],
    metadata_length: 0,
  });
  writer.appendBytes(MAGIC);
  yield drain();
}

async function* rowGroups(schema: TableSchema, rows: EncodedRows): AsyncGenerator<UnpackedRows[]> {
  // Two bytes of JSON can become a value and two levels.
  const maxBytes = schema.columns.some(({ type }) => isNested(type)) ? GROUP_BYTES / 4 : GROUP_BYTES;
  const group: UnpackedRows[] = [];
  let [bytes, count] = [0, 0];
  for await (const packed of rows()) {
    const run = unpackRows(schema, packed);
    group.push(run);
    [bytes, count] = [bytes + packed.length, count + run.length];
    if (bytes < maxBytes && count < GROUP_ROWS) continue;
    yield group;
    bytes = count = group.length = 0;
  }
  if (count > 0) yield group;
}

/** Writes the entries of a leaf as one column chunk, and empties it. */
function writeLeaf(writer: ByteWriter, leaf: Leaf, codec: CompressionCodec): ColumnChunk {
  const element = leaf.path.at(-1)!;
  const { chunk } = writeColumn({
    writer,
    pageData: leaf,
    column: {
      columnName: element.name,
      element,
      schemaPath: leaf.path,
      codec,
      compressors,
      stats: true,
      pageSize: PAGE_BYTES,
      columnIndex: false,
      offsetIndex: false,
      // A dictionary would take -0 for 0.
      encoding: element.type === 'FLOAT' || element.type === 'DOUBLE' ? 'PLAIN' : undefined,
    },
  });
  [leaf.values, leaf.definitionLevels, leaf.repetitionLevels] = [[], [], []];
  const { min_value, max_value, null_count } = chunk.meta_data!.statistics!;
  const isHeavy = (bound: unknown): boolean =>
    bound instanceof Uint8Array || (typeof bound === 'string' && bound.length > LONGEST_STATISTIC);
  if (isHeavy(min_value) || isHeavy(max_value)) chunk.meta_data!.statistics = { null_count };
  return chunk;
}
