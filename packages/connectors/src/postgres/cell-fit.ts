import {
  ConnectorError,
  type DataType,
  formatValue,
  isNested,
  parseValue,
  type PlainKind,
  quote,
  RecordError,
  type ScalarType,
  typeName,
  type Value,
} from '@weir/core';
import { arrayLiteral, mapElements, quoteElement } from './array-literal.js';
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
/** Types that keep this many bytes, and drop the rest. */
const FIXED_BYTES: Partial<Record<string, number>> = { name: 63, char: 1 };
/** The bit of an interval's modifier that says that it keeps seconds. */
const INTERVAL_SECONDS = 1 << 28;
const EXACT_NUMBERS = new Set(['tinyint', 'smallint', 'int', 'bigint', 'decimal']);

export function cellFit(source: DataType, target: TargetColumn): CellFit {
  const { type: name, modifier } = target;
  if (target.isArray) return arrayFit(source, { ...target, isArray: false });
  if (name === 'bytea') {
    const encoding = source.kind === 'bytes' ? 'base64' : 'utf8';
    return { safeBytes: NEVER, convert: (text) => `\\x${Buffer.from(text, encoding).toString('hex')}` };
  }
  if (modifier > 0 && (name === 'varchar' || name === 'bpchar')) return lengthFit(modifier - MODIFIER_BASE);
  if (FIXED_BYTES[name] !== undefined) return byteFit(FIXED_BYTES[name]);
  if (name === 'timetz' || name === 'interval') return secondsFit(AS_IT_STANDS, secondDigitsOf(target), NEVER);
  if (isNested(source)) return AS_IT_STANDS;
  if (name === 'money') return typeFit(source, { kind: 'decimal', precision: 19, scale: 2 });
  if (name === 'numeric' && modifier >= 0) return numericFit(source, modifier - MODIFIER_BASE);

  const kind = KINDS[name];
  if (kind === undefined) return AS_IT_STANDS;
  const retyped = typeFit(source, { kind });
  const wholeSeconds = WHOLE_SECONDS_BYTES[kind];
  if (wholeSeconds === undefined) return retyped;
  const digits = secondDigitsOf(target);
  return secondsFit(retyped, digits, source.kind === kind ? wholeSeconds + 1 + digits : NEVER);
}

function unfit(text: string, why: string): RecordError {
  return new RecordError('unfit_value', `${quote(text)} ${why}.`);
}

function secondDigitsOf({ name, type, modifier }: TargetColumn): number {
  if (modifier < 0) return 6;
  if (type !== 'interval' || (modifier & INTERVAL_SECONDS) !== 0) return Math.min(6, modifier & 0xffff);
  const problem = `The column ${quote(name)} cuts every interval down to its coarser fields.`;
  throw new ConnectorError({ code: 'table_mismatch', option: 'table', problem, fix: 'Give it the type interval.' });
}

function secondsFit(retyped: CellFit, digits: number, safeBytes: number): CellFit {
  return {
    safeBytes,
    convert(text) {
      const converted = retyped.convert(text);
      if ((/\.(\d*[1-9])/.exec(converted)?.[1] ?? '').length <= digits) return converted;
      throw unfit(text, `has more than the ${digits} decimals of a second that the column keeps`);
    },
  };
}

function numericFit(source: ScalarType, modifier: number): CellFit {
  // The scale has 11 bits and a sign. Below zero, it rounds to tens, hundreds and so on.
  const [precision, scale] = [modifier >> 16, (modifier << 21) >> 21];
  if (scale >= 0) return typeFit(source, { kind: 'decimal', precision: Math.max(precision, scale), scale });
  const whole = typeFit(source, { kind: 'decimal', precision: precision - scale, scale: 0 });
  const zeros = '0'.repeat(-scale);
  return {
    safeBytes: NEVER,
    convert(text) {
      const converted = whole.convert(text);
      if (converted === '0' || converted === 'NaN' || converted.endsWith(zeros)) return converted;
      throw unfit(text, `would be rounded to a multiple of 1${zeros}`);
    },
  };
}

function typeFit(source: ScalarType, target: ScalarType): CellFit {
  // Where the target is merely smaller, Postgres reports the overflow by itself.
  const scaleOf = (type: ScalarType): number => (type.kind === 'decimal' ? type.scale : 0);
  const exact = EXACT_NUMBERS.has(source.kind) && EXACT_NUMBERS.has(target.kind) && scaleOf(source) <= scaleOf(target);
  if (exact || typeName(source) === typeName(target)) return AS_IT_STANDS;

  // A time with no offset that goes into a timestamptz is taken as UTC.
  const naive = target.kind === 'timestamp_tz' && (source.kind === 'timestamp' || source.kind === 'date');
  const through: ScalarType = naive ? { kind: 'timestamp' } : target;
  const mayRound = target.kind === 'float' || target.kind === 'double';
  return {
    safeBytes: NEVER,
    convert(text) {
      if (target.kind === 'decimal' && text === 'NaN') return text;
      const converted = formatValue(through, parseValue(through, text));
      if (mayRound && significantDigits(converted) !== significantDigits(text)) {
        throw unfit(text, `would be rounded to ${converted} by a ${target.kind}`);
      }
      return converted;
    },
  };
}

/** The digits of a number from the first that is not zero to the last, however it is spelled. */
function significantDigits(number: string): string {
  return /[1-9](?:\d*[1-9])?/.exec(number.replace(/e.*|\./gi, ''))?.[0] ?? '';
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

function byteFit(bytes: number): CellFit {
  return {
    safeBytes: bytes,
    convert(text) {
      if (Buffer.byteLength(text) > bytes) throw unfit(text, `is longer than the column's ${bytes} bytes`);
      return text;
    },
  };
}

function arrayFit(source: DataType, element: TargetColumn): CellFit {
  if (source.kind === 'array') {
    const write = elementWriter(source.element, element);
    return { safeBytes: NEVER, convert: (text) => arrayLiteral(parseValue(source, text) as Value[], write) };
  }
  // Text is taken for an array literal, whose elements Postgres would round like any other value.
  const fit = source.kind === 'string' && element.type !== 'bytea' ? cellFit(source, element) : AS_IT_STANDS;
  if (fit === AS_IT_STANDS) return fit;
  return { safeBytes: NEVER, convert: (text) => mapElements(text, (item) => fit.convert(item)) };
}

function elementWriter(source: DataType, element: TargetColumn): (value: Value) => string {
  if (source.kind !== 'array' || element.type.startsWith('json')) {
    const fit = cellFit(source, element);
    return (value) => quoteElement(fit.convert(formatValue(source, value)));
  }
  const write = elementWriter(source.element, element);
  return (value) => {
    const values = value as Value[];
    // Some versions refuse this, and others flatten it.
    if (values.length === 0) throw new RecordError('unfit_value', 'A Postgres array cannot hold an empty array.');
    return arrayLiteral(values, write);
  };
}
