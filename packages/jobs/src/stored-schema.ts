import { type ColumnDefinition, formatValue, parseValue, type TableSchema } from '@weir/core';

/** A schema that JSON can hold: its defaults are text. */
export type StoredSchema = Omit<TableSchema, 'columns'> & {
  readonly columns: readonly (Omit<ColumnDefinition, 'default'> & { readonly default?: string | undefined })[];
};

export type Stored<T extends { schema: TableSchema }> = Omit<T, 'schema'> & { readonly schema: StoredSchema };

export function toStored<T extends { schema: TableSchema }>(table: T): Stored<T> {
  const columns = table.schema.columns.map(({ default: value = null, ...column }) =>
    value === null ? column : { ...column, default: formatValue(column.type, value) },
  );
  return { ...table, schema: { ...table.schema, columns } };
}

export function fromStored<T extends { schema: StoredSchema }>(table: T): Omit<T, 'schema'> & { schema: TableSchema } {
  const columns = table.schema.columns.map(({ default: text, ...column }) =>
    text === undefined ? column : { ...column, default: parseValue(column.type, text) },
  );
  return { ...table, schema: { ...table.schema, columns } };
}
