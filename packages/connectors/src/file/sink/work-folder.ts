import { randomBytes } from 'node:crypto';
import { dirname, join } from 'node:path';
import { ConnectorError, type Load } from '@weir/core';
import type { Destination } from './destination.js';
import { padded } from './names.js';
import { kindOf, list, makeFolder, makeFolders, move, readText, remove, syncFolder, writeNew } from './storage.js';

const COMMIT = /^(\d+)-(\d+)$/;
const RELEASED_BELOW = 'released-below-';

/**
 * The hidden folder of one load. Each split has a folder in it, named by its number, which holds what the split is
 * staging and its commits. Only `begin` makes it, so nobody can write once it is gone.
 */
export class WorkFolder {
  constructor(readonly path: string) {}

  /** Inside the destination, and for a folder that one rename may create, beside it. */
  static async placesFor({ root, path }: Destination, { id, bounded, paths }: Load): Promise<WorkFolder[]> {
    const inside = join(root, `.weir-${id}`);
    await paths.check(inside);
    const beside = join(dirname(root), `.weir-${id}`);
    const isAllowed = (): Promise<boolean> =>
      paths.check(beside).then(
        () => true,
        () => false,
      );
    return (bounded && root === path && (await isAllowed()) ? [inside, beside] : [inside]).map(
      (at) => new WorkFolder(at),
    );
  }

  async make(): Promise<void> {
    await makeFolders(this.path);
    await syncFolder(dirname(this.path));
  }

  async exists(): Promise<boolean> {
    return (await kindOf(this.path)) === 'folder';
  }

  at(name: string | number): string {
    return join(this.path, String(name));
  }

  /** Makes the folder of a split, unless the split has been released. */
  async enter(part: number): Promise<string> {
    if (await this.exists()) {
      await makeFolder(this.at(part));
      // In this order, either `releaseBelow` sees the folder, or this sees its mark.
      const marks = (await list(this.path)).filter(({ name }) => name.startsWith(RELEASED_BELOW));
      if (marks.every(({ name }) => Number(name.slice(RELEASED_BELOW.length)) <= part)) {
        await syncFolder(this.path);
        return this.at(part);
      }
      await remove(this.at(part));
    }
    throw new ConnectorError({
      code: 'work_folder_missing',
      problem: `This node does not find ${this.path}, or the run no longer needs this split.`,
      fix: 'Workers on several machines must all have the same file system at that path.',
    });
  }

  /** In their order. */
  async commitsOf(part: number): Promise<{ path: string; rows: number }[]> {
    const matches = (await list(this.at(part))).flatMap(({ name }) => (COMMIT.test(name) ? [name] : []));
    return matches
      .sort((a, b) => parseInt(a, 10) - parseInt(b, 10))
      .map((name) => ({ path: join(this.at(part), name), rows: Number(COMMIT.exec(name)![2]) }));
  }

  commitPath(part: number, index: number, rows: number): string {
    return join(this.at(part), `${padded(index)}-${rows}`);
  }

  readNote(name: string): Promise<string | undefined> {
    return readText(this.at(name));
  }

  async writeNote(name: string, text = ''): Promise<void> {
    await this.writeWhole(name, [Buffer.from(text)]);
  }

  /** Writes a file that is there whole or not at all. */
  async writeWhole(name: string, chunks: Parameters<typeof writeNew>[1]): Promise<void> {
    const draft = this.at(`draft-${randomBytes(6).toString('hex')}`);
    await writeNew(draft, chunks);
    await move(draft, this.at(name));
    await syncFolder(this.path);
  }

  async releaseBelow(part: number): Promise<void> {
    if (!(await this.exists())) return;
    await this.writeNote(`${RELEASED_BELOW}${part}`);
    for (const { name } of await list(this.path)) {
      if (Number(name.replace(RELEASED_BELOW, '')) < part) await remove(this.at(name));
    }
  }

  /** The rename shuts out every writer at once. */
  async remove(): Promise<void> {
    const released = `${this.path}-released`;
    if (await this.exists()) {
      await remove(released);
      await move(this.path, released);
    }
    if ((await kindOf(released)) !== undefined) await remove(released);
  }
}
