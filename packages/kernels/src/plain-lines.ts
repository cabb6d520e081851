import type { ByteWriter, TextColumn } from '@weir/core';
import { Arena } from './arena.js';

export interface LineColumn {
  readonly column: TextColumn;
  /** A longer cell needs converting. */
  readonly safeBytes: number;
  readonly takesNull: boolean;
}

/** Adds rows from one on to `out`, and sets `offsets[row + 1]` to where each ends. Returns the first that it leaves. */
export type PlainLines = (out: ByteWriter, offsets: Uint32Array, from: number) => number;

/**
 * Writes the rows of a batch that need no escaping and no converting in the text format of COPY and LOAD DATA.
 * Undefined if the batch is too large. The result works only until a kernel is next given a batch.
 */
export function plainLines(columns: readonly LineColumn[], rows: number): PlainLines | undefined {
  const arena = Arena.emptied();
  if (arena === undefined) return undefined;
  // Columns that were decoded together share their bytes and their bounds.
  const addresses = new Map<Buffer | Int32Array, number>();
  const addressOf = (array: Buffer | Int32Array): number => {
    const address =
      addresses.get(array) ?? (array instanceof Int32Array ? arena.placeWords(array) : arena.placeBytes(array));
    addresses.set(array, address);
    return address;
  };
  const descriptions = columns.flatMap(({ column: { data, bounds, offset, stride }, safeBytes, takesNull }) => [
    addressOf(data),
    addressOf(bounds) + 4 * offset,
    stride,
    Math.min(safeBytes, arena.bytes.length),
    Number(takesNull),
  ]);
  const [described, ends] = [arena.placeWords(descriptions), arena.reserve(4 * rows)];
  const { room } = arena;
  if (room < 1024) return undefined;
  const lines = arena.reserve(0);

  return (out, offsets, from) => {
    const to = arena.kernels.writeLines(described, columns.length, from, rows, lines, room, ends, out.length);
    if (to === from) return to;
    offsets.set(arena.wordsAt(ends, to - from), from + 1);
    out.bytes(arena.bytes, lines, lines + offsets[to]! - out.length);
    return to;
  };
}
