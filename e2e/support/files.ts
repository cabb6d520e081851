import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';

/** The lines of every file that is visible in a file sink's folder, oldest file first. */
export async function publishedLines(folder: string) {
  const names = (await readdir(folder)).filter((name) => !name.startsWith('.')).sort();
  const contents = await Promise.all(names.map((name) => readFile(join(folder, name), 'utf8')));
  return contents.join('').split('\n').slice(0, -1);
}
