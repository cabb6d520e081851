import { chmod, type FileHandle, mkdir, open, readdir, readFile, rename, rm, rmdir, stat } from 'node:fs/promises';
import { asSentence, codeOf, ConnectorError, messageOf, unlessMissing } from '@weir/core';

// All that the sink does to a file system. Other storage would take the place of this module.

export { syncFolder } from '@weir/core';

export type EntryKind = 'file' | 'folder' | 'other';

function kindFrom(entry: { isFile(): boolean; isDirectory(): boolean }): EntryKind {
  return entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : 'other';
}

/** Follows links. */
export async function kindOf(path: string): Promise<EntryKind | undefined> {
  const found = await unlessMissing(stat(path));
  return found && kindFrom(found);
}

/** Empty for a folder that is missing. A link is of the kind `other`. */
export async function list(folder: string): Promise<{ name: string; kind: EntryKind }[]> {
  const entries = (await unlessMissing(readdir(folder, { withFileTypes: true }))) ?? [];
  return entries.map((entry) => ({ name: entry.name, kind: kindFrom(entry) }));
}

/** Makes one of the user's folders, and those above it. */
export async function makeFolders(path: string): Promise<void> {
  await mkdir(path, { recursive: true }).catch((cause: unknown) => {
    const problem = `The folder cannot be made: ${asSentence(messageOf(cause))}`;
    const fix = 'Name one that this node may write.';
    throw new ConnectorError({ code: 'bad_folder', option: 'path', problem, fix, cause });
  });
}

/** Fails if the folder above is missing, so that a late writer cannot bring back what was removed. */
export async function makeFolder(path: string): Promise<void> {
  await ignoring(['EEXIST'], mkdir(path));
}

/** Writes a file that does not exist yet, durably. */
export async function writeNew(path: string, chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
  const file = await open(path, 'wx');
  try {
    for await (const chunk of chunks) await file.writeFile(chunk);
    await file.sync();
  } finally {
    await file.close();
  }
}

export function readText(path: string): Promise<string | undefined> {
  return unlessMissing(readFile(path, 'utf8'));
}

/** Does nothing if `from` is missing, or if `to` is a folder that holds something. */
export async function move(from: string, to: string): Promise<void> {
  await ignoring(['ENOENT', 'ENOTEMPTY', 'EEXIST'], rename(from, to));
}

/** Lets no more users read a file than could read the one that it replaces. */
export async function copyPermissions(from: string, to: string): Promise<void> {
  const old = await unlessMissing(stat(from));
  if (old !== undefined) await unlessMissing(chmod(to, old.mode & 0o777));
}

export function remove(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 3 });
}

export async function removeIfEmpty(folder: string): Promise<void> {
  await ignoring(['ENOENT', 'ENOTEMPTY', 'EEXIST'], rmdir(folder));
}

async function ignoring(codes: readonly string[], operation: Promise<unknown>): Promise<void> {
  await operation.catch((error: unknown) => {
    if (!codes.includes(codeOf(error) ?? '')) throw error;
  });
}

/** A file that grows at its end, and is read at any offset. */
export class ScratchFile {
  private constructor(
    readonly path: string,
    private readonly handle: FileHandle,
    public size: number,
  ) {}

  static async create(path: string): Promise<ScratchFile> {
    return new ScratchFile(path, await open(path, 'wx+'), 0);
  }

  static async open(path: string): Promise<ScratchFile> {
    const { size } = await stat(path);
    return new ScratchFile(path, await open(path, 'r'), size);
  }

  async append(bytes: Buffer): Promise<void> {
    await this.handle.writeFile(bytes);
    this.size += bytes.length;
  }

  async read(start: number, length: number): Promise<Buffer> {
    const fits = start + length <= this.size;
    const bytes = Buffer.allocUnsafe(fits ? length : 0);
    const { bytesRead } = await this.handle.read(bytes, 0, bytes.length, start);
    if (bytesRead === length) return bytes;
    const problem = `${this.path} is shorter than it was written.`;
    throw new ConnectorError({ code: 'staged_file_damaged', problem, fix: 'Run the job again from its start.' });
  }

  sync(): Promise<void> {
    return this.handle.sync();
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}
