import { promisify } from 'node:util';
import { defineSink } from '@weir/core';
import { outputFormatOption } from '@weir/formats';
import { z } from 'zod';

export const consoleSink = defineSink({
  name: 'console',
  summary: 'Prints each row on the standard output of the node that runs it.',
  guarantee: 'at-least-once',
  options: z.strictObject({ format: outputFormatOption() }),
  check: ({ format }, schema) => void format.encoder(schema),
  open({ format }, { schema, reject, load }) {
    const print = promisify((bytes: Buffer, done: (error?: Error | null) => void) => process.stdout.write(bytes, done));
    const encoder = format.encoder(schema, load !== undefined);
    let preamble = load?.first === false ? undefined : encoder.preamble;
    return {
      async write(batch) {
        const lines = encoder.encode(batch, (row, rejection) => {
          reject(batch, row, rejection);
        });
        await print(preamble === undefined ? lines : Buffer.concat([preamble, lines]));
        preamble = undefined;
      },
      close: () => Promise.resolve(),
    };
  },
});
