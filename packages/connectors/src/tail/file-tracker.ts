import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { messageOf, type Piece, type RecordBatch, type SourceContext } from '@weir/core';
import { continues, type FileCursor, fingerprintAt, HEAD_BYTES, startOf } from './file-cursor.js';
import { FileFinder } from './file-finder.js';
import { COPY_WINDOW_MS, findKin } from './kinship.js';
import { OpenFile, sight, type Sighting } from './open-file.js';
import { DELETED_GRACE_MS, TrackedFile } from './tracked-file.js';

type Loss = NonNullable<FileCursor['lost']>['how'];

const MOST_OPEN_FILES = 128;
/** How long a lost file's cursor is kept, in case its bytes turn up again. */
const REMEMBER_MS: Record<Loss, number> = { truncated: COPY_WINDOW_MS, deleted: 60_000, gone: 7 * 86_400_000 };
/** A twin is left unread until it has been still for the first time, and at most for the second. */
const [TWIN_STILL_MS, TWIN_LONGEST_MS] = [3000, 600_000];
/** gzip, bzip2, xz and zstd. */
const COMPRESSED = /^(?:1f8b08|425a683.314159|fd377a585a00|28b52ffd)/;

/** Decides which file is which, across renames, copies, truncation, deletion and restarts. */
export class FileTracker {
  readonly #tracked = new Map<string, TrackedFile>();
  /** In the order of their last use. */
  readonly #open = new Set<TrackedFile>();
  /** Files that are matched but left unread, by inode. Without `since`, until they change. */
  readonly #waiting = new Map<string, { modified: bigint; changedAt: number; since?: number }>();
  readonly #finder: FileFinder;
  /** Failures of the reads since the last scan. */
  #readProblems: string[] = [];

  constructor(
    path: string,
    private readonly flushAfterMs: number,
    private readonly context: SourceContext,
  ) {
    this.#finder = new FileFinder(path, context.paths);
    for (const [origin, cursor] of context.cursors) this.#track(origin, cursor as FileCursor);
  }

  /** The files that have something to read or a cursor to save, oldest first. */
  async scan(): Promise<TrackedFile[]> {
    const finder = this.#finder;
    const unclaimed = await finder.matches();
    const truncated: TrackedFile[] = [];
    for (const tracked of this.#tracked.values()) {
      if (tracked.cursor.lost !== undefined) continue;
      const loss = tracked.isBeingRead ? undefined : await finder.attempt(() => this.#follow(tracked, unclaimed));
      if (loss === undefined) unclaimed.delete(tracked.cursor.inode);
      else await this.#lose(tracked, loss);
      if (loss === 'truncated') truncated.push(tracked);
    }
    for (const inode of this.#waiting.keys()) if (!unclaimed.has(inode)) this.#waiting.delete(inode);
    for (const sighting of unclaimed.values()) await finder.attempt(() => this.#meet(sighting, true));
    for (const tracked of truncated) await this.#lookForCopy(tracked);

    this.context.reportProblems([...finder.problems, ...this.#readProblems]);
    this.#readProblems = [];
    const due = [...this.#tracked.values()].filter((file) => file.isDue || file.unsaved || isForgotten(file.cursor));
    return due.sort((a, b) => Number((a.sighting?.modified ?? 0n) - (b.sighting?.modified ?? 0n)));
  }

  async *read(origin: string): AsyncGenerator<Piece<RecordBatch>> {
    const tracked = this.#tracked.get(origin);
    if (tracked === undefined) return;
    if (isForgotten(tracked.cursor)) {
      this.#tracked.delete(origin);
      yield { cursor: null };
      return;
    }
    tracked.isBeingRead = true;
    try {
      if (tracked.unsaved) {
        tracked.unsaved = false;
        yield { cursor: tracked.cursor };
      }
      const { sighting } = tracked;
      const file = tracked.isDue && sighting !== undefined ? await this.#fileOf(tracked, sighting) : undefined;
      if (file !== undefined && sighting !== undefined) yield* tracked.read(file, sighting, this.context);
    } catch (error) {
      tracked.hasBacklog = false;
      this.#readProblems.push(`${tracked.cursor.path} cannot be read: ${messageOf(error)}`);
    } finally {
      tracked.isBeingRead = false;
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#open].map((tracked) => tracked.close()));
  }

  /** Finds where a known file is now. Returns how it was lost, if it was. */
  async #follow(tracked: TrackedFile, matches: ReadonlyMap<string, Sighting>): Promise<Loss | undefined> {
    const { path, inode, rotated } = tracked.cursor;
    let sighting = matches.get(inode);
    if (sighting === undefined) {
      const inPlace = await sight(path);
      // It has not moved, so it is the glob that no longer covers it.
      if (inPlace?.inode === inode && rotated !== true) return undefined;
      const held = await tracked.file?.sight(path);
      if (inPlace?.inode === inode) sighting = inPlace;
      else if (held?.deleted === true) sighting = held;
      else sighting = (await this.#finder.neighbours(path)).find((other) => other.inode === inode) ?? held;
      if (sighting === undefined) return 'gone';
    }

    const { sighting: before } = tracked;
    if (sighting.size !== before?.size || sighting.modified !== before.modified || tracked.isDue) {
      const file = await this.#fileOf(tracked, sighting);
      if (file === undefined) return undefined;
      if (!(await continues(file, tracked.cursor))) return 'truncated';
    }
    tracked.see(sighting);
    return sighting.deleted && tracked.idleMs >= DELETED_GRACE_MS && !tracked.isDue ? 'deleted' : undefined;
  }

  async #lose(tracked: TrackedFile, how: Loss): Promise<void> {
    const { path, offset } = tracked.cursor;
    const unread = (tracked.sighting?.size ?? 0) - offset;
    if (how === 'gone' && unread > 0) this.context.log.warn(`${path} is gone, with ${unread} bytes unread.`);
    tracked.update({ lost: { how, at: Date.now() } });
    tracked.sighting = undefined;
    tracked.hasBacklog = false;
    this.#open.delete(tracked);
    await tracked.close();
  }

  /** Decides about a file that no cursor names. One that the glob does not match is taken only as an heir. */
  async #meet(sighting: Sighting, matched: boolean): Promise<void> {
    const { inode, modified, size, path } = sighting;
    const waiting = this.#waiting.get(inode);
    if (size === 0 || (waiting?.modified === modified && waiting.since === undefined)) return;
    const file = await OpenFile.open(sighting, this.context.paths);
    if (file === undefined) return;
    let owner: TrackedFile | undefined;
    try {
      const now = performance.now();
      const changedAt = waiting?.modified === modified ? waiting.changedAt : now;
      const head = await file.read(0, HEAD_BYTES);
      if (COMPRESSED.test(head.toString('hex', 0, 8))) {
        if (matched && waiting === undefined) this.context.log.warn(`${path} is compressed, and is not read.`);
        this.#waiting.set(inode, { modified, changedAt });
        return;
      }
      const kin = await findKin(file, head, sighting, this.#tracked.values());
      if (kin?.kind === 'heir') {
        owner = kin.of;
        owner.update({ inode, lost: undefined });
      } else if (kin?.kind === 'early-copy') {
        const read = {
          ...(await fingerprintAt(file, size)),
          offset: size,
          covered: size,
          preamble: kin.of.cursor.preamble,
        };
        owner = this.#track(randomUUID(), startOf(sighting));
        owner.update({ ...read, rotated: true });
      } else if (matched) {
        const since = waiting?.since ?? now;
        const undecided = now - changedAt < TWIN_STILL_MS || kin?.of.sighting?.deleted === true;
        if (kin !== undefined && undecided && now - since < TWIN_LONGEST_MS)
          this.#waiting.set(inode, { modified, changedAt, since });
        else owner = this.#track(randomUUID(), startOf(sighting));
      }
    } finally {
      if (owner === undefined) await file.close();
    }
    if (owner === undefined) return;
    owner.file = file;
    owner.see(sighting);
    await this.#fileOf(owner, sighting);
  }

  /** After copy-and-truncate, the unread lines are in a copy that the glob may not match. */
  async #lookForCopy(original: TrackedFile): Promise<void> {
    const { path, offset } = original.cursor;
    const stem = basename(path).replace(/(?<=.)\.[^.]*$/, '');
    const taken = new Set(
      [...this.#tracked.values()].filter(({ cursor }) => !cursor.lost).map(({ cursor }) => cursor.inode),
    );
    for (const other of await this.#finder.neighbours(path)) {
      if (original.cursor.lost === undefined) return;
      const candidate = other.size >= offset && !taken.has(other.inode) && basename(other.path).startsWith(stem);
      if (candidate) await this.#meet(other, false).catch(() => undefined);
    }
    if (original.cursor.lost === undefined) return;
    this.context.log.warn(
      `${path} was truncated or replaced. If it had lines past byte ${offset}, they were not read.`,
    );
  }

  #track(origin: string, cursor: FileCursor): TrackedFile {
    const tracked = new TrackedFile(origin, cursor, this.flushAfterMs);
    this.#tracked.set(origin, tracked);
    return tracked;
  }

  /** Opens a file if need be, and closes the one that has gone unused the longest if too many are open. */
  async #fileOf(tracked: TrackedFile, sighting: Sighting): Promise<OpenFile | undefined> {
    tracked.file ??= await OpenFile.open(sighting, this.context.paths);
    if (tracked.file === undefined) return undefined;
    this.#open.delete(tracked);
    for (const oldest of this.#open) {
      if (this.#open.size < MOST_OPEN_FILES) break;
      if (oldest.isBeingRead || oldest.sighting?.deleted === true) continue;
      this.#open.delete(oldest);
      await oldest.close();
    }
    this.#open.add(tracked);
    return tracked.file;
  }
}

function isForgotten({ lost }: FileCursor): boolean {
  return lost !== undefined && Date.now() - lost.at > REMEMBER_MS[lost.how];
}
