import { appendFile } from 'node:fs/promises';
import { tempFolder } from '@weir/testing';
import type { SourceHarness } from '@weir/testing/conformance';
import { tailSource } from '../../src/tail/source.js';

export const tailHarness: SourceHarness = {
  definition: tailSource,
  async feed() {
    const folder = await tempFolder();
    return {
      options: { path: folder.at('*.log') },
      add: (records) => appendFile(folder.at('app.log'), `${records.join('\n')}\n`),
      [Symbol.asyncDispose]: folder[Symbol.asyncDispose],
    };
  },
};
