import type { Encoder, FormatDefinition, TableSchema } from '@weir/core';
import { z } from 'zod';
import { csv } from '../csv.js';
import { json } from '../json.js';
import { kv } from '../kv.js';
import { lines } from '../lines.js';

const { delimiter, quote } = csv.options.shape;
const header = z
  .boolean()
  .optional()
  .describe('Whether the first line names the columns. In a job it does by default.');

/** The formats that write one line for each row, with the options that matter to writing. */
export const LINE_CHOICES = [
  z.strictObject({ type: z.literal('json') }),
  z.strictObject({ type: z.literal('csv'), delimiter, quote, header }),
  z.strictObject({ type: z.literal('tsv'), quote, header }),
  z.strictObject({
    type: z.literal('kv'),
    delimiter: kv.options.shape.delimiter,
    separator: kv.options.shape.separator,
  }),
  z.strictObject({ type: z.literal('lines') }),
] as const;

export type LineChoice = z.output<(typeof LINE_CHOICES)[number]>;

const DEFINITIONS: Record<LineChoice['type'], FormatDefinition> = { json, csv, tsv: csv, kv, lines };

function optionsOf({ type, ...given }: LineChoice): Record<string, unknown> {
  return type === 'tsv' ? { ...given, delimiter: '\t' } : given;
}

export function checkLineChoice(choice: LineChoice, context: z.RefinementCtx): void {
  const { error } = DEFINITIONS[choice.type].options.safeParse(optionsOf(choice));
  for (const { message } of error?.issues ?? []) context.addIssue(message);
}

export function lineEncoder(choice: LineChoice, schema: TableSchema, inJob: boolean): Encoder {
  const definition = DEFINITIONS[choice.type];
  const defaults = choice.type === 'csv' || choice.type === 'tsv' ? { header: choice.header ?? inJob } : {};
  return definition.encoder(definition.options.parse({ ...optionsOf(choice), ...defaults }), schema);
}

/** A format may be given by its name alone. */
export const asChoice = (value: unknown): unknown => (typeof value === 'string' ? { type: value } : value);

export interface OutputFormat {
  encoder(schema: TableSchema, inJob?: boolean): Encoder;
}

/** The option of a sink that writes lines: a name, or a type with its options. The default is json. */
export function outputFormatOption(): z.ZodType<OutputFormat> {
  return z
    .preprocess(asChoice, z.discriminatedUnion('type', LINE_CHOICES).superRefine(checkLineChoice))
    .prefault('json')
    .transform((choice): OutputFormat => ({ encoder: (schema, inJob = false) => lineEncoder(choice, schema, inJob) }))
    .describe('How rows are written: json, csv, tsv, kv or lines, alone or as a type with its options.');
}
