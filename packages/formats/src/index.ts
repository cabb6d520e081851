import type { Encoder, FormatDefinition, TableSchema } from '@weir/core';
import { z } from 'zod';
import { csv } from './csv.js';
import { json } from './json.js';
import { kv } from './kv.js';
import { lines } from './lines.js';

export { COLUMNS_HEADER } from './header-line.js';
export { KEPT_OF_OVERSIZED, LONGEST_QUOTED_RUN, oversized } from './framer.js';
export * from './reading/index.js';
export * from './text-stream.js';
export type * from './containers/container.js';
export { containerReaders } from './containers/readers.js';

export const formats: readonly FormatDefinition[] = [lines, csv, json, kv];

/** A sink only writes, so it does not accept these options. */
const FOR_READING = new Set(['charset', 'unknown_keys', 'trim', 'nulls', 'decimal', 'date_order']);

export interface OutputFormat {
  readonly extension: string;
  encoder(schema: TableSchema): Encoder;
}

/** The option of a sink that writes a format: a name, or a type with its options. The default is json. */
export function outputFormatOption(): z.ZodType<OutputFormat> {
  const choices = formats.map(({ name, options }) => {
    const shape = Object.entries(options.shape).filter(([key]) => !FOR_READING.has(key));
    return z.strictObject({ type: z.literal(name), ...Object.fromEntries(shape) });
  });
  return z
    .preprocess(
      (value) => (typeof value === 'string' ? { type: value } : value),
      z.discriminatedUnion('type', choices as [(typeof choices)[number]]),
    )
    .prefault('json')
    .transform(({ type, ...given }, context): OutputFormat => {
      const format = formats.find(({ name }) => name === type)!;
      const options = format.options.safeParse(given);
      for (const { message } of options.error?.issues ?? []) context.addIssue(message);
      return { extension: format.extension, encoder: (schema) => format.encoder(options.data ?? {}, schema) };
    })
    .describe('How rows are written: json, csv, kv or lines, alone or as a type with its options.');
}
