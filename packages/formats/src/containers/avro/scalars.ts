import { type ClockKind, NANOS_PER_TICK, type TickUnit } from '../epoch-time.js';
import {
  BYTES_SCALAR,
  clockScalar,
  DATE_SCALAR,
  decimalScalar,
  plainScalar,
  type Scalar,
  type Stored,
  TEXT_SCALAR,
  UUID_SCALAR,
} from '../stored-scalars.js';
import type { AvroInput } from './input.js';
import { CLOCK_NAMES } from './layout.js';

export const PRIMITIVES = new Map<string, { scalar: Scalar; read: (input: AvroInput) => Stored }>([
  ['boolean', { scalar: plainScalar('boolean'), read: (input) => input.boolean() }],
  ['int', { scalar: plainScalar('int'), read: (input) => input.int() }],
  ['long', { scalar: plainScalar('bigint'), read: (input) => input.long() }],
  ['float', { scalar: plainScalar('float'), read: (input) => input.float() }],
  ['double', { scalar: plainScalar('double'), read: (input) => input.double() }],
  ['bytes', { scalar: BYTES_SCALAR, read: (input) => input.bytes() }],
  ['string', { scalar: TEXT_SCALAR, read: (input) => input.bytes() }],
]);

const CLOCKS = new Map<unknown, readonly [ClockKind, TickUnit]>(
  (Object.keys(CLOCK_NAMES) as ClockKind[]).flatMap((kind) =>
    (Object.keys(NANOS_PER_TICK) as TickUnit[]).map((unit) => [`${CLOCK_NAMES[kind]}-${unit}`, [kind, unit]] as const),
  ),
);

/** What a primitive or fixed type holds. A logical type that Weir does not know leaves the stored one. */
export function scalarOf(node: Record<string, unknown>, offset: number | undefined): Scalar {
  const { type, logicalType, precision, scale = 0, size } = node;
  const clock = CLOCKS.get(logicalType);
  if (clock !== undefined && (type === 'int' || type === 'long')) return clockScalar(...clock, offset);
  if (logicalType === 'date' && type === 'int') return DATE_SCALAR;
  if (logicalType === 'uuid' && type === 'fixed' && size === 16) return UUID_SCALAR;
  if (logicalType === 'decimal' && (type === 'bytes' || type === 'fixed')) {
    return decimalScalar(Number(precision), Number(scale));
  }
  return PRIMITIVES.get(type as string)?.scalar ?? BYTES_SCALAR;
}
