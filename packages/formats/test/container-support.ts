import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { formatJson, type Json, RowBatch, type TablePiece, type TableSchema, type Value } from '@weir/core';
import {
  type ByteFile,
  containerReaders,
  type FileFormatOptions,
  fileFormatOption,
  resolveFileFormat,
} from '../src/index.js';

export type ContainerName = keyof typeof containerReaders;

export const byteFile = (bytes: Buffer): ByteFile => ({
  name: 'the-file',
  size: bytes.length,
  read: (start, length) => Promise.resolve(bytes.subarray(start, start + length)),
});

/** With `resuming`, each piece comes from a new reader that starts at the cursor of the last. */
export async function readContainer(
  format: ContainerName,
  bytes: Buffer,
  { partBytes = Infinity, maxRows = 10_000, resuming = false } = {},
) {
  const reader = await containerReaders[format]();
  const file = byteFile(bytes);
  const { schema, parts } = await reader.inspect(file, partBytes);
  const pieces: TablePiece[] = [];
  for (const part of parts) {
    let cursor: Json | undefined;
    for (let more = true; more;) {
      more = false;
      for await (const piece of reader.read(file, { schema, part, cursor, maxRows })) {
        pieces.push(piece);
        cursor = piece.cursor;
        if ((more = resuming)) break;
      }
    }
  }
  const rows = pieces.flatMap(({ rows }) => Array.from({ length: rows.length }, (_, row) => rows.row(row)));
  const json = rows.map((row) => formatJson({ kind: 'row', fields: schema.columns }, row));
  return { schema, parts, pieces, rows, json };
}

/** Encodes rows in batches, and makes one file of them. */
export async function writeFile(
  given: unknown,
  schema: TableSchema,
  rows: readonly (readonly Value[])[],
  compression?: FileFormatOptions['compression'],
) {
  const encoding = resolveFileFormat({ format: fileFormatOption().parse(given), compression }).encoding(schema, true);
  const [runs, rejected]: [Buffer[], string[]] = [[], []];
  for (let start = 0; start < rows.length; start += 30_000) {
    const batch = RowBatch.of(schema, rows.slice(start, start + 30_000), { origin: 'origin' });
    runs.push(encoding.encode(batch, (_row, { reason }) => rejected.push(reason)));
  }
  const bytes = await buffer(encoding.assemble(() => Readable.from(runs.filter((run) => run.length > 0))));
  return { bytes, rejected };
}
