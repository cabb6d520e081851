export const PLAIN_KINDS = [
  'string',
  'boolean',
  'tinyint',
  'smallint',
  'int',
  'bigint',
  'float',
  'double',
  'bytes',
  'date',
  'time',
  'timestamp',
  'timestamp_tz',
  'null',
] as const;

export type PlainKind = (typeof PLAIN_KINDS)[number];

export interface DecimalType {
  readonly kind: 'decimal';
  readonly precision: number;
  readonly scale: number;
}

export interface Field {
  readonly name: string;
  readonly type: DataType;
}

export type ScalarType = { readonly kind: PlainKind } | DecimalType;

export type NestedType =
  | { readonly kind: 'array'; readonly element: DataType }
  | { readonly kind: 'map'; readonly key: ScalarType; readonly value: DataType }
  | { readonly kind: 'row'; readonly fields: readonly Field[] };

export type DataType = ScalarType | NestedType;

/**
 * A cell as JavaScript holds it, without loss.
 *
 * | Type | Held as |
 * |---|---|
 * | tinyint, smallint, int, float, double | number |
 * | bigint | bigint |
 * | decimal | string with exactly `scale` decimals |
 * | date, time, timestamp, timestamp_tz | string, like `2026-01-31 23:59:59.123456789+01:00` |
 * | bytes | Uint8Array |
 * | array, row | array; a row's fields by position |
 * | map | Map |
 */
export type Value = null | boolean | number | bigint | string | Uint8Array | readonly Value[] | ValueMap;
export type ValueMap = ReadonlyMap<Value, Value>;

export function isNested(type: DataType): type is NestedType {
  return type.kind === 'array' || type.kind === 'map' || type.kind === 'row';
}

/** The declaration that `parseType` reads back as the same type. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`;
    case 'array':
      return `array<${typeName(type.element)}>`;
    case 'map':
      return `map<${typeName(type.key)}, ${typeName(type.value)}>`;
    case 'row':
      return `{${type.fields.map((field) => `${JSON.stringify(field.name)}: ${typeName(field.type)}`).join(', ')}}`;
    default:
      return type.kind;
  }
}
