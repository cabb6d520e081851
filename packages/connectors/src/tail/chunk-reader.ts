import { type Framing, MAX_RECORD_BYTES } from '@weir/core';
import {
  afterLineBreak,
  frameChunk,
  type FramedChunk,
  KEPT_OF_OVERSIZED,
  oversized,
  type Preamble,
} from '@weir/formats';
import type { FileCursor } from './file-cursor.js';
import type { OpenFile } from './open-file.js';

const CHUNK_BYTES = 512 * 1024;
/** Enough for any record that the framer lets span lines. */
const WIDE_CHUNK_BYTES = 2 * 1024 * 1024;
const SHORTEST_HOLE = Buffer.alloc(16);

export interface Patience {
  /** A last line with no line break is taken as whole. */
  readonly takeLastLine: boolean;
  /** A quote that is still open at the end of the file is taken for a stray one. */
  readonly giveUpOnQuote: boolean;
}

/** The next records of a file. `consumed` is 0 if no whole one is there yet. A `hole` is a run of NULs, skipped. */
export async function readChunk(
  file: OpenFile,
  size: number,
  { offset, preamble }: FileCursor,
  framing: Framing,
  patience: Patience,
): Promise<FramedChunk & { hole?: true }> {
  const frame = (chunk: Buffer, awaitQuotes: boolean): FramedChunk => {
    const final = patience.takeLastLine && offset + chunk.length >= size;
    return frameChunk(chunk, preamble, framing, { final, awaitQuotes: awaitQuotes && !final });
  };
  const read = (bytes: number): Promise<Buffer> => file.read(offset, Math.min(bytes, size - offset));

  let chunk = await read(CHUNK_BYTES);
  if (SHORTEST_HOLE.equals(chunk.subarray(0, SHORTEST_HOLE.length))) {
    const text = chunk.findIndex((byte) => byte !== 0);
    return { ...frame(Buffer.alloc(0), false), consumed: text < 0 ? chunk.length : text, hole: true };
  }
  let framed = frame(chunk, true);
  if (framed.consumed === 0 && chunk.length === CHUNK_BYTES)
    framed = frame((chunk = await read(WIDE_CHUNK_BYTES)), true);
  const crowded = chunk.length === WIDE_CHUNK_BYTES;
  if (framed.consumed === 0 && (crowded || patience.giveUpOnQuote)) framed = frame(chunk, false);
  if (framed.consumed > 0 || !crowded) return framed;

  const lineEnd =
    (await findLineEnd(file, offset + chunk.length, framed.preamble)) ?? (patience.takeLastLine ? size : offset);
  const length = lineEnd - offset;
  if (length <= MAX_RECORD_BYTES + 2) return frame(await read(length), false);
  const data = chunk.subarray(0, KEPT_OF_OVERSIZED);
  const records = { data, bounds: Uint32Array.of(0, data.length), faults: new Map([[0, oversized(length)]]) };
  return { records, offsets: Float64Array.of(0), consumed: length, preamble: framed.preamble };
}

async function findLineEnd(file: OpenFile, from: number, preamble: Preamble): Promise<number | undefined> {
  for (let at = from; ; at += WIDE_CHUNK_BYTES) {
    const chunk = await file.read(at, WIDE_CHUNK_BYTES);
    const end = afterLineBreak(chunk, preamble);
    if (end >= 0) return at + end;
    if (chunk.length < WIDE_CHUNK_BYTES) return undefined;
  }
}
