import { applyChanges, defineSink, type Json, type SinkDefinition, type TableSchema, type Value } from '@weir/core';
import { z } from 'zod';

/** An exactly-once sink of the type `memory`, and what has been committed to it. Splits reach it in order. */
export class MemorySink {
  /** By the name of the source's table. */
  readonly tables = new Map<string, { schema: TableSchema; rows: Value[][] }>();
  readonly definition: SinkDefinition;

  constructor(name = 'memory') {
    const checkpoints = new Map<string, Map<string, Json>>();
    this.definition = defineSink({
      name,
      summary: 'Keeps rows for a test to look at.',
      guarantee: 'exactly-once',
      options: z.strictObject({}),
      open: (_options, { schema, fence, load }) => {
        const entries = checkpoints.get(fence.scope) ?? new Map<string, Json>();
        const table = this.tables.get(load?.table.table ?? '') ?? { schema, rows: [] };
        checkpoints.set(fence.scope, entries);
        this.tables.set(load?.table.table ?? '', table);
        const pending: Value[][] = [];
        return {
          write(batch) {
            for (let row = 0; row < batch.length; row++) pending.push(batch.row(row));
            return Promise.resolve();
          },
          checkpoints: {
            load: () => Promise.resolve(new Map(entries)),
            commit(changes) {
              applyChanges(entries, JSON.parse(JSON.stringify([...changes])) as [string, Json][]);
              for (const row of pending.splice(0)) table.rows.push(row);
              return Promise.resolve();
            },
          },
          close: () => Promise.resolve(),
        };
      },
    });
  }

  /** Those of all tables. */
  get rows(): Value[][] {
    return [...this.tables.values()].flatMap(({ rows }) => rows);
  }

  /** That of the first table. */
  get schema(): TableSchema | undefined {
    return [...this.tables.values()][0]?.schema;
  }
}
