import { type FileHandle, open, readdir, rm, stat, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { syncFolder, unlessMissing } from '@weir/core';

/** A place in a channel. */
export type Mark = { readonly segment: number; readonly offset: number };

const LENGTH_BYTES = 4;

/** The numbered files of a channel. Each holds entries of `u32 length | bytes`. */
export class Segments {
  /** The committed size of each segment, oldest first. */
  readonly sizes = new Map<number, number>();

  constructor(private readonly folder: string) {}

  pathOf(segment: number): string {
    return join(this.folder, `${String(segment).padStart(12, '0')}.segment`);
  }

  /** Finds the segments, and removes whatever lies past the last commit. */
  async recover(end: Mark): Promise<void> {
    const found = (await readdir(this.folder)).filter((name) => /^\d+\.segment$/.test(name)).sort();
    for (const segment of found.map((name) => parseInt(name, 10))) {
      const path = this.pathOf(segment);
      const size = (await unlessMissing(stat(path)))?.size;
      if (size === undefined) continue;
      if (segment > end.segment) await rm(path);
      else if (segment < end.segment) this.sizes.set(segment, size);
      else {
        if (size > end.offset) await truncate(path, end.offset);
        this.sizes.set(segment, end.offset);
      }
    }
  }

  async create(segment: number): Promise<FileHandle> {
    const file = await open(this.pathOf(segment), 'w', 0o600);
    await syncFolder(this.folder);
    return file;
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
    for (const [number, size] of this.sizes) if (number >= segment) bytes += number === segment ? size - offset : size;
    return bytes;
  }
}
