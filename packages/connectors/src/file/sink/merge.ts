import { join } from 'node:path';
import { ConnectorError, type PathPolicy } from '@weir/core';
import { type EntryKind, kindOf, list, move, removeIfEmpty, syncFolder } from './storage.js';

/** Throws unless a path may be written, and is free or of the given kind. Returns whether it exists. */
export async function requirePlace(path: string, kind: EntryKind, paths: PathPolicy): Promise<boolean> {
  await paths.check(path);
  const found = await kindOf(path);
  if (found === undefined || found === kind) return found === kind;
  const [problem, fix] = [`${path} exists, and is not a ${kind}.`, 'Move it away, or choose another path.'];
  throw new ConnectorError({ code: 'bad_folder', option: 'path', problem, fix });
}

/** Throws what `mergeFolder` would about the folders that it meets, which may be links, and changes nothing. */
export async function checkMerge(from: string, into: string, paths: PathPolicy): Promise<void> {
  if (!(await requirePlace(into, 'folder', paths))) return;
  for (const { name, kind } of await list(from)) {
    if (kind === 'folder') await checkMerge(join(from, name), join(into, name), paths);
  }
}

/**
 * Moves all that one folder holds into another, and removes the first. It takes one rename if the second is missing.
 * After a crash it may be called again.
 */
export async function mergeFolder(from: string, into: string, paths: PathPolicy): Promise<void> {
  if (!(await requirePlace(into, 'folder', paths))) await move(from, into);
  const entries = await list(from);
  for (const { name, kind } of entries) {
    if (kind === 'folder') await mergeFolder(join(from, name), join(into, name), paths);
    else await move(join(from, name), join(into, name));
  }
  if (entries.length > 0) await syncFolder(into);
  await removeIfEmpty(from);
  if ((await kindOf(from)) !== undefined) {
    const problem = `${into} was removed while files were moved into it.`;
    throw new ConnectorError({ code: 'folder_removed', problem, retryable: true });
  }
}
