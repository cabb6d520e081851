import { crc32 } from 'node:zlib';
import { quote } from '@weir/core';
import type { ByteFile } from '../container.js';
import { inflate, unsnappy, unzstd } from '../decompress.js';
import { readExactly, requireSize } from '../unreadable.js';
import { AvroInput, EndOfInput } from './input.js';
import { MAGIC, SYNC_BYTES } from './layout.js';

const HEADER_GUESS = 16 * 1024;
const LONGEST_COUNT_AND_SIZE = 20;

const CODECS = new Map<string, (stored: Buffer) => Buffer>([
  ['null', (stored) => stored],
  ['deflate', inflate],
  ['zstandard', unzstd],
  [
    'snappy',
    (stored) => {
      const plain = unsnappy(stored.subarray(0, -4));
      if (crc32(plain) !== stored.readUInt32BE(stored.length - 4))
        throw new Error('a block does not match its checksum');
      return plain;
    },
  ],
]);

export interface Block {
  readonly rows: number;
  readonly dataStart: number;
  readonly dataSize: number;
  /** Where the next block starts. */
  readonly end: number;
}

/** The header and blocks of an object container file. */
export class AvroBlocks {
  readonly #decompress: (stored: Buffer) => Buffer;

  private constructor(
    private readonly file: ByteFile,
    readonly metadata: ReadonlyMap<string, string>,
    private readonly sync: Buffer,
    /** Where the first block starts. */
    readonly start: number,
  ) {
    const codec = metadata.get('avro.codec') ?? 'null';
    const decompress = CODECS.get(codec);
    if (decompress === undefined) {
      throw new Error(`its codec ${quote(codec)} is none of ${[...CODECS.keys()].join(', ')}`);
    }
    this.#decompress = decompress;
  }

  static async open(file: ByteFile): Promise<AvroBlocks> {
    if (!MAGIC.equals(await file.read(0, MAGIC.length))) throw new Error('it does not start with "Obj"');
    for (let guess = HEADER_GUESS; ; guess *= 8) {
      const input = new AvroInput(await readExactly(file, 0, Math.min(guess, file.size), 'the header'));
      try {
        const metadata = new Map<string, string>();
        input.bytes(MAGIC.length);
        input.items(() => metadata.set(input.bytes().toString(), input.bytes().toString()));
        return new AvroBlocks(file, metadata, input.bytes(SYNC_BYTES), input.at);
      } catch (error) {
        if (!(error instanceof EndOfInput) || guess >= file.size) throw error;
      }
    }
  }

  async locate(start: number): Promise<Block> {
    const input = new AvroInput(await this.file.read(start, LONGEST_COUNT_AND_SIZE));
    const [rows, dataSize] = [input.number(), input.number()];
    requireSize(dataSize, `the block at byte ${start}`);
    if (rows < 0 || rows > 2 ** 31) throw new Error(`the block at byte ${start} has ${rows} rows`);
    const end = start + input.at + dataSize + SYNC_BYTES;
    if (end > this.file.size) throw new Error(`the block at byte ${start} runs past the end of the file`);
    return { rows, dataStart: start + input.at, dataSize, end };
  }

  async load({ dataStart, dataSize }: Block): Promise<Buffer> {
    const stored = await readExactly(this.file, dataStart, dataSize + SYNC_BYTES, 'a block');
    if (!this.sync.equals(stored.subarray(dataSize)))
      throw new Error(`no marker follows the block at byte ${dataStart}`);
    return this.#decompress(stored.subarray(0, dataSize));
  }
}
