import { ConnectorError, quote, suggest, type TableSchema } from '@weir/core';

export interface NamedColumn {
  readonly name: string;
  /** Whether a row without it is refused. */
  readonly required: boolean;
  /** Whether the table computes it, and takes no value for it. */
  readonly generated?: boolean;
}

/** A column of a table, and the column of the rows that fills it. */
export type Matched<Column> = Column & { readonly source: number };

export function tableMismatch(problem: string, fix: string, option = 'table'): ConnectorError {
  return new ConnectorError({ code: 'table_mismatch', option, problem, fix });
}

/** The item of that name, or else one whose name differs only in case. */
export function findByName<T extends { readonly name: string }>(items: readonly T[], name: string): T | undefined {
  return (
    items.find((item) => item.name === name) ?? items.find((item) => item.name.toLowerCase() === name.toLowerCase())
  );
}

/** The columns to write, in the order of the schema. Those that the table computes are left out. */
export function matchColumns<Column extends NamedColumn>(
  table: string,
  available: readonly Column[],
  schema: TableSchema,
): Matched<Column>[] {
  const byName = new Map(available.map((column) => [column.name, column]));
  const wanted = new Set(schema.columns.map(({ name }) => name));
  let spare = available.filter(({ name }) => !wanted.has(name));
  const matched = schema.columns.map(({ name }, source) => {
    const column = byName.get(name) ?? findByName(spare, name);
    spare = spare.filter((other) => other !== column);
    if (column !== undefined) return { ...column, source };
    const names = spare.map((other) => other.name);
    const fix = `Add it to the table, or change the schema.${names.length > 0 ? ` ${suggest(name, names)}` : ''}`;
    throw tableMismatch(`The table ${table} has no column ${quote(name)}.`, fix);
  });
  // Every row would be refused, which is the table's fault rather than theirs.
  const unfilled = spare.find(({ required }) => required);
  if (unfilled !== undefined) {
    const problem = `The table ${table} needs a value for ${quote(unfilled.name)}, and the schema has no such column.`;
    throw tableMismatch(problem, 'Add it to the schema, or give it a default in the table.');
  }
  return matched.filter(({ generated }) => generated !== true);
}

/** Rows are fitted to the columns as they were, so a writer must not outlive a change to them. */
export function tableChanged(table: string): ConnectorError {
  const problem = `The columns of ${table} have changed, and will be read again.`;
  return new ConnectorError({ code: 'table_changed', problem, retryable: true });
}
