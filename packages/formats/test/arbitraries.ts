import type { DataType, PlainKind, Value } from '@weir/core';
import fc from 'fast-check';

export const SPECIAL = ['"', "'", ',', '\t', '\n', '\r', ' ', '\\', '&', '=', '\0', '\ufeff', 'null'];
export const text = fc.string({
  unit: fc.oneof(fc.constantFrom(...SPECIAL), fc.string({ unit: 'binary', maxLength: 1 })),
});

const moment = fc
  .date({ min: new Date('0001-01-01T00:00:00Z'), max: new Date('9999-12-31T23:59:59Z'), noInvalidDate: true })
  .map((date) => date.toISOString());
const date = moment.map((iso) => iso.slice(0, 10));
const time = fc
  .tuple(moment, fc.stringMatching(/^(\.\d{0,8}[1-9])?$/))
  .map(([iso, fraction]) => iso.slice(11, 19) + fraction);
const timestamp = fc.tuple(date, time).map((parts) => parts.join(' '));
const signed = (bits: number) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });

const PLAIN: Record<PlainKind, fc.Arbitrary<Value>> = {
  string: text,
  boolean: fc.boolean(),
  tinyint: signed(8),
  smallint: signed(16),
  int: signed(32),
  bigint: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
  float: fc.float(),
  double: fc.double(),
  bytes: fc.uint8Array(),
  date,
  time,
  timestamp,
  timestamp_tz: fc
    .tuple(timestamp, fc.constantFrom('+00:00', '+05:45', '-12:00', '+18:00'))
    .map((parts) => parts.join('')),
  null: fc.constant(null),
};

export function valuesOf(type: DataType): fc.Arbitrary<Value> {
  const orNull = (inner: DataType) => fc.option(valuesOf(inner));
  switch (type.kind) {
    case 'decimal':
      return fc.stringMatching(
        new RegExp(`^(0|-?[1-9]\\d{0,${type.precision - type.scale - 1}})\\.\\d{${type.scale}}$`),
      );
    case 'array':
      return fc.array(orNull(type.element), { maxLength: 3 });
    case 'map':
      return fc
        .array(fc.tuple(valuesOf(type.key), orNull(type.value)), { maxLength: 3 })
        .map((pairs) => new Map(pairs));
    case 'row':
      return fc.tuple(...type.fields.map((field) => orNull(field.type)));
    default:
      return PLAIN[type.kind];
  }
}
