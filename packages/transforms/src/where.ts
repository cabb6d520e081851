import {
  columnIndex,
  type DataType,
  defineTransform,
  formatValue,
  parseValue,
  RecordError,
  UsageError,
} from '@weir/core';
import { z } from 'zod';

const values = z.array(z.union([z.string(), z.number(), z.boolean(), z.null()])).min(1);

export const where = defineTransform({
  name: 'where',
  summary: 'Keeps the rows in which a column has, or does not have, one of some values. The rest count as filtered.',
  options: z
    .strictObject({
      column: z.string().describe('The column to look at.'),
      in: values.optional().describe('Keep a row if the column has one of these. The list may hold null.'),
      not_in: values.optional().describe('Keep a row if the column has none of these.'),
    })
    .refine(
      (options) => (options.in === undefined) !== (options.not_in === undefined),
      'Give either "in" or "not_in".',
    ),

  compile(options, schema) {
    const index = columnIndex(schema, options.column, 'column');
    const { type } = schema.columns[index]!;
    const option = options.in === undefined ? 'not_in' : 'in';
    const listed = new Set(options[option]?.map((value) => canonicalText(type, value, option)));
    const keepListed = options.in !== undefined;
    return {
      schema,
      reads: [index],
      apply(batch) {
        const cells = batch.columns[index]!.asText();
        return batch.filter((row) => listed.has(cells.text(row)) === keepListed);
      },
    };
  },
});

function canonicalText(type: DataType, given: z.output<typeof values>[number], option: string): string | null {
  if (typeof given === 'number' && Math.abs(given) > Number.MAX_SAFE_INTEGER) {
    const problem = `The number ${given} may have been rounded on its way here.`;
    throw new UsageError({ code: 'bad_value', option, problem, fix: 'Put it in quotes.' });
  }
  try {
    const value = given === null ? null : parseValue(type, String(given));
    return value === null ? null : formatValue(type, value);
  } catch (error) {
    throw error instanceof RecordError ? new UsageError({ code: error.code, option, problem: error.reason }) : error;
  }
}
