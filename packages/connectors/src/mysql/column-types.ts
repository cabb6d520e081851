import type { ColumnDefinition, DataType, PlainKind } from '@weir/core';
import type { FieldPacket } from 'mysql2';
import type { Ordering } from '../sql/source-dialect.js';
import { identifier, isPlainNumber, literal } from './names.js';

export const DIALECT = 'mysql';

/** A declaration such as `decimal(10,2) unsigned`, taken apart. */
export interface MysqlType {
  readonly base: string;
  readonly size: number | undefined;
  readonly scale: number | undefined;
  readonly isUnsigned: boolean;
  readonly isZerofill: boolean;
}

export type NativeDetails = { readonly charset: string; readonly collation: string };

export function parseMysqlType(declared: string): MysqlType {
  const [, base = '', size, scale, rest = ''] = /^(\w+)(?:\((\d+)(?:,(\d+))?\))?([a-z ]*)/.exec(declared) ?? [];
  return {
    base,
    size: size === undefined ? undefined : Number(size),
    scale: scale === undefined ? undefined : Number(scale),
    isUnsigned: rest.includes('unsigned'),
    isZerofill: rest.includes('zerofill'),
  };
}

const UNSIGNED_BIGINT: DataType = { kind: 'decimal', precision: 20, scale: 0 };
/** Each with the kind that holds it when it is signed, and when it is not. */
const INTEGERS: Partial<Record<string, readonly [PlainKind, PlainKind?]>> = {
  tinyint: ['tinyint', 'smallint'],
  smallint: ['smallint', 'int'],
  mediumint: ['int', 'int'],
  int: ['int', 'bigint'],
  bigint: ['bigint'],
};
const PLAIN_KINDS: Partial<Record<string, PlainKind>> = {
  float: 'float',
  double: 'double',
  date: 'date',
  time: 'time',
  datetime: 'timestamp',
  timestamp: 'timestamp_tz',
  year: 'smallint',
};

export const isInteger = ({ base }: MysqlType): boolean => INTEGERS[base] !== undefined;
export const isNumeric = (type: MysqlType): boolean =>
  isInteger(type) || /^(?:decimal|float|double|bit)$/.test(type.base);
export const isBinary = ({ base }: MysqlType): boolean =>
  /binary|blob|^vector|^geom|point|linestring|polygon/.test(base);
/** Such a value may be longer than an index or a sort looks at. */
export const isLarge = ({ base }: MysqlType): boolean => /(?:text|blob)$/.test(base);

export function weirType(type: MysqlType): Pick<ColumnDefinition, 'type' | 'length'> {
  const { base, size, scale = 0, isUnsigned } = type;
  if (isInteger(type)) {
    const kind = INTEGERS[base]![isUnsigned ? 1 : 0];
    return { type: kind === undefined ? UNSIGNED_BIGINT : { kind } };
  }
  if (base === 'bit') return { type: size === 64 ? UNSIGNED_BIGINT : { kind: size === 1 ? 'boolean' : 'bigint' } };
  if (base === 'decimal') return { type: { kind: 'decimal', precision: size ?? 10, scale } };
  if (isBinary(type)) return { type: { kind: 'bytes' } };
  return { type: { kind: PLAIN_KINDS[base] ?? 'string' }, length: base.endsWith('char') ? size : undefined };
}

function typeOf({ native }: ColumnDefinition): MysqlType {
  return parseMysqlType(native?.name ?? '');
}

/** The column with every digit and no padding: the server prints a float with six digits, and a bit field raw. */
function exactly(column: ColumnDefinition): string {
  const name = identifier(column.name);
  const { base, isZerofill } = typeOf(column);
  if (base === 'float' || base === 'double') return `${name} * 1e0`;
  return base === 'bit' || isZerofill ? `${name} + 0` : name;
}

export function selectColumn(column: ColumnDefinition): string {
  return column.type.kind === 'timestamp_tz' ? `CONCAT(${identifier(column.name)}, '+00:00')` : exactly(column);
}

const ORDERED_PREFIX = 200;

export function orderingOf(column: ColumnDefinition): Ordering | undefined {
  const type = typeOf(column);
  const name = identifier(column.name);
  // A number in quotes would be compared as a double.
  const number = (text: string): string => (isPlainNumber(text) ? text : literal(text));
  // These are sorted by their number, and compared with text as text.
  if (/^(?:enum|set|bit)$/.test(type.base)) return { sql: `(${name} + 0)`, text: `${name} + 0`, literal: number };
  if (isNumeric(type)) return { sql: name, text: exactly(column), literal: number };
  const sql = isLarge(type) ? `LEFT(${name}, ${ORDERED_PREFIX})` : name;
  if (/binary|blob/.test(type.base)) return { sql, text: `HEX(${sql})`, literal: (hex) => `UNHEX(${literal(hex)})` };
  return isBinary(type) || type.base === 'json' ? undefined : { sql, text: sql, literal };
}

const UNSIGNED_FLAG = 32;
const BINARY_CHARSET = 63;
const LONGEST_VARYING = 1024;
const NUMBER_CODES: Partial<Record<number, string>> = {
  1: 'tinyint',
  2: 'smallint',
  3: 'int',
  8: 'bigint',
  9: 'mediumint',
};
const TIME_CODES: Partial<Record<number, string>> = { 7: 'timestamp', 11: 'time', 12: 'datetime' };
const OTHER_CODES: Partial<Record<number, string>> = {
  4: 'float',
  5: 'double',
  6: 'longtext',
  10: 'date',
  13: 'year',
  14: 'date',
  245: 'json',
  255: 'geometry',
};
const [BIT_CODE, DECIMAL_CODE] = [16, 246];

/** The declaration for a column of a query's result, of which only the protocol's description is known. */
export function declarationOf(field: FieldPacket): string {
  const { columnType: code = 0, columnLength: bytes = 0, decimals, characterSet } = field;
  const isUnsigned = ((field.flags as number) & UNSIGNED_FLAG) !== 0;
  if (NUMBER_CODES[code] !== undefined) return `${NUMBER_CODES[code]}${isUnsigned ? ' unsigned' : ''}`;
  if (TIME_CODES[code] !== undefined) return `${TIME_CODES[code]}${decimals === 0 ? '' : `(${Math.min(6, decimals)})`}`;
  if (OTHER_CODES[code] !== undefined) return OTHER_CODES[code];
  if (code === BIT_CODE) return `bit(${bytes})`;
  if (code === DECIMAL_CODE) {
    const precision = bytes - (decimals > 0 ? 1 : 0) - (isUnsigned ? 0 : 1);
    return `decimal(${Math.min(65, Math.max(1, precision, decimals))},${decimals})`;
  }
  if (characterSet === BINARY_CHARSET) return bytes > LONGEST_VARYING ? 'longblob' : `varbinary(${Math.max(1, bytes)})`;
  return bytes > 4 * LONGEST_VARYING ? 'longtext' : `varchar(${Math.max(1, Math.ceil(bytes / 4))})`;
}
