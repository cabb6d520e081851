import { link, mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, UsageError } from './errors.js';
import { readTextIfPresent } from './files.js';

/**
 * Names a running process so that another which gets its id later is not mistaken for it. On Linux the name includes
 * the boot and the start time. Undefined if there is no such process.
 */
export async function processIdentity(pid: number): Promise<string | undefined> {
  const boot = await readTextIfPresent('/proc/sys/kernel/random/boot_id');
  if (boot !== undefined) {
    const stat = await readTextIfPresent(`/proc/${pid}/stat`).catch(() => undefined);
    const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields === undefined || fields[0] === 'Z' ? undefined : `${pid} ${boot} ${fields[19]}`;
  }
  try {
    process.kill(pid, 0);
    return String(pid);
  } catch {
    return undefined;
  }
}

/** The id of the process whose identity a file holds, if it still runs. */
export async function livePid(path: string): Promise<number | undefined> {
  const identity = await readTextIfPresent(path);
  const pid = parseInt(identity ?? '', 10);
  return pid > 0 && (await processIdentity(pid)) === identity ? pid : undefined;
}

export function lockPathOf(folder: string): string {
  return join(folder, 'lock');
}

/** Makes a private folder if need be, and claims it for this process. Returns the function that lets it go. */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const path = lockPathOf(folder);
  const draft = `${path}.${process.pid}`;
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await writeFile(draft, (await processIdentity(process.pid)) ?? '');
  } catch (cause) {
    const problem = `The data folder ${folder} cannot be written (${codeOf(cause)}).`;
    throw new UsageError({ code: 'bad_folder', problem, fix: 'Choose another with --data-dir.', cause });
  }
  try {
    for (;;) {
      try {
        // A link appears with its content, or not at all.
        await link(draft, path);
        return () => rm(path, { force: true });
      } catch (error) {
        if (codeOf(error) !== 'EEXIST') throw error;
      }
      const pid = await livePid(path);
      if (pid !== undefined) {
        const problem = `The data folder ${folder} is in use by process ${pid}.`;
        throw new UsageError({ code: 'folder_in_use', problem, fix: 'Stop it, or choose another with --data-dir.' });
      }
      await rm(path, { force: true });
    }
  } finally {
    await rm(draft, { force: true });
  }
}
