import type { FileFinder } from './file-finder.js';
import { isRotationOf } from './kinship.js';
import type { Sighting } from './open-file.js';

/** A twin is left unread until it has been still for the first time, and at most for the second. */
const [TWIN_STILL_MS, TWIN_LONGEST_MS] = [3000, 600_000];

interface Waiting {
  /** Where the glob matched it. */
  readonly path: string;
  readonly twin?: { readonly modified: bigint; readonly changedAt: number; readonly since: number };
}

/** Files that the glob has matched and that cannot be judged yet: empty ones, and twins of a live file. */
export class WaitingRoom {
  readonly #byInode = new Map<string, Waiting>();

  holdEmpty(sighting: Sighting): void {
    this.#byInode.set(sighting.inode, { path: this.#firstPathOf(sighting) });
  }

  /** Says whether a twin must go on waiting. `regardless` holds it however still it is. */
  holdTwin(sighting: Sighting, regardless: boolean): boolean {
    const { inode, modified } = sighting;
    const now = performance.now();
    const before = this.#byInode.get(inode)?.twin;
    const [changedAt, since] = [before?.modified === modified ? before.changedAt : now, before?.since ?? now];
    this.#byInode.set(inode, { path: this.#firstPathOf(sighting), twin: { modified, changedAt, since } });
    return (regardless || now - changedAt < TWIN_STILL_MS) && now - since < TWIN_LONGEST_MS;
  }

  /** Returns the path under which the file was first matched. */
  release(sighting: Sighting): string {
    const path = this.#firstPathOf(sighting);
    this.#byInode.delete(sighting.inode);
    return path;
  }

  /** Those that were rotated out of the glob while they waited. The others that left it are forgotten. */
  async rotatedAway(matches: ReadonlyMap<string, Sighting>, finder: FileFinder): Promise<Sighting[]> {
    const rotated: Sighting[] = [];
    for (const [inode, { path }] of this.#byInode) {
      if (matches.has(inode)) continue;
      const moved = (await finder.neighbours(path)).find((other) => other.inode === inode);
      if (moved !== undefined && isRotationOf(moved.path, path)) rotated.push(moved);
      else this.#byInode.delete(inode);
    }
    return rotated;
  }

  #firstPathOf({ inode, path }: Sighting): string {
    const first = this.#byInode.get(inode)?.path;
    return first !== undefined && isRotationOf(path, first) ? first : path;
  }
}
