import type { DecimalType } from '../types/data-type.js';
import type { ColumnDefinition } from '../types/schema.js';
import * as ascii from './ascii.js';
import type { IntegerKind } from './numbers.js';
import { daysInMonth } from './temporal.js';

/**
 * Recognises bytes that already are a value's canonical text, so that the cell can stay a slice of its record.
 * Returns where that text ends, or NOT_CANONICAL to leave the decision to `parseValue`. It may respell in place.
 */
export type CanonicalCheck = (data: Uint8Array, start: number, end: number) => number;

export const NOT_CANONICAL = -1;

const { COLON, DOT, MINUS, PLUS, SPACE, ZERO, skipDigits } = ascii;
const [TRUE, FALSE] = [Buffer.from('true'), Buffer.from('false')];
const [LETTER_T, LETTER_Z] = [0x54, 0x5a];
const LOWER_CASE = 0x20;
const LARGEST: Record<IntegerKind, string> = {
  tinyint: '127',
  smallint: '32767',
  int: '2147483647',
  bigint: '9223372036854775807',
};

export function canonicalCheck({ type, length = Infinity }: Pick<ColumnDefinition, 'type' | 'length'>): CanonicalCheck {
  switch (type.kind) {
    case 'string':
      return (_data, start, end) => (end - start <= length ? end : NOT_CANONICAL);
    case 'boolean':
      return checkBoolean;
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return integerCheck(Buffer.from(LARGEST[type.kind]));
    case 'float':
      return floatingCheck(6);
    case 'double':
      return floatingCheck(15);
    case 'decimal':
      return decimalCheck(type);
    case 'date':
      return (data, start, end) => (end - start === 10 && isDate(data, start) ? end : NOT_CANONICAL);
    case 'time':
      return checkTime;
    case 'timestamp':
      return (data, start, end) => checkTimestamp(data, start, data[end - 1] === LETTER_Z ? end - 1 : end);
    case 'timestamp_tz':
      return checkZonedTimestamp;
    default:
      return () => NOT_CANONICAL;
  }
}

function checkBoolean(data: Uint8Array, start: number, end: number): number {
  const word = end - start === TRUE.length ? TRUE : FALSE;
  if (end - start !== word.length) return NOT_CANONICAL;
  for (let i = 0; i < word.length; i++) if ((data[start + i]! | LOWER_CASE) !== word[i]) return NOT_CANONICAL;
  for (let i = 0; i < word.length; i++) data[start + i] = word[i]!;
  return end;
}

/** Where the digits end of a whole part that has no zero in front. */
function wholePartEnd(data: Uint8Array, first: number, end: number): number {
  const after = skipDigits(data, first, end);
  return after === first || (data[first] === ZERO && after > first + 1) ? NOT_CANONICAL : after;
}

function integerCheck(largest: Uint8Array): CanonicalCheck {
  return (data, start, end) => {
    const first = data[start] === MINUS ? start + 1 : start;
    if (wholePartEnd(data, first, end) !== end || (first > start && data[first] === ZERO)) return NOT_CANONICAL;
    if (end - first !== largest.length) return end - first < largest.length ? end : NOT_CANONICAL;
    for (let i = 0; i < largest.length; i++) {
      if (data[first + i] !== largest[i]) return data[first + i]! < largest[i]! ? end : NOT_CANONICAL;
    }
    return end;
  };
}

function decimalCheck({ precision, scale }: DecimalType): CanonicalCheck {
  return (data, start, end) => {
    const first = data[start] === MINUS ? start + 1 : start;
    const point = wholePartEnd(data, first, end);
    if (point < 0 || point - first > precision - scale || (first > start && data[first] === ZERO)) return NOT_CANONICAL;
    if (scale === 0) return point === end ? end : NOT_CANONICAL;
    const whole = point + 1 + scale === end && data[point] === DOT && skipDigits(data, point + 1, end) === end;
    return whole ? end : NOT_CANONICAL;
  };
}

/** With so few digits, a number is its own shortest spelling. */
function floatingCheck(safeDigits: number): CanonicalCheck {
  return (data, start, end) => {
    const first = data[start] === MINUS ? start + 1 : start;
    const point = wholePartEnd(data, first, end);
    if (point < 0 || end - first > safeDigits) return NOT_CANONICAL;
    if (point === end) return end;
    // The smallest numbers are spelled with an exponent.
    const tiny = data[first] === ZERO && data[point + 1] === ZERO && data[point + 2] === ZERO;
    return tiny ? NOT_CANONICAL : fractionEnd(data, point, end);
  };
}

/** Checks `.digits` from `point` to `end`, and returns its end without the zeros behind. */
function fractionEnd(data: Uint8Array, point: number, end: number): number {
  if (data[point] !== DOT || end === point + 1 || skipDigits(data, point + 1, end) !== end) return NOT_CANONICAL;
  let stop = end;
  while (data[stop - 1] === ZERO) stop--;
  return stop === point + 1 ? point : stop;
}

/** Two digits as a number, or 100 if they are not digits. */
function pair(data: Uint8Array, at: number): number {
  const tens = (data[at]! - ZERO) >>> 0;
  const ones = (data[at + 1]! - ZERO) >>> 0;
  return tens <= 9 && ones <= 9 ? tens * 10 + ones : 100;
}

function isDate(data: Uint8Array, at: number): boolean {
  const century = pair(data, at);
  const yearOfCentury = pair(data, at + 2);
  const month = pair(data, at + 5);
  const day = pair(data, at + 8);
  if (century > 99 || yearOfCentury > 99 || data[at + 4] !== MINUS || data[at + 7] !== MINUS) return false;
  const year = century * 100 + yearOfCentury;
  return year > 0 && month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
}

function checkTime(data: Uint8Array, start: number, end: number): number {
  if (end - start < 8 || end - start > 18 || data[start + 2] !== COLON || data[start + 5] !== COLON) {
    return NOT_CANONICAL;
  }
  if (pair(data, start) > 23 || pair(data, start + 3) > 59 || pair(data, start + 6) > 59) return NOT_CANONICAL;
  return end === start + 8 ? end : fractionEnd(data, start + 8, end);
}

function checkTimestamp(data: Uint8Array, start: number, end: number): number {
  const between = data[start + 10];
  if (end - start < 19 || (between !== SPACE && between !== LETTER_T) || !isDate(data, start)) return NOT_CANONICAL;
  const stop = checkTime(data, start + 11, end);
  if (stop >= 0) data[start + 10] = SPACE;
  return stop;
}

function checkZonedTimestamp(data: Uint8Array, start: number, end: number): number {
  const zone = end - 6;
  if (end - start < 25 || (data[zone] !== PLUS && data[zone] !== MINUS) || data[zone + 3] !== COLON) {
    return NOT_CANONICAL;
  }
  const [hours, minutes] = [pair(data, zone + 1), pair(data, zone + 4)];
  if (hours > 17 || minutes > 59 || (data[zone] === MINUS && hours + minutes === 0)) return NOT_CANONICAL;
  const stop = checkTimestamp(data, start, zone);
  if (stop < 0) return NOT_CANONICAL;
  data.copyWithin(stop, zone, end);
  return stop + 6;
}
