import type { ScalarType, Value } from '../types/data-type.js';
import { badValue } from './bad-value.js';
import { formatFloating, parseDecimal, parseFloating, parseInteger } from './numbers.js';
import { parseTemporal } from './temporal.js';

const TRUE = new Set(['true', 't', 'yes', 'y', 'on', '1']);
const FALSE = new Set(['false', 'f', 'no', 'n', 'off', '0']);

/** Reads any accepted spelling of a value. Throws a RecordError rather than change it. */
export function parseScalar(type: ScalarType, text: string): Value {
  switch (type.kind) {
    case 'string':
      return parseString(text);
    case 'boolean':
      return parseBoolean(text);
    case 'tinyint':
    case 'smallint':
    case 'int':
      return Number(parseInteger(text, type.kind));
    case 'bigint':
      return parseInteger(text, type.kind);
    case 'float':
    case 'double':
      return parseFloating(text, type.kind);
    case 'decimal':
      return parseDecimal(text, type);
    case 'bytes':
      return parseBytes(text);
    case 'date':
    case 'time':
    case 'timestamp':
    case 'timestamp_tz':
      return parseTemporal(text, type.kind);
    case 'null':
      if (!/^(?:null)?$/i.test(text.trim())) throw badValue(text, 'is not null, the only value of the type null');
      return null;
  }
}

/** The canonical text of a value. */
export function formatScalar(type: ScalarType, value: Value): string {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  if (typeof value === 'number' && (type.kind === 'float' || type.kind === 'double')) {
    return formatFloating(value, type.kind);
  }
  if (typeof value === 'object' && value !== null) throw new TypeError(`A nested value is not a ${type.kind}.`);
  return String(value);
}

export function parseString(text: string): string {
  if (!text.isWellFormed()) throw badValue(text, 'holds half of a surrogate pair, which is not text');
  return text;
}

function parseBoolean(text: string): boolean {
  const word = text.trim().toLowerCase();
  if (!TRUE.has(word) && !FALSE.has(word)) throw badValue(text, 'is not true or false');
  return TRUE.has(word);
}

function parseBytes(text: string): Uint8Array {
  const hex = text.startsWith('\\x');
  const digits = hex ? text.slice(2).toLowerCase() : text.replace(/={1,2}$/, '');
  const bytes = Buffer.from(digits, hex ? 'hex' : 'base64');
  // Buffer.from skips what it cannot read, so only a round trip shows that nothing was lost.
  const again = hex ? bytes.toString('hex') : bytes.toString('base64').replace(/={1,2}$/, '');
  if (again !== digits) throw badValue(text, 'is neither base64 nor \\x and hexadecimal digits');
  return new Uint8Array(bytes);
}
