import { ByteWriter } from '@weir/core';
import type { Archive } from './archive.js';
import { readXml, RichText } from './xml.js';

const MOST_BYTES = 192 * 1024 * 1024;
/** What the place of each string costs. */
const BYTES_EACH = 8;

/** The texts that a workbook's cells refer to by number. They are the one thing that must be held whole. */
export class SharedStrings {
  #bytes = new ByteWriter(0);
  readonly #starts = [0];

  static async read(archive: Archive, path: string | undefined): Promise<SharedStrings> {
    const strings = new SharedStrings();
    const size = path === undefined ? undefined : archive.sizeOf(path);
    if (path === undefined || size === undefined) return strings;
    // Memory that is never written costs nothing, and growing would hold two copies.
    strings.#bytes = new ByteWriter(Math.min(size, MOST_BYTES));
    const text = new RichText();
    const close = (name: string): void => (name === 'si' ? strings.#add(text.take()) : text.pass(name, false));
    await readXml(
      archive,
      path,
      { open: (name) => text.pass(name, true), close, text: (run) => text.add(run) },
      Infinity,
    );
    return strings;
  }

  get(index: number): Buffer {
    const [start, end] = [this.#starts[index], this.#starts[index + 1]];
    if (start === undefined || end === undefined) throw new Error(`a cell refers to text ${index}, which is missing`);
    return this.#bytes.data.subarray(start, end);
  }

  #add(text: string): void {
    if (this.#bytes.length + 3 * text.length + BYTES_EACH * this.#starts.length > MOST_BYTES) {
      throw new Error('its different texts take more than the limit of 192 MiB. Save it as CSV');
    }
    this.#bytes.text(text);
    this.#starts.push(this.#bytes.length);
  }
}
