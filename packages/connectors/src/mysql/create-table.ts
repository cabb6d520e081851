import { type ColumnDefinition, isNested, type PlainKind, quote, type TableSchema, UsageError } from '@weir/core';
import type { TableName } from '../sql/session.js';
import { DIALECT, isLarge, type NativeDetails, parseMysqlType } from './column-types.js';
import { identifier, identifiers, literal, qualified } from './names.js';

const MOST_COLUMNS = 1017;
const KEY_BYTES = 3072;
/** No number or time takes more of a key. */
const SCALAR_BYTES = 30;
const CHARACTER_BYTES = 4;
/** Of the 65,535 bytes that a row may be declared with, what is left for varchar by the most columns of other types. */
const VARCHAR_BYTES = 32_000;

const SQL_TYPES: Record<PlainKind, string> = {
  string: 'longtext',
  boolean: 'boolean',
  tinyint: 'tinyint',
  smallint: 'smallint',
  int: 'int',
  bigint: 'bigint',
  float: 'float',
  double: 'double',
  bytes: 'longblob',
  date: 'date',
  time: 'time(6)',
  timestamp: 'datetime(6)',
  timestamp_tz: 'datetime(6)',
  null: 'longtext',
};

/** For the types that only one of MySQL and MariaDB has. */
const ONLY_IN_MARIA: Partial<Record<string, string>> = { uuid: 'char(36)', inet4: 'varchar(15)', inet6: 'varchar(45)' };
const ONLY_IN_MYSQL: Partial<Record<string, string>> = { geomcollection: 'geometrycollection', vector: 'longblob' };

export interface Abilities {
  readonly isMaria: boolean;
  readonly collations: ReadonlySet<string>;
}

export function checkSchema({ columns }: TableSchema): void {
  if (columns.length > MOST_COLUMNS) {
    const problem = `A MySQL table has at most ${MOST_COLUMNS} columns, and the schema has ${columns.length}.`;
    throw new UsageError({ code: 'too_wide', problem, fix: 'Keep fewer with the transform select.' });
  }
  const folded = new Set<string>();
  for (const { name } of columns) {
    if (folded.size < folded.add(identifier(name).toLowerCase()).size) continue;
    const problem = `MySQL takes ${quote(name)} for a column that differs from it only in case.`;
    throw new UsageError({ code: 'bad_name', problem, fix: 'Rename one with the transform select.' });
  }
}

/** The statement that makes a table for a schema, with its keys and comments. */
export function createTableSql(name: TableName, schema: TableSchema, { isMaria, collations }: Abilities): string {
  const { columns, primaryKey, keys = [], comment } = schema;
  // Text is equal only if it is the same, so that no two keys of the source become one.
  const exact = isMaria ? 'utf8mb4_nopad_bin' : 'utf8mb4_0900_bin';
  const types = declaredTypes(schema, isMaria);
  const parts = columns.map((column) => {
    const own = column.native?.dialect === DIALECT ? (column.native.details as NativeDetails | undefined) : undefined;
    const kept = own && (collations.has(own.collation) ? own.collation : undefined);
    const collation = kept ?? (own === undefined || own.charset === 'utf8mb4' ? undefined : `${own.charset}_bin`);
    return [
      identifier(column.name),
      types.get(column.name),
      ...(collation === undefined ? [] : [`COLLATE ${literal(collation)}`]),
      column.nullable && primaryKey?.includes(column.name) !== true ? 'NULL' : 'NOT NULL',
      ...(column.comment === undefined ? [] : [`COMMENT ${commentSql(column.comment, 1024)}`]),
    ].join(' ');
  });
  if (primaryKey !== undefined) parts.push(`PRIMARY KEY (${identifiers(primaryKey)})`);
  for (const key of keys) {
    const order = key.columns.map((column) => {
      const isCut = !key.unique && isUnbounded(types.get(column.name)!, key.columns.length);
      const prefix = isCut ? `(${keyShare(key.columns.length, key.columns.length)})` : '';
      return `${identifier(column.name)}${prefix}${column.descending ? ' DESC' : ''}`;
    });
    parts.push(
      `${key.unique ? 'UNIQUE ' : ''}KEY ${key.name === undefined ? '' : identifier(key.name)} (${order.join(', ')})`,
    );
  }
  const options = `ENGINE = InnoDB ROW_FORMAT = DYNAMIC COLLATE ${exact} COMMENT ${commentSql(comment ?? '', 2048)}`;
  return `CREATE TABLE IF NOT EXISTS ${qualified(name)} (${parts.join(', ')}) ${options}`;

  function isUnbounded(declared: string, width: number): boolean {
    const type = parseMysqlType(declared);
    return isLarge(type) || (type.base === 'varchar' && type.size! > keyShare(width, width));
  }
}

function commentSql(comment: string, longest: number): string {
  return literal(comment.replace(/[\u{10000}-\u{10ffff}]/gu, '?').slice(0, longest));
}

/** How many characters each of the `varying` columns of a key may have. */
function keyShare(width: number, varying: number): number {
  return Math.floor((KEY_BYTES - (width - varying) * SCALAR_BYTES) / CHARACTER_BYTES / varying);
}

function declaredTypes({ columns, primaryKey, keys = [] }: TableSchema, isMaria: boolean): Map<string, string> {
  const types = new Map(columns.map((column) => [column.name, roomiestType(column, isMaria)]));
  const lengths = new Map<string, number>();
  // A unique key must hold its columns whole.
  const unique = keys.filter((key) => key.unique).map((key) => key.columns.map(({ name }) => name));
  for (const key of [primaryKey ?? [], ...unique]) {
    const large = key.filter((name) => isLarge(parseMysqlType(types.get(name)!)));
    for (const name of large)
      lengths.set(name, Math.min(lengths.get(name) ?? Infinity, keyShare(key.length, large.length)));
  }
  let room = VARCHAR_BYTES;
  for (const { name, length = Infinity, native } of columns) {
    const size = Math.min(length, lengths.get(name) ?? Infinity);
    if (!lengths.has(name) && (native?.dialect === DIALECT || size * CHARACTER_BYTES > room)) continue;
    types.set(name, `${types.get(name)!.endsWith('blob') ? 'varbinary' : 'varchar'}(${size})`);
    room -= size * CHARACTER_BYTES;
  }
  return types;
}

/** Nested values are text, since the type json rounds their numbers. */
function roomiestType({ type, native }: ColumnDefinition, isMaria: boolean): string {
  if (native?.dialect === DIALECT) {
    return (isMaria ? ONLY_IN_MYSQL : ONLY_IN_MARIA)[parseMysqlType(native.name).base] ?? native.name;
  }
  if (isNested(type)) return 'longtext';
  if (type.kind !== 'decimal') return SQL_TYPES[type.kind];
  return type.precision > 65 || type.scale > 30 ? 'longtext' : `decimal(${type.precision},${type.scale})`;
}
