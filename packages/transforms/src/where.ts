import { columnIndex, defineTransform, formatValue, parseValue } from '@weir/core';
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
    const canonical = (value: z.output<typeof values>[number]): string | null =>
      value === null ? null : formatValue(type, parseValue(type, String(value)));
    const listed = new Set((options.in ?? options.not_in)?.map(canonical));
    const keepListed = options.in !== undefined;
    return {
      schema,
      apply(batch) {
        const cells = batch.columns[index]!.asText();
        return batch.filter((row) => listed.has(cells.text(row)) === keepListed);
      },
    };
  },
});
