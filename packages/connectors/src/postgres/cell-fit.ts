import {
  type DataType,
  formatValue,
  isNested,
  MAX_DECIMAL_PRECISION,
  parseValue,
  type PlainKind,
  quote,
  RecordError,
  type ScalarType,
  typeName,
  type Value,
} from '@weir/core';
import type { TargetColumn } from './target-table.js';

/**
 * How a column's canonical text becomes input for its target. Postgres rounds, cuts short and guesses without an error,
 * so each value that it might change is converted here, where it can be rejected instead.
 */
export interface CellFit {
  /** Text of up to this many bytes is right as it stands. */
  readonly safeBytes: number;
  /** For longer text. Throws a RecordError if the target cannot hold the value. */
  convert(text: string): string;
}

const AS_IT_STANDS: CellFit = { safeBytes: Infinity, convert: (text) => text };
const NEVER = -1;
/** A type modifier is stored with this added. */
const MODIFIER_BASE = 4;

const KINDS: Partial<Record<string, PlainKind>> = {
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
const WHOLE_SECONDS_BYTES: Partial<Record<string, number>> = { time: 8, timestamp: 19, timestamp_tz: 25 };
const EXACT_NUMBERS = new Set(['tinyint', 'smallint', 'int', 'bigint', 'decimal']);

export function cellFit(source: DataType, target: TargetColumn): CellFit {
  if (target.isArray && source.kind === 'array') {
    const write = arrayWriter(source.element, target);
    return { safeBytes: NEVER, convert: (text) => write(parseValue(source, text) as Value[]) };
  }
  if (target.isArray || isNested(source)) return AS_IT_STANDS;
  if (target.type === 'bytea') {
    const encoding = source.kind === 'bytes' ? 'base64' : 'utf8';
    return { safeBytes: NEVER, convert: (text) => `\\x${Buffer.from(text, encoding).toString('hex')}` };
  }
  if (target.modifier > 0 && (target.type === 'varchar' || target.type === 'bpchar')) {
    return lengthFit(target.modifier - MODIFIER_BASE);
  }
  const type = scalarTypeOf(target);
  if (type === undefined) return AS_IT_STANDS;
  const retyped = typeFit(source, type);
  const wholeSeconds = WHOLE_SECONDS_BYTES[type.kind];
  if (wholeSeconds === undefined) return retyped;
  const digits = target.modifier < 0 ? 6 : target.modifier;
  return {
    safeBytes: source.kind === type.kind ? wholeSeconds + 1 + digits : NEVER,
    convert(text) {
      const converted = retyped.convert(text);
      if ((/\.(\d+)/.exec(converted)?.[1] ?? '').length <= digits) return converted;
      throw unfit(text, `has more than the ${digits} decimals of a second that the column keeps`);
    },
  };
}

function unfit(text: string, why: string): RecordError {
  return new RecordError('unfit_value', `${quote(text)} ${why}.`);
}

function scalarTypeOf({ type, modifier }: TargetColumn): ScalarType | undefined {
  if (type === 'numeric' && modifier >= 0) {
    const [precision, scale] = [(modifier - MODIFIER_BASE) >> 16, (modifier - MODIFIER_BASE) & 0x7ff];
    return scale <= MAX_DECIMAL_PRECISION
      ? { kind: 'decimal', precision: Math.max(precision, scale), scale }
      : undefined;
  }
  const kind = KINDS[type];
  return kind && { kind };
}

function typeFit(source: ScalarType, target: ScalarType): CellFit {
  // Where the target is merely smaller, Postgres reports the overflow by itself.
  const scaleOf = (type: ScalarType): number => (type.kind === 'decimal' ? type.scale : 0);
  const exact = EXACT_NUMBERS.has(source.kind) && EXACT_NUMBERS.has(target.kind) && scaleOf(source) <= scaleOf(target);
  if (exact || typeName(source) === typeName(target)) return AS_IT_STANDS;

  // A time with no offset that goes into a timestamptz is taken as UTC.
  const naive = target.kind === 'timestamp_tz' && (source.kind === 'timestamp' || source.kind === 'date');
  const through: ScalarType = naive ? { kind: 'timestamp' } : target;
  const mayRound = (target.kind === 'float' || target.kind === 'double') && source.kind !== 'string';
  return {
    safeBytes: NEVER,
    convert(text) {
      if (target.kind === 'decimal' && text === 'NaN') return text;
      const converted = formatValue(through, parseValue(through, text));
      if (mayRound && formatValue(source, parseValue(source, converted)) !== text) {
        throw unfit(text, `would be rounded to ${converted} by a ${target.kind}`);
      }
      return converted;
    },
  };
}

function lengthFit(length: number): CellFit {
  return {
    safeBytes: length,
    convert(text) {
      if (Array.from(text).length > length) throw unfit(text, `is longer than the column's ${length} characters`);
      return text;
    },
  };
}

function arrayWriter(element: DataType, target: TargetColumn): (values: readonly Value[]) => string {
  let write: (value: Value) => string;
  if (element.kind === 'array' && !target.type.startsWith('json')) {
    const inner = arrayWriter(element.element, target);
    write = (value) => inner(value as Value[]);
  } else {
    const fit = cellFit(element, { ...target, isArray: false });
    write = (value) => `"${fit.convert(formatValue(element, value)).replace(/["\\]/g, '\\$&')}"`;
  }
  return (values) => `{${values.map((value) => (value === null ? 'NULL' : write(value))).join(',')}}`;
}
