import { readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { tempFolder } from '@weir/testing';
import type { SinkHarness, SinkTarget } from '@weir/testing/conformance';
import { fileSink } from '../../src/file/sink.js';
import { type PrintedFormat, printedRows } from './printed.js';

/** The content of each file that `ls` shows. */
export async function visibleFiles(folder: string) {
  const names = (await readdir(folder)).filter((name) => !name.startsWith('.')).sort();
  return Promise.all(names.map((name) => readFile(join(folder, name), 'utf8')));
}

async function target(format: PrintedFormat): Promise<SinkTarget> {
  const folder = await tempFolder();
  const path = folder.at('out');
  return {
    options: { path, format },
    rows: async (schema) => printedRows(format, schema, (await visibleFiles(path)).join('')),
    async interrupt() {
      await rename(path, folder.at('away'));
      await writeFile(path, 'in the way');
      return async () => {
        await rm(path);
        await rename(folder.at('away'), path);
      };
    },
    [Symbol.asyncDispose]: folder[Symbol.asyncDispose],
  };
}

export const fileHarness: SinkHarness = {
  definition: fileSink,
  target: () => target('json'),
  unfit: { text: 'two\nlines', target: () => target('lines') },
};
