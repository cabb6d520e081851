import { resolve } from 'node:path';
import { absolutePath, byteSize, defineSink, duration } from '@weir/core';
import { outputFormatOption } from '@weir/formats';
import { z } from 'zod';
import { StagedFiles } from './staged-files.js';

export const fileSink = defineSink({
  name: 'file',
  summary: 'Writes files into a folder. Each appears whole, and never changes after that.',
  guarantee: 'exactly-once',
  options: z.strictObject({
    path: absolutePath().describe('The folder. It is created if missing.'),
    format: outputFormatOption(),
    roll_interval: duration()
      .refine((ms) => ms <= 86_400_000, 'It must be at most 24h.')
      .prefault('5s')
      .describe('A file is finished this long after its first row.'),
    roll_size: byteSize().prefault('128MiB').describe('A file is finished early once about this much input is in it.'),
  }),
  check: ({ format }, schema) => void format.encoder(schema),
  async open(options, { schema, fence, paths, reject }) {
    // The policy takes `link/..` to cancel out, and the system does not. Both must see the same path.
    const folder = resolve(options.path);
    await paths.check(folder);
    const encoder = options.format.encoder(schema);
    const files = await StagedFiles.open(folder, options.format.extension, fence);
    return {
      staging: files,
      commitPolicy: { maxBytes: options.roll_size, lingerMs: options.roll_interval },
      async write(batch) {
        const lines = encoder.encode(batch, (row, rejection) => {
          reject(batch, row, rejection);
        });
        if (lines.length > 0) await files.append(lines, encoder.preamble);
      },
      close: () => files.close(),
    };
  },
});
