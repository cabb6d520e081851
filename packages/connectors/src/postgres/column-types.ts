import { type ColumnDefinition, type DataType, MAX_DECIMAL_PRECISION, type PlainKind } from '@weir/core';
import { identifier } from './names.js';
import type { TypeCatalog } from './type-catalog.js';

/** A type modifier is stored with this added. */
export const MODIFIER_BASE = 4;

export const PLAIN_KINDS: Partial<Record<string, PlainKind>> = {
  bool: 'boolean',
  int2: 'smallint',
  int4: 'int',
  int8: 'bigint',
  float4: 'float',
  float8: 'double',
  date: 'date',
  time: 'time',
  timestamp: 'timestamp',
  timestamptz: 'timestamp_tz',
};

/** The scale has 11 bits and a sign. Below zero, it rounds to tens, hundreds and so on. */
export function numericDigits(modifier: number): { precision: number; scale: number } {
  const bits = modifier - MODIFIER_BASE;
  return { precision: bits >> 16, scale: (bits << 21) >> 21 };
}

/** Weir's type for one of Postgres. Where Weir has none that holds its values, they are their text. */
export async function weirType(
  catalog: TypeCatalog,
  oid: number,
  modifier: number,
): Promise<Pick<ColumnDefinition, 'type' | 'length'>> {
  const { builtIn, kind, isArray, inner, modifier: ownModifier } = await catalog.entry(oid);
  if (kind === 'd') return weirType(catalog, inner, ownModifier);
  if (isArray) {
    const { type: element } = await weirType(catalog, inner, modifier);
    return { type: element.kind === 'array' ? { kind: 'string' } : { kind: 'array', element } };
  }
  if (builtIn === 'bytea') return { type: { kind: 'bytes' } };
  if (builtIn === 'money') return { type: { kind: 'decimal', precision: 19, scale: 2 } };
  if (builtIn === 'numeric' && modifier >= 0) {
    const { precision, scale } = numericDigits(modifier);
    const digits = Math.max(precision, scale, precision - scale);
    if (digits <= MAX_DECIMAL_PRECISION)
      return { type: { kind: 'decimal', precision: digits, scale: Math.max(0, scale) } };
  }
  const hasLength = modifier > 0 && (builtIn === 'varchar' || builtIn === 'bpchar');
  return { type: { kind: PLAIN_KINDS[builtIn] ?? 'string' }, length: hasLength ? modifier - MODIFIER_BASE : undefined };
}

export function selectColumn({ name, type }: ColumnDefinition): string {
  const column = identifier(name);
  switch (type.kind) {
    case 'boolean':
      return `${column}::text`;
    case 'decimal':
      return `${column}::numeric`;
    case 'timestamp_tz':
      return `replace(${column}::text, '+00', '+00:00')`;
    case 'array': {
      const cast = { string: '::text[]', decimal: '::numeric[]' }[innermost(type).kind as string] ?? '';
      // An array that does not start at 1 stays as Postgres spells it, which is no JSON, and so makes a fault.
      return `CASE WHEN ${column}::text LIKE '[%' THEN ${column}::text ELSE to_json(${column}${cast})::text END`;
    }
    default:
      return column;
  }
}

function innermost(type: DataType): DataType {
  return type.kind === 'array' ? innermost(type.element) : type;
}
