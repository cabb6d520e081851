import {
  type ColumnDefinition,
  type DataType,
  isNested,
  type PlainKind,
  type TableSchema,
  UsageError,
} from '@weir/core';
import type { TableName } from '../sql/session.js';
import { identifier, literal, qualified } from './names.js';
import { nativeOf } from './native-types.js';

const MOST_COLUMNS = 1600;

const SQL_TYPES: Record<PlainKind, string> = {
  string: 'text',
  boolean: 'boolean',
  tinyint: 'smallint',
  smallint: 'smallint',
  int: 'integer',
  bigint: 'bigint',
  float: 'real',
  double: 'double precision',
  bytes: 'bytea',
  date: 'date',
  time: 'time',
  timestamp: 'timestamp',
  timestamp_tz: 'timestamptz',
  null: 'text',
};

function sqlType(type: DataType): string {
  if (type.kind === 'array' && !isNested(type.element)) return `${sqlType(type.element)}[]`;
  if (isNested(type)) return 'jsonb';
  return type.kind === 'decimal' ? `numeric(${type.precision},${type.scale})` : SQL_TYPES[type.kind];
}

function columnSql(column: ColumnDefinition): string {
  const { name, type, nullable, length } = column;
  const native = nativeOf(column);
  const declared = native?.name ?? (length === undefined ? sqlType(type) : `varchar(${length})`);
  const collation = native?.collation === undefined ? '' : ` COLLATE ${native.collation}`;
  return `${identifier(name)} ${declared}${collation}${nullable ? '' : ' NOT NULL'}`;
}

/** The statements that make a table for a schema, with its keys and comments. */
export function createTableSql(name: TableName, { columns, primaryKey, keys = [], comment }: TableSchema): string[] {
  if (columns.length > MOST_COLUMNS) {
    const problem = `A Postgres table has at most ${MOST_COLUMNS} columns, and the schema has ${columns.length}.`;
    throw new UsageError({ code: 'too_wide', problem, fix: 'Keep fewer with the transform select.' });
  }
  const table = qualified(name);
  const parts = columns.map(columnSql);
  if (primaryKey !== undefined) parts.push(`PRIMARY KEY (${primaryKey.map(identifier).join(', ')})`);
  const statements = [`CREATE TABLE ${table} (${parts.join(', ')})`];
  for (const key of keys) {
    const order = key.columns.map((column) => `${identifier(column.name)}${column.descending ? ' DESC' : ''}`);
    const index = `${key.unique ? 'UNIQUE ' : ''}INDEX ${key.name === undefined ? '' : identifier(key.name)}`;
    statements.push(`CREATE ${index} ON ${table} (${order.join(', ')})`);
  }
  if (comment !== undefined) statements.push(`COMMENT ON TABLE ${table} IS ${literal(comment)}`);
  for (const column of columns) {
    if (column.comment === undefined) continue;
    statements.push(`COMMENT ON COLUMN ${table}.${identifier(column.name)} IS ${literal(column.comment)}`);
  }
  return statements;
}
