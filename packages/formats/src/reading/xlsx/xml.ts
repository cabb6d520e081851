import { MAX_RECORD_BYTES } from '@weir/core';
import { SaxesParser } from 'saxes';
import type { Archive } from './archive.js';

const MOST_DEPTH = 64;
/** The parser holds all that lies between two tags. */
const LONGEST_RUN = 2 * MAX_RECORD_BYTES;
/** For the parts that are kept in memory as objects. */
const MOST_SMALL_PART_BYTES = 64 * 1024 * 1024;

export type Attributes = Readonly<Partial<Record<string, string>>>;

/** Names come without their prefixes. */
export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Passes a part through a handler, and stops after each block to give the share that is done. */
export async function* walkXml(archive: Archive, path: string, handler: XmlHandler): AsyncGenerator<number> {
  const parser = new SaxesParser({ xmlns: false as const, position: false, fileName: path });
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let [depth, sinceTag] = [0, 0];
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MOST_DEPTH) throw new Error(`${path} nests more than ${MOST_DEPTH} deep`);
    sinceTag = 0;
    handler.open(localName(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    handler.close?.(localName(name));
  });
  parser.on('text', (text) => handler.text?.(text));
  parser.on('cdata', (text) => handler.text?.(text));
  for await (const { bytes, share } of archive.blocks(path)) {
    if ((sinceTag += bytes.length) > LONGEST_RUN) throw new Error(`a value in ${path} has over ${LONGEST_RUN} bytes`);
    parser.write(decoder.decode(bytes, { stream: true }));
    yield share;
  }
  parser.close();
}

export async function readXml(
  archive: Archive,
  path: string,
  handler: XmlHandler,
  mostBytes = MOST_SMALL_PART_BYTES,
): Promise<void> {
  if ((archive.sizeOf(path) ?? 0) > mostBytes) throw new Error(`${path} has more than ${mostBytes} bytes`);
  const walk = walkXml(archive, path, handler);
  while ((await walk.next()).done !== true);
}

/** Gathers the text of a string, which may come in several runs, and leaves out its phonetic guide. */
export class RichText {
  #text = '';
  #isInText = false;
  #isInGuide = false;

  /** Follows a tag that opens or closes. */
  pass(name: string, opens: boolean): void {
    if (name === 't' || name === 'v') this.#isInText = opens;
    else if (name === 'rPh') this.#isInGuide = opens;
  }

  add(text: string): void {
    // More than a record can hold is enough to have it refused.
    if (this.#isInText && !this.#isInGuide && this.#text.length <= MAX_RECORD_BYTES) this.#text += text;
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    if (!text.includes('_x')) return text;
    return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  }
}
