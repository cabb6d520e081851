import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { unlessMissing } from '@weir/core';
import { schemaOf } from '@weir/testing/conformance';
import { JobRig, memorySource, type MemoryTable } from '@weir/testing/jobs';
import { registry } from '../../src/index.js';

export const IDS = schemaOf({ id: 'int', kind: 'string' });

export const idRows = (count: number) => Array.from({ length: count }, (_, id) => [id, id % 2 === 0 ? 'even' : 'odd']);

export const rigOf = (...tables: MemoryTable[]) => new JobRig({ sources: [memorySource(...tables)] }, registry);

export const jobTo = (sink: Record<string, unknown>, settings = {}) => ({
  sources: [{ type: 'memory' }],
  sinks: [{ type: 'file', ...sink }],
  ...settings,
});

/** Every path below a folder, hidden or not. */
export async function entriesIn(folder: string) {
  return ((await unlessMissing(readdir(folder, { recursive: true }))) ?? []).sort();
}

/** The content of each file that is not hidden, by its relative path. */
export async function filesIn(folder: string): Promise<Record<string, string>> {
  const entries = (await unlessMissing(readdir(folder, { recursive: true, withFileTypes: true }))) ?? [];
  const paths = entries
    .filter((entry) => entry.isFile())
    .map((file) => relative(folder, join(file.parentPath, file.name)));
  const visible = paths.filter((path) => !/(^|\/)\./.test(path)).sort();
  return Object.fromEntries(
    await Promise.all(visible.map(async (path) => [path, await readFile(join(folder, path), 'utf8')])),
  );
}

export async function putFiles(folder: string, files: Record<string, string>) {
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), content);
  }
}
