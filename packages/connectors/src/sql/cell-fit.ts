import { formatValue, parseValue, type PlainKind, quote, RecordError, type ScalarType, typeName } from '@weir/core';

/**
 * How a column's canonical text becomes input for its target. A database rounds, cuts short and guesses without an error,
 * so each value that it might change is converted here, where it can be rejected instead.
 */
export interface CellFit {
  /** Text of up to this many bytes is right as it stands. */
  readonly safeBytes: number;
  /** For longer text. Throws a RecordError if the target cannot hold the value. */
  convert(text: string): string;
}

export const AS_IT_STANDS: CellFit = { safeBytes: Infinity, convert: (text) => text };
export const NEVER = -1;
const WHOLE_SECONDS_BYTES: Partial<Record<string, number>> = { time: 8, timestamp: 19, timestamp_tz: 25 };
const EXACT_NUMBERS = new Set(['tinyint', 'smallint', 'int', 'bigint', 'decimal']);

export function unfit(text: string, why: string): RecordError {
  return new RecordError('unfit_value', `${quote(text)} ${why}.`);
}

export function secondsFit(retyped: CellFit, digits: number, safeBytes: number): CellFit {
  return {
    safeBytes,
    convert(text) {
      const converted = retyped.convert(text);
      if ((/\.(\d*[1-9])/.exec(converted)?.[1] ?? '').length <= digits) return converted;
      throw unfit(text, `has more than the ${digits} decimals of a second that the column keeps`);
    },
  };
}

/** For a target that keeps `digits` decimals of a second, if it has seconds at all. */
export function plainFit(source: ScalarType, kind: PlainKind, digits: number): CellFit {
  const retyped = typeFit(source, { kind });
  const wholeSeconds = WHOLE_SECONDS_BYTES[kind];
  if (wholeSeconds === undefined) return retyped;
  return secondsFit(retyped, digits, source.kind === kind ? wholeSeconds + 1 + digits : NEVER);
}

export function typeFit(source: ScalarType, target: ScalarType): CellFit {
  // Where the target is merely smaller, the server reports the overflow by itself.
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
export function significantDigits(number: string): string {
  return /[1-9](?:\d*[1-9])?/.exec(number.replace(/e.*|\./gi, ''))?.[0] ?? '';
}

export function lengthFit(length: number): CellFit {
  return {
    safeBytes: length,
    convert(text) {
      if (Array.from(text).length > length) throw unfit(text, `is longer than the column's ${length} characters`);
      return text;
    },
  };
}
