import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TableSourceHarness } from '@weir/testing/conformance';
import { fileSource } from '../../src/file/source/source.js';

const columns = [
  { name: 'id', type: 'bigint' },
  { name: 'text', type: 'string' },
];

export const fileSourceHarness: TableSourceHarness = {
  definition: fileSource,
  async table(rows) {
    const folder = await mkdtemp(join(tmpdir(), 'weir-source-'));
    const path = join(folder, 'rows.csv');
    const lines = rows.map(([id, text]) => `${id},${text === null ? '' : `"${text.replaceAll('"', '""')}"`}\n`);
    await writeFile(path, `id,text\n${lines.join('')}`);
    return { options: { path, schema: { columns } }, [Symbol.asyncDispose]: () => rm(folder, { recursive: true }) };
  },
};
