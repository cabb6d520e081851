import { readdir, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type PathPolicy, unlessMissing } from '@weir/core';

const STAMP_AGE_NS = 2_000_000_000n;
const LISTING_LIFE_NS = 10_000_000_000n;

/** The paths that one glob matches. */
export class GlobListing {
  readonly #root: string;
  readonly #glob: string;
  /** Whether every match lies directly in the root. */
  readonly #isFlat: boolean;
  /** The last listing: the root's stamp, when that was first seen, and when it was listed. */
  #last: { stamp: string; since: bigint; at: bigint; paths: ReadonlySet<string> } | undefined;

  constructor(
    private readonly path: string,
    private readonly policy: PathPolicy,
  ) {
    const parts = resolve(path).split('/');
    const firstWild = parts.findIndex((part) => /[*?[{]/.test(part));
    const split = firstWild < 0 ? parts.length - 1 : firstWild;
    this.#root = parts.slice(0, split).join('/') || '/';
    this.#glob = parts.slice(split).join('/');
    this.#isFlat = !/\/|\*\*/.test(this.#glob);
  }

  /** Most scans find nothing new, and a folder's change time tells that for the price of one call. */
  async paths(): Promise<ReadonlySet<string>> {
    const folder = this.#isFlat ? await unlessMissing(stat(this.#root, { bigint: true })) : undefined;
    const stamp = folder && `${folder.dev} ${folder.ino} ${folder.ctimeNs}`;
    const now = process.hrtime.bigint();
    const last = this.#last?.stamp === stamp ? this.#last : undefined;
    // A change in the same tick of the file system's clock leaves the stamp as it is, so a young one proves nothing.
    if (last !== undefined && last.at - last.since > STAMP_AGE_NS && now - last.at < LISTING_LIFE_NS) return last.paths;
    const paths = new Set(await this.#list());
    this.#last = stamp === undefined ? undefined : { stamp, paths, at: now, since: last?.since ?? now };
    return paths;
  }

  async #list(): Promise<string[]> {
    const { glob, escapePath } = await import('tinyglobby');
    await this.policy.checkSearchRoot(this.#root);
    // The glob library passes over a folder that it cannot list, which would hide the cause.
    if ((await unlessMissing(readdir(this.#root))) === undefined) {
      throw new Error(`The folder ${this.#root} does not exist. It is read once it does.`);
    }
    if ((await unlessMissing(stat(this.path)))?.isFile() === false) {
      throw new Error(`${this.path} is not a regular file. Name a file, or a glob such as *.log in a folder.`);
    }
    const patterns = [this.#glob, escapePath(this.#glob)];
    return glob(patterns, { cwd: this.#root, absolute: true, expandDirectories: false, onlyFiles: false });
  }
}
