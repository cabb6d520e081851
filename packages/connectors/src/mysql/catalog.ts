import { type ColumnDefinition, groupBy, type TableSchema } from '@weir/core';
import { type Index, keysOf } from '../sql/indexes.js';
import type { NamedColumn } from '../sql/match-columns.js';
import type { PlacedName } from '../sql/sink-dialect.js';
import { DIALECT, type NativeDetails, parseMysqlType, weirType } from './column-types.js';
import type { MysqlConnection } from './connection.js';
import { literal } from './names.js';

export interface TableColumn extends NamedColumn {
  readonly declared: string;
  readonly definition: ColumnDefinition;
}

export interface TableEntry {
  /** Null for a view. */
  readonly engine: string | null;
  readonly bytesPerRow: number;
  readonly columns: readonly TableColumn[];
  readonly schema: TableSchema;
  readonly indexes: readonly Index[];
  /** Those on prefixes and expressions too. */
  readonly uniqueIndexCount: number;
}

/** A condition for the views of information_schema. */
export function isTable({ schema, table }: PlacedName): string {
  return `table_schema = ${literal(schema)} AND table_name = ${literal(table)}`;
}

export function columnOfType(name: string, declared: string, details?: NativeDetails): ColumnDefinition {
  const native = { dialect: DIALECT, name: declared, details };
  return { name, ...weirType(parseMysqlType(declared)), nullable: true, native };
}

export async function describeTable(connection: MysqlConnection, name: PlacedName): Promise<TableEntry | undefined> {
  const [table] = await connection.query(
    `SELECT engine, avg_row_length, table_comment FROM information_schema.tables WHERE ${isTable(name)}`,
  );
  if (table === undefined) return undefined;
  const [engine = null, bytesPerRow, comment] = table;
  const columns = await columnsOf(connection, name);
  const { indexes, uniqueIndexCount } = await indexesOf(connection, name);
  const schema = {
    columns: columns.map(({ definition }) => definition),
    comment: engine === null || comment === '' ? undefined : comment!,
    ...keysOf(indexes),
  };
  return { engine, bytesPerRow: Number(bytesPerRow), columns, schema, indexes, uniqueIndexCount };
}

async function columnsOf(connection: MysqlConnection, table: PlacedName): Promise<TableColumn[]> {
  const rows = await connection.query(
    `SELECT column_name, column_type, is_nullable, column_default, extra, column_comment, character_set_name,
       collation_name FROM information_schema.columns WHERE ${isTable(table)} ORDER BY ordinal_position`,
  );
  return rows.map(([name, declared, isNullable, fallback, extra, comment, charset = null, collation]) => {
    const generated = /(?:VIRTUAL|STORED) GENERATED/.test(extra ?? '');
    const nullable = isNullable === 'YES';
    const column = columnOfType(name!, declared!, charset === null ? undefined : { charset, collation: collation! });
    return {
      name: name!,
      declared: declared!,
      generated,
      required: !nullable && fallback === null && !generated && !(extra ?? '').includes('auto_increment'),
      definition: { ...column, nullable, comment: comment === '' ? undefined : comment! },
    };
  });
}

async function indexesOf(
  connection: MysqlConnection,
  table: PlacedName,
): Promise<Pick<TableEntry, 'indexes' | 'uniqueIndexCount'>> {
  const rows = await connection.query(
    `SELECT index_name, non_unique, column_name, collation,
       sub_part IS NULL AND column_name IS NOT NULL AND index_type = 'BTREE'
     FROM information_schema.statistics WHERE ${isTable(table)} ORDER BY index_name, seq_in_index`,
  );
  const all = [...groupBy(rows, ([name]) => name)].map(([name, parts]) => ({
    isPrimary: name === 'PRIMARY',
    isUnique: parts[0]![1] === '0',
    isWhole: parts.every((part) => part[4] === '1'),
    columns: parts.map(([, , column, order]) => ({ name: column!, descending: order === 'D' })),
  }));
  return { indexes: all.filter(({ isWhole }) => isWhole), uniqueIndexCount: all.filter((one) => one.isUnique).length };
}
