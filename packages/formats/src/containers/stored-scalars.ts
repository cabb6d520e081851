import { isUtf8 } from 'node:buffer';
import {
  type DataType,
  isNested,
  MAX_DECIMAL_PRECISION,
  parseValue,
  type PlainKind,
  RecordError,
  type ScalarType,
  typeName,
  type Value,
} from '@weir/core';
import { type ClockKind, clockTextOf, dateOf, type TickUnit } from './epoch-time.js';

/** A value as Parquet and Avro store it. */
export type Stored = boolean | number | bigint | Buffer;

/** What a stored value means. */
export interface Scalar {
  readonly type: ScalarType;
  /** Throws a RecordError if the type has no such value. */
  readonly convert: (stored: Stored) => Value;
}

export const plainScalar = (kind: PlainKind): Scalar => ({ type: { kind }, convert: (stored) => stored });

export const DATE_SCALAR: Scalar = { type: { kind: 'date' }, convert: (days) => dateOf(Number(days)) };

export const BYTES_SCALAR: Scalar = { type: { kind: 'bytes' }, convert: (bytes) => new Uint8Array(bytes as Buffer) };

export const TEXT_SCALAR: Scalar = {
  type: { kind: 'string' },
  convert(stored) {
    const text = (stored as Buffer).toString();
    if (!text.includes('\ufffd') || isUtf8(stored as Buffer)) return text;
    throw new RecordError('bad_value', 'The text is not UTF-8.');
  },
};

export const UUID_SCALAR: Scalar = {
  type: { kind: 'string' },
  convert: (bytes) => (bytes as Buffer).toString('hex').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
};

export function clockScalar(kind: ClockKind, unit: TickUnit, offset?: number): Scalar {
  return { type: { kind }, convert: (ticks) => clockTextOf(kind, BigInt(ticks as number | bigint), unit, offset) };
}

export function smallIntegerScalar(kind: 'tinyint' | 'smallint'): Scalar {
  const type = { kind };
  const limit = kind === 'tinyint' ? 2 ** 7 : 2 ** 15;
  return {
    type,
    convert: (stored) => (Math.abs(stored as number) < limit ? stored : parseValue(type, String(stored))),
  };
}

export function decimalScalar(precision: number, scale: number): Scalar {
  if (!(precision >= 1 && precision <= MAX_DECIMAL_PRECISION && scale >= 0 && scale <= precision)) {
    throw new Error(`decimal(${precision},${scale}) is not a type that Weir has`);
  }
  const type = { kind: 'decimal', precision, scale } as const;
  return {
    type,
    convert(stored) {
      const unscaled = String(typeof stored === 'object' ? signedIntegerOf(stored) : stored);
      const sign = unscaled.startsWith('-') ? '-' : '';
      const digits = unscaled.slice(sign.length);
      if (digits.length > precision)
        throw new RecordError('bad_value', `The number is too large for ${typeName(type)}.`);
      if (scale === 0) return unscaled;
      const padded = digits.padStart(scale + 1, '0');
      return `${sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
    },
  };
}

function signedIntegerOf(bytes: Buffer): number | bigint {
  if (bytes.length === 0) return 0;
  if (bytes.length <= 6) return bytes.readIntBE(0, bytes.length);
  return BigInt.asIntN(bytes.length * 8, BigInt(`0x${bytes.toString('hex')}`));
}

/**
 * Gives back the type that Weir had to store as a wider one. Other tools copy metadata into files that they have
 * changed, so a declared type counts only where the stored one could stand for it.
 */
export function asDeclared(scalar: Scalar, declared: DataType | undefined): Scalar {
  if (declared === undefined || isNested(declared) || declared.kind === scalar.type.kind) return scalar;
  if (scalar.type.kind === 'string') {
    return { type: declared, convert: (stored) => parseValue(declared, scalar.convert(stored) as string) };
  }
  const isSmall = declared.kind === 'tinyint' || declared.kind === 'smallint';
  return scalar.type.kind === 'int' && isSmall ? smallIntegerScalar(declared.kind) : scalar;
}
