import { ascii, type Framing, MAX_RECORD_BYTES } from '@weir/core';
import {
  afterLineBreak,
  frameChunk,
  type FramedChunk,
  KEPT_OF_OVERSIZED,
  LONGEST_QUOTED_RUN,
  oversized,
  type Preamble,
} from '@weir/formats';
import type { FileCursor } from './file-cursor.js';
import type { OpenFile } from './open-file.js';

const CHUNK_BYTES = 512 * 1024;
/** CRLF in UTF-16. */
const LONGEST_LINE_BREAK = 4;
/** Enough past a first line for the framer to decide about its quotes, in UTF-16 too. */
const LOOKAHEAD_BYTES = 2 * LONGEST_QUOTED_RUN + LONGEST_LINE_BREAK;
const SHORTEST_HOLE = 16;
const NULS = Buffer.alloc(CHUNK_BYTES);

export interface Patience {
  /** A last line with no line break is taken as whole. */
  readonly takeLastLine: boolean;
  /** A quote that is still open at the end of the file is taken for a stray one. */
  readonly giveUpOnQuote: boolean;
}

export interface Chunk extends FramedChunk {
  /** What was consumed is a run of NULs. */
  readonly hole?: true;
  /** Its last record had no line break. */
  readonly midLine?: true | undefined;
}

/** The next records of a file. `consumed` is 0 if no whole one is there yet. */
export async function readChunk(
  file: OpenFile,
  size: number,
  { offset, preamble, midLine }: FileCursor,
  framing: Framing,
  patience: Patience,
): Promise<Chunk> {
  const read = (bytes: number): Promise<Buffer> => file.read(offset, Math.min(bytes, size - offset));
  const frame = (chunk: Buffer, awaitQuotes: boolean): Chunk => {
    const final = patience.takeLastLine && offset + chunk.length >= size;
    const framed = frameChunk(chunk, preamble, framing, { final, awaitQuotes: awaitQuotes && !final });
    return final && afterLineBreak(lastUnit(chunk, framed.preamble), framed.preamble) < 0
      ? { ...framed, midLine: true }
      : framed;
  };
  const skip = (consumed: number): Chunk => ({ ...frame(Buffer.alloc(0), false), consumed, midLine: undefined });

  let chunk = await read(CHUNK_BYTES);
  // No text starts with two NULs, so there even the hole that a few short lines leave is certain.
  if (startsWithNuls(chunk, offset === 0 ? 2 : SHORTEST_HOLE)) {
    const length = await holeLength(file, offset, size);
    return { ...skip(preamble?.utf16 === undefined ? length : length - (length % 2)), hole: true };
  }
  const lateLineBreak = midLine === true ? leadingLineBreak(chunk, preamble ?? {}) : 0;
  if (lateLineBreak > 0) return skip(lateLineBreak);

  let framed = frame(chunk, true);
  if (framed.consumed === 0 && offset + chunk.length < size) {
    const lineEnd = (await findLineEnd(file, offset, size, framed.preamble)) ?? (patience.takeLastLine ? size : offset);
    const length = lineEnd - offset;
    if (length === 0) return framed;
    if (length > MAX_RECORD_BYTES + LONGEST_LINE_BREAK) {
      const data = chunk.subarray(0, KEPT_OF_OVERSIZED);
      const records = { data, bounds: Uint32Array.of(0, data.length), faults: new Map([[0, oversized(length)]]) };
      return { records, offsets: Float64Array.of(0), consumed: length, preamble: framed.preamble };
    }
    chunk = await read(length + LOOKAHEAD_BYTES);
    framed = frame(chunk, true);
  }
  return framed.consumed === 0 && patience.giveUpOnQuote ? frame(chunk, false) : framed;
}

function lastUnit(chunk: Buffer, { utf16 }: Preamble): Buffer {
  return chunk.subarray(utf16 === undefined ? -1 : -2);
}

/** The length of the line break that a chunk starts with, or 0. */
function leadingLineBreak(chunk: Buffer, preamble: Preamble): number {
  const end = Math.max(0, afterLineBreak(chunk.subarray(0, LONGEST_LINE_BREAK), preamble));
  return chunk.subarray(0, end).every((byte) => byte === ascii.LF || byte === ascii.CR || byte === 0) ? end : 0;
}

function startsWithNuls(chunk: Buffer, count: number): boolean {
  return NULS.subarray(0, count).equals(chunk.subarray(0, count));
}

/** NULs that reach to the end of the file count as 0, since a writer may have set that space aside to fill later. */
async function holeLength(file: OpenFile, from: number, size: number): Promise<number> {
  for (let at = from; at < size; at += CHUNK_BYTES) {
    const chunk = await file.read(at, CHUNK_BYTES);
    if (!startsWithNuls(chunk, chunk.length)) return at - from + chunk.findIndex((byte) => byte !== 0);
  }
  return 0;
}

async function findLineEnd(
  file: OpenFile,
  from: number,
  size: number,
  preamble: Preamble,
): Promise<number | undefined> {
  for (let at = from; at < size; at += CHUNK_BYTES) {
    const end = afterLineBreak(await file.read(at, Math.min(CHUNK_BYTES, size - at)), preamble);
    if (end >= 0) return at + end;
  }
  return undefined;
}
