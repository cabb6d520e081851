import { ascii, JsonReader, quote, RecordError, suggest } from '@weir/core';
import type { ByteFile } from '../../containers/container.js';
import { fileError } from '../file-error.js';
import type { Mark, TextEncoding } from '../layout.js';
import { type Block, BLOCK_BYTES, textBlocks } from './blocks.js';
import { JsonScanner } from './json-scanner.js';

const { COLON, OPEN_BRACE, OPEN_BRACKET, QUOTE } = ascii;
const LONGEST_KEY = 4096;
const MOST_SUGGESTED = 1000;

/** The mark just inside the array that a path of keys leads to. What lies before it may be of any size. */
export async function findArray(
  file: ByteFile,
  text: TextEncoding & { readonly lineBreak: number },
  from: Mark,
  path: string,
): Promise<Mark> {
  const blocks = textBlocks(file, text, { from: from.offset, size: BLOCK_BYTES });
  const walker = new Walker(blocks, from, text.lineBreak);
  const missing = (problem: string, fix = "Correct the format's records."): Error =>
    fileError(file.name, { code: 'no_records', problem: `No array is at ${quote(path)}: ${problem}.`, fix });
  try {
    for (const wanted of path.replace(/^\$\./, '').split('.')) {
      if (!(await walker.skip(OPEN_BRACE))) throw missing(`what should hold ${quote(wanted)} is not an object`);
      const others: string[] = [];
      for (let key = await walker.key(); key !== wanted; key = await walker.key()) {
        if (key === undefined) throw missing(`there is no key ${quote(wanted)}`, suggest(wanted, others));
        if (others.length < MOST_SUGGESTED) others.push(key);
        await walker.value();
      }
    }
    if (!(await walker.skip(OPEN_BRACKET))) throw missing('something else is there');
    return walker.mark;
  } finally {
    await blocks.return(undefined);
  }
}

class Walker {
  readonly #scanner: JsonScanner;
  #data: Buffer = Buffer.alloc(0);
  #offset: number;
  #at = 0;

  constructor(
    private readonly blocks: AsyncGenerator<Block, unknown>,
    from: Mark,
    lineBreak: number,
  ) {
    this.#scanner = new JsonScanner(lineBreak, from.line);
    this.#offset = from.offset;
  }

  get mark(): Mark {
    return { offset: this.#offset + this.#at, line: this.#scanner.line };
  }

  async skip(byte: number): Promise<boolean> {
    const found = (await this.#peek()) === byte;
    if (found) this.#at++;
    return found;
  }

  /** The next key of an object, or undefined at its end. */
  async key(): Promise<string | undefined> {
    if ((await this.#peek()) !== QUOTE) return undefined;
    const written = await this.value();
    if (!(await this.skip(COLON))) return undefined;
    try {
      const reader = new JsonReader().reset(written);
      reader.value();
      return reader.text();
    } catch (error) {
      if (error instanceof RecordError) return written.toString();
      throw error;
    }
  }

  /** Passes over a value, and gives as much of it as a key can have. */
  async value(): Promise<Buffer> {
    await this.#peek();
    let start: Buffer = Buffer.alloc(0);
    do {
      const end = this.#scanner.scan(this.#data, this.#at);
      const part = this.#data.subarray(this.#at, end < 0 ? undefined : end);
      start = Buffer.concat([start, part], Math.min(LONGEST_KEY, start.length + part.length));
      this.#at += part.length;
      if (end >= 0) break;
    } while (await this.#readOn());
    return start;
  }

  async #peek(): Promise<number | undefined> {
    do this.#at = this.#scanner.skipGap(this.#data, this.#at);
    while (this.#at === this.#data.length && (await this.#readOn()));
    return this.#data[this.#at];
  }

  async #readOn(): Promise<boolean> {
    const next = await this.blocks.next();
    if (next.done === true) return false;
    this.#offset += this.#data.length;
    this.#data = next.value.bytes;
    this.#at = 0;
    return true;
  }
}
