import { type FileHandle, open, readdir, rm, stat, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { syncFolder, unlessMissing } from '@weir/core';

/** A place in a channel. */
export type Mark = { readonly segment: number; readonly offset: number };

export type SegmentSizes = readonly (readonly [segment: number, size: number])[];

const LENGTH_BYTES = 4;

/** The numbered files of a channel. Each holds entries of `u32 length | bytes`. */
export class Segments {
  /** The committed size of each segment, oldest first. */
  sizes = new Map<number, number>();
  #highest = 0;

  constructor(private readonly folder: string) {}

  pathOf(segment: number): string {
    return join(this.folder, `${String(segment).padStart(12, '0')}.segment`);
  }

  /** Goes back to the sizes of the last commit, and removes whatever lies past them. */
  async recover(committed: SegmentSizes): Promise<void> {
    const names = (await readdir(this.folder)).filter((name) => /^\d+\.segment$/.test(name));
    const found = names.map((name) => parseInt(name, 10));
    this.sizes = new Map(committed);
    this.#highest = [...found, ...this.sizes.keys()].reduce((a, b) => Math.max(a, b), this.#highest);
    for (const segment of found) {
      const [path, size] = [this.pathOf(segment), this.sizes.get(segment)];
      // The highest stays, if empty, so that its number is not used again: a reader's cursor may point into it.
      if (size === undefined && segment < this.#highest) await rm(path, { force: true });
      else await unlessMissing(shorten(path, size ?? 0));
    }
  }

  async create(): Promise<{ file: FileHandle; segment: number }> {
    const segment = ++this.#highest;
    const file = await open(this.pathOf(segment), 'w', 0o600);
    await syncFolder(this.folder);
    return { file, segment };
  }

  /** The first committed segment after the given one. */
  after(segment: number): number | undefined {
    return [...this.sizes.keys()].find((later) => later > segment);
  }

  /** Returns how many bytes it added. */
  async append(file: FileHandle, entry: Buffer): Promise<number> {
    const framed = Buffer.concat([Buffer.alloc(LENGTH_BYTES), entry]);
    framed.writeUInt32BE(entry.length);
    await file.writeFile(framed);
    return framed.length;
  }

  /** The entry at a mark, and the offset of the next. The entry is undefined if the file is too short for it. */
  async read({ segment, offset }: Mark, size: number): Promise<{ entry?: Buffer; next: number }> {
    const file = await unlessMissing(open(this.pathOf(segment), 'r'));
    if (file === undefined) return { next: size };
    try {
      const length = (await file.read(Buffer.alloc(LENGTH_BYTES), 0, LENGTH_BYTES, offset)).buffer.readUInt32BE();
      const next = offset + LENGTH_BYTES + length;
      if (length === 0 || next > size) return { next: size };
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, offset + LENGTH_BYTES);
      return bytesRead === length ? { entry: buffer, next } : { next: size };
    } finally {
      await file.close();
    }
  }

  async removeBefore(segment: number): Promise<void> {
    for (const older of this.sizes.keys()) {
      if (older >= segment) continue;
      this.sizes.delete(older);
      await rm(this.pathOf(older), { force: true });
    }
  }

  bytesAfter({ segment, offset }: Mark): number {
    let bytes = 0;
    for (const [number, size] of this.sizes)
      if (number >= segment) bytes += number === segment ? Math.max(0, size - offset) : size;
    return bytes;
  }
}

async function shorten(path: string, size: number): Promise<void> {
  if ((await stat(path)).size > size) await truncate(path, size);
}
