import {
  defineTableSource,
  RowBatch,
  type RowKind,
  type TableSchema,
  type TableSourceDefinition,
  type Value,
} from '@weir/core';
import { z } from 'zod';

export interface MemoryTable {
  readonly name?: string;
  readonly schema: TableSchema;
  readonly rows: readonly (readonly Value[])[];
  readonly kinds?: readonly RowKind[];
  readonly splits?: number;
  /** How many rows a piece has at most. */
  readonly pieceRows?: number;
}

/** A source of the type `memory`, which reads the given tables. */
export function memorySource(...tables: MemoryTable[]): TableSourceDefinition {
  return defineTableSource({
    name: 'memory',
    summary: 'Reads rows that a test gives it.',
    options: z.strictObject({}),
    plan: () =>
      Promise.resolve({
        tables: tables.map(({ name = 'rows', schema }) => ({ id: { table: name }, schema, unit: 'row' })),
        splits: tables.flatMap(({ rows, splits = 1 }, table) =>
          Array.from({ length: splits }, (_, i) => {
            const where = [i, i + 1].map((bound) => Math.floor((bound * rows.length) / splits));
            return { table, bytes: 1, where };
          }),
        ),
      }),
    async *read(_options, { table, split, cursor, maxRows }) {
      const { rows, kinds, pieceRows = 1000 } = await Promise.resolve(tables[split.table]!);
      const [first, end] = split.where as [number, number];
      for (let from = (cursor as number | undefined) ?? first; from < end;) {
        const to = Math.min(end, from + Math.min(pieceRows, maxRows));
        const place = { origin: table.id.table, start: from + 1, kinds: kinds?.slice(from, to) };
        yield {
          rows: RowBatch.of(table.schema, rows.slice(from, to), place),
          cursor: to,
          share: (to - first) / (end - first),
        };
        from = to;
      }
    },
  });
}
