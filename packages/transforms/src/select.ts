import { columnIndex, defineTransform, quote, type TableSchema, UsageError } from '@weir/core';
import { z } from 'zod';

export const select = defineTransform({
  name: 'select',
  summary: 'Keeps some columns, in a given order, and can rename them.',
  options: z.strictObject({
    columns: z
      .array(z.union([z.string(), z.strictObject({ name: z.string(), as: z.string().min(1) })]))
      .min(1)
      .describe('The columns to keep, each a name or `{name, as}`.'),
  }),

  compile(options, input) {
    const picks = options.columns
      .map((pick) => (typeof pick === 'string' ? { name: pick, as: pick } : pick))
      .map((pick) => ({ ...pick, index: columnIndex(input, pick.name, 'columns') }));
    const twice = picks.find((pick, i) => picks.findIndex((other) => other.as === pick.as) < i);
    if (twice !== undefined) {
      const problem = `Two columns would be named ${quote(twice.as)}.`;
      throw new UsageError({ code: 'duplicate_column', option: 'columns', problem, fix: 'Rename one with "as".' });
    }

    // A key survives only if all of its columns do.
    const newNames = new Map(picks.map((pick) => [pick.name, pick.as]));
    const schema: TableSchema = {
      ...input,
      columns: picks.map((pick) => ({ ...input.columns[pick.index]!, name: pick.as })),
      primaryKey: input.primaryKey?.every((name) => newNames.has(name))
        ? input.primaryKey.map((name) => newNames.get(name)!)
        : undefined,
      keys: input.keys
        ?.filter((key) => key.columns.every(({ name }) => newNames.has(name)))
        .map((key) => ({ ...key, columns: key.columns.map((part) => ({ ...part, name: newNames.get(part.name)! })) })),
    };
    return {
      schema,
      reads: [],
      apply: (batch) => batch.with({ schema, columns: picks.map(({ index }) => batch.columns[index]!) }),
    };
  },
});
