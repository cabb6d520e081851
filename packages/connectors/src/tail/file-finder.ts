import { readdir, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { messageOf, type PathPolicy, unlessMissing } from '@weir/core';
import { sight, type Sighting } from './open-file.js';

const STAMP_AGE_NS = 2_000_000_000n;
const LISTING_LIFE_NS = 10_000_000_000n;

/** Looks at the file system for a tail source, and notes what stands in its way. */
export class FileFinder {
  /** Cleared at the start of each scan. */
  readonly problems = new Set<string>();
  readonly #root: string;
  readonly #glob: string;
  /** Whether every match lies directly in the root. */
  readonly #isFlat: boolean;
  /** The last listing: the root's stamp, when that was first seen, and when it was listed. */
  #listing: { stamp: string; since: bigint; at: bigint; paths: string[] } | undefined;
  /** The files of each folder, looked at once in a scan. */
  readonly #folders = new Map<string, Sighting[]>();

  constructor(
    private readonly path: string,
    private readonly paths: PathPolicy,
  ) {
    const parts = resolve(path).split('/');
    const firstWild = parts.findIndex((part) => /[*?[{]/.test(part));
    const split = firstWild < 0 ? parts.length - 1 : firstWild;
    this.#root = parts.slice(0, split).join('/') || '/';
    this.#glob = parts.slice(split).join('/');
    this.#isFlat = !/\/|\*\*/.test(this.#glob);
  }

  /** Starts a scan. Returns the files that the glob matches, by inode. */
  async matches(): Promise<Map<string, Sighting>> {
    this.problems.clear();
    this.#folders.clear();
    const found = await this.attempt(() => this.#listUnlessUnchanged());
    // Rotation makes names longer, so an original is met before its copy.
    const sightings = await this.#sightAll((found ?? []).sort().sort((a, b) => a.length - b.length));
    return new Map(sightings.map((sighting) => [sighting.inode, sighting]));
  }

  /** The files in the folder of a path, whether the glob matches them or not. */
  async neighbours(path: string): Promise<Sighting[]> {
    const folder = dirname(path);
    let sightings = this.#folders.get(folder);
    if (sightings === undefined) {
      const names = (await this.attempt(() => unlessMissing(readdir(folder)))) ?? [];
      sightings = await this.#sightAll(names.map((name) => join(folder, name)));
      this.#folders.set(folder, sightings);
    }
    return sightings;
  }

  /** One file that cannot be read must not stop the others, so its error becomes a reported problem. */
  async attempt<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.problems.add(messageOf(error));
      return undefined;
    }
  }

  /** Most scans find nothing new, and a folder's change time tells that for the price of one call. */
  async #listUnlessUnchanged(): Promise<string[]> {
    const folder = this.#isFlat ? await unlessMissing(stat(this.#root, { bigint: true })) : undefined;
    const stamp = folder && `${folder.dev} ${folder.ino} ${folder.ctimeNs}`;
    const now = process.hrtime.bigint();
    const last = this.#listing?.stamp === stamp ? this.#listing : undefined;
    // A change in the same tick of the file system's clock leaves the stamp as it is, so a young one proves nothing.
    if (last !== undefined && last.at - last.since > STAMP_AGE_NS && now - last.at < LISTING_LIFE_NS) return last.paths;
    const paths = await this.#list();
    this.#listing =
      stamp === undefined || this.problems.size > 0 ? undefined : { stamp, paths, at: now, since: last?.since ?? now };
    return paths;
  }

  async #list(): Promise<string[]> {
    const { glob, escapePath } = await import('tinyglobby');
    await this.paths.checkSearchRoot(this.#root);
    // The glob library passes over a folder that it cannot list, which would hide the cause.
    if ((await unlessMissing(readdir(this.#root))) === undefined) return [];
    if ((await unlessMissing(stat(this.path)))?.isFile() === false) {
      this.problems.add(`${this.path} is not a regular file. Name a file, or a glob such as *.log in a folder.`);
    }
    const patterns = [this.#glob, escapePath(this.#glob)];
    return glob(patterns, { cwd: this.#root, absolute: true, expandDirectories: false, onlyFiles: false });
  }

  async #sightAll(paths: readonly string[]): Promise<Sighting[]> {
    const sightings = await Promise.all(paths.map((path) => this.attempt(() => sight(path))));
    return sightings.filter((sighting) => sighting !== undefined);
  }
}
