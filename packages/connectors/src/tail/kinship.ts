import { continues, HEAD_BYTES, TAIL_BYTES } from './file-cursor.js';
import { digest, type OpenFile, type Sighting } from './open-file.js';
import type { TrackedFile } from './tracked-file.js';

/** How long after a truncation a new file may turn out to be the copy that was made before it. */
export const COPY_WINDOW_MS = 10_000;

/**
 * How a file that has just appeared relates to one that is known.
 *
 * - `heir`: it holds the bytes of a lost file, and reading goes on from that file's cursor.
 * - `early-copy`: it was copied from a truncated file before the last lines that were read, so it holds nothing new.
 * - `twin`: it holds the bytes of a live file, which may be about to be truncated or replaced.
 */
export type Kinship = { readonly kind: 'heir' | 'early-copy' | 'twin'; readonly of: TrackedFile };

export async function findKin(
  file: OpenFile,
  head: Buffer,
  sighting: Sighting,
  known: Iterable<TrackedFile>,
): Promise<Kinship | undefined> {
  const digests = new Map<number, string>();
  let twin: Kinship | undefined;
  for (const other of known) {
    const { offset, lost, inode } = other.cursor;
    const length = Math.min(offset, HEAD_BYTES);
    if (!digests.has(length)) digests.set(length, digest(head.subarray(0, length)));
    if (offset === 0 || digests.get(length) !== other.cursor.head) continue;
    const shorter = sighting.size < offset;
    if (!shorter && !(await continues(file, other.cursor))) continue;

    if (lost === undefined) {
      if (!shorter || (await isUnfinishedCopy(file, sighting.size, other))) twin = { kind: 'twin', of: other };
    } else if (lost.how === 'truncated') {
      const justRotated = Date.now() - lost.at < COPY_WINDOW_MS && inode !== sighting.inode;
      if (justRotated) return { kind: shorter ? 'early-copy' : 'heir', of: other };
    } else if (!shorter && (offset >= HEAD_BYTES || (lost.how === 'gone' && inode === sighting.inode))) {
      // A few identical bytes prove little. Reading them twice is better than skipping new ones.
      return { kind: 'heir', of: other };
    }
  }
  return twin;
}

async function isUnfinishedCopy(file: OpenFile, size: number, original: TrackedFile): Promise<boolean> {
  if (original.file === undefined) return false;
  const start = Math.max(0, size - TAIL_BYTES);
  const [own, theirs] = await Promise.all([file.read(start, size - start), original.file.read(start, size - start)]);
  // If the original has been truncated since it was looked at, the next scan will tell.
  return own.equals(theirs) || !(await continues(original.file, original.cursor));
}
