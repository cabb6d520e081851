import type { ColumnDefinition, JobPath, NativeType, SourceTable, TableId, TableSchema } from '@weir/core';
import type { Job } from './job.js';

/** One table on one path. */
export interface Route {
  readonly path: JobPath;
  /** As its readers get it. */
  readonly table: SourceTable;
  /** As its sink gets it. */
  readonly output: TableSchema;
}

export type Describe = (sink: number, table: TableId) => Promise<TableSchema | undefined>;

export async function routeOf(job: Job, path: JobPath, table: SourceTable, describe: Describe): Promise<Route> {
  const verbatim = await verbatimColumns(job, path, table, describe);
  const columns = table.schema.columns.map((column) => (verbatim.has(column.native) ? asVerbatim(column) : column));
  const schema = { ...table.schema, columns };
  return { path, table: { ...table, schema }, output: job.compile(path, schema).output };
}

/**
 * The columns that can go from a database to another of its kind as its own text: those that no transform looks at,
 * and whose type is the same on both sides. A column is followed through the transforms by its `native` object.
 */
async function verbatimColumns(
  job: Job,
  path: JobPath,
  { id, schema }: SourceTable,
  describe: Describe,
): Promise<Set<NativeType | undefined>> {
  const { dialect } = job.sinks[path.sink]!.definition;
  // Bytes are not text in every database.
  const candidates = schema.columns.filter(
    ({ native, type }) => native && native.dialect === dialect && type.kind !== 'bytes',
  );
  const verbatim = new Set(candidates.map(({ native }) => native));
  if (verbatim.size === 0) return verbatim;

  const { transforms, output } = job.compile(path, schema);
  transforms.forEach(({ reads }, i) => {
    const { columns } = transforms[i - 1]?.schema ?? schema;
    for (const index of reads ?? columns.keys()) verbatim.delete(columns[index]!.native);
  });
  const existing = await describe(path.sink, id);
  const targetTypes = new Map(existing?.columns.map(({ name, native }) => [name, native?.name]));
  for (const { name, native } of existing === undefined ? [] : output.columns) {
    if (targetTypes.get(name) !== native?.name) verbatim.delete(native);
  }
  return verbatim;
}

function asVerbatim({ name, nullable, comment, native }: ColumnDefinition): ColumnDefinition {
  return { name, type: { kind: 'string' }, nullable, comment, native: native && { ...native, verbatim: true } };
}
