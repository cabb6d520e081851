import type { TableKey, TableSchema } from '@weir/core';
import type { Relation } from './source-dialect.js';

/** An ordered index on whole columns, over all rows. */
export interface Index {
  readonly isPrimary: boolean;
  readonly isUnique: boolean;
  readonly columns: TableKey['columns'];
}

export function columnNames({ columns }: Index): string[] {
  return columns.map(({ name }) => name);
}

/** Indexes get no names, since the source's could be taken where the table is created. */
export function keysOf(indexes: readonly Index[]): Pick<TableSchema, 'primaryKey' | 'keys'> {
  const primary = indexes.find(({ isPrimary }) => isPrimary);
  const keys = indexes
    .filter((index) => index !== primary)
    .map(({ isUnique: unique, columns }) => ({ unique, columns }));
  return { primaryKey: primary && columnNames(primary), keys };
}

/** How the indexes of a table help to read it. */
export function accessPaths({ columns, primaryKey, keys = [] }: TableSchema): Pick<Relation, 'uniqueKeys' | 'indexed'> {
  const neverNull = new Set(columns.filter(({ nullable }) => !nullable).map(({ name }) => name));
  const namesOf = (key: TableKey): string[] => key.columns.map(({ name }) => name);
  const primary = primaryKey === undefined ? [] : [primaryKey];
  const unique = [...primary, ...keys.filter((key) => key.unique).map(namesOf)];
  return {
    uniqueKeys: unique.filter((names) => names.every((name) => neverNull.has(name))),
    indexed: [...primary, ...keys.map(namesOf)].map(([first]) => first!),
  };
}
