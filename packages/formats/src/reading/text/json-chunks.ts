import { ascii, MAX_RECORD_BYTES } from '@weir/core';
import type { ByteFile } from '../../containers/container.js';
import { KEPT_OF_OVERSIZED } from '../../framer.js';
import { fileError } from '../file-error.js';
import { type ChunkRange, type JsonLayout, type Mark, type RecordChunk, TOO_LARGE } from '../layout.js';
import { textBlocks } from './blocks.js';
import { JsonScanner } from './json-scanner.js';

/** The values of a JSON array, or those that follow one another in a file, however they are laid out in lines. */
export async function* jsonChunks(file: ByteFile, layout: JsonLayout, range: ChunkRange): AsyncGenerator<RecordChunk> {
  const finder = new ValueFinder(file.name, layout, range);
  const blocks = textBlocks(file, layout, { from: range.from.offset, to: range.to, size: range.blockBytes });
  for await (const { bytes, share } of blocks) yield* finder.take(bytes, share);
  // A blank ends a number or a word that is the last thing in the text.
  yield* finder.take(Buffer.from(' '), 1);
  finder.finish();
}

/** The value that is being scanned. Of one that is too large, only its `start` is held. */
interface OpenValue {
  from: number;
  readonly line: number;
  start?: Buffer;
}

class ValueFinder {
  readonly #scanner: JsonScanner;
  /** What has not been given out, and its offset in the text. */
  #data: Buffer = Buffer.alloc(0);
  #offset: number;
  #at = 0;
  #open: OpenValue | undefined;
  #position: number;
  #isClosed = false;

  constructor(
    private readonly file: string,
    private readonly layout: JsonLayout,
    private readonly range: ChunkRange,
  ) {
    this.#scanner = new JsonScanner(layout.lineBreak, range.from.line);
    this.#offset = range.from.offset;
    this.#position = range.from.after ?? 0;
  }

  *take(block: Buffer, share: number): Generator<RecordChunk> {
    this.#data = Buffer.concat([this.#data, block]);
    for (let chunk = this.#nextChunk(share); chunk !== undefined; chunk = this.#nextChunk(share)) yield chunk;
    const open = this.#open;
    if (open !== undefined && this.#at - open.from > MAX_RECORD_BYTES) {
      open.start ??= Buffer.from(this.#data.subarray(open.from, open.from + KEPT_OF_OVERSIZED));
    }
    this.#drop(open === undefined || open.start !== undefined ? this.#at : open.from);
  }

  finish(): void {
    const fix = 'The file may be cut short, or a bracket or a quote may be missing.';
    if (this.#open !== undefined) throw this.#broken('The record that starts here never ends.', fix, this.#open.line);
    if (this.layout.within !== 'file' && this.range.to === undefined && !this.#isClosed) {
      throw this.#broken('The array is never closed.', fix);
    }
  }

  #nextChunk(share: number): RecordChunk | undefined {
    const [bounds, positions]: [number[], number[]] = [[], []];
    let next: Mark | undefined;
    while (positions.length < this.range.maxRecords) {
      const open = (this.#open ??= this.#startValue());
      if (open === undefined) break;
      const end = this.#scanner.scan(this.#data, this.#at);
      this.#at = end < 0 ? this.#data.length : end;
      if (end < 0) break;
      this.#open = undefined;
      this.#position = Math.max(this.#position + 1, this.layout.byLine ? open.line : 0);
      next = { offset: this.#offset + end, line: this.#scanner.line, after: this.#position };
      positions.push(this.#position);
      if (open.start !== undefined) {
        return { data: open.start, bounds: [0, open.start.length], positions, fault: TOO_LARGE, next, share };
      }
      bounds.push(open.from, end);
    }
    if (next === undefined) return undefined;
    const data = this.#data.subarray(0, bounds.at(-1));
    this.#drop(data.length);
    return { data, bounds, positions, next, share };
  }

  #startValue(): OpenValue | undefined {
    const { within } = this.layout;
    if (this.#isClosed && within === 'wrapper') this.#at = this.#data.length;
    this.#at = this.#scanner.skipGap(this.#data, this.#at);
    if (this.#at === this.#data.length) return undefined;
    if (this.#isClosed) throw this.#broken('Text follows the end of the array.', 'A file holds one array of objects.');
    if (within === 'file' || this.#data[this.#at] !== ascii.CLOSE_BRACKET) {
      return { from: this.#at, line: this.#scanner.line };
    }
    this.#isClosed = true;
    this.#at++;
    return this.#startValue();
  }

  #drop(bytes: number): void {
    this.#data = this.#data.subarray(bytes);
    this.#offset += bytes;
    this.#at -= bytes;
    if (this.#open !== undefined) this.#open.from -= bytes;
  }

  #broken(problem: string, fix: string, position = this.#scanner.line): Error {
    return fileError(this.file, { code: 'bad_json', problem, fix }, { unit: 'line', position });
  }
}
