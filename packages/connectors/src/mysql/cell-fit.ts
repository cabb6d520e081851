import { type ColumnDefinition, isNested, type ScalarType } from '@weir/core';
import {
  AS_IT_STANDS,
  type CellFit,
  lengthFit,
  NEVER,
  plainFit,
  secondsFit,
  significantDigits,
  typeFit,
  unfit,
} from '../sql/cell-fit.js';
import { isBinary, isInteger, isNumeric, type MysqlType, parseMysqlType } from './column-types.js';
import { inUtc } from './utc.js';

const WHOLE: ScalarType = { kind: 'decimal', precision: 20, scale: 0 };
const DURATION = /^-?\d{1,3}:\d\d:\d\d(?:\.\d+)?$/;
const JSON_TOKEN = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

function converting(convert: (text: string) => string): CellFit {
  return { safeBytes: NEVER, convert };
}

/** Whatever else does not fit, the server reports by itself. */
export function cellFit(column: ColumnDefinition, declared: string, isMaria: boolean): CellFit {
  const target = parseMysqlType(declared);
  const { base, size } = target;
  const source: ScalarType = isNested(column.type) ? { kind: 'string' } : column.type;
  if (base === 'binary') return paddedFit(size ?? 1, source.kind === 'bytes' ? 'base64' : 'utf8');
  if (column.native?.verbatim === true || isBinary(target)) return AS_IT_STANDS;
  if (isNumeric(target)) return numberFit(source, target, isMaria);
  switch (base) {
    case 'date':
      return plainFit(source, 'date', 0);
    case 'datetime':
    case 'timestamp': {
      if (source.kind !== 'timestamp_tz') return plainFit(source, 'timestamp', size ?? 0);
      const fit = plainFit({ kind: 'timestamp' }, 'timestamp', size ?? 0);
      return converting((text) => fit.convert(requireYear(inUtc(text))));
    }
    case 'time': {
      const [clock, duration] = [plainFit(source, 'time', size ?? 0), secondsFit(AS_IT_STANDS, size ?? 0, NEVER)];
      return { ...clock, convert: (text) => (DURATION.test(text) ? duration : clock).convert(text) };
    }
    case 'year':
      return yearFit(source);
    case 'char':
      // The spaces that pad a Postgres character(n) mean nothing there either.
      return column.native?.name.startsWith('character(') === true ? AS_IT_STANDS : converting(requireUnpadded);
    case 'varchar':
      return lengthFit(size!);
    case 'enum':
    case 'set':
      return labelFit(declared, base === 'set');
    case 'json':
      return converting(requireExactNumbers);
    default:
      return AS_IT_STANDS;
  }
}

function numberFit(source: ScalarType, target: MysqlType, isMaria: boolean): CellFit {
  const { base, size = 10, scale } = target;
  if (source.kind === 'boolean') return converting((text) => (text === 'true' ? '1' : '0'));
  if (base === 'decimal') return typeFit(source, { kind: 'decimal', precision: size, scale: scale ?? 0 });
  if (isInteger(target) || base === 'bit') {
    const whole = typeFit(source, WHOLE);
    if (base !== 'bit' && (source.kind !== 'string' || size !== 1)) return whole;
    return converting((text) => {
      if (/^(?:true|false)$/i.test(text)) return /^t/i.test(text) ? '1' : '0';
      if (base === 'bit' && text.includes('-')) throw unfit(text, 'is below zero, which bits cannot be');
      return whole.convert(text);
    });
  }
  const fit = typeFit(source, { kind: base === 'float' ? 'float' : 'double' });
  const rounded = scale === undefined ? AS_IT_STANDS : typeFit(source, { kind: 'decimal', precision: size, scale });
  return converting((text) => {
    const value = Number(fit.convert(rounded.convert(text)));
    if (!Number.isFinite(value)) throw unfit(text, 'is not a number that MySQL can hold');
    if (Object.is(value, -0)) {
      if (isMaria) throw unfit(text, 'would lose its sign in MariaDB');
      return '-0e0';
    }
    // The server reads a float as a double first, and the shortest text of the largest float is above it.
    return String(base === 'float' && scale === undefined ? Math.fround(value) : value);
  });
}

function requireYear(timestamp: string): string {
  if (!/^(?!0000)\d{4}-/.test(timestamp)) throw unfit(timestamp, 'in UTC is outside the years 1 to 9999');
  return timestamp;
}

function yearFit(source: ScalarType): CellFit {
  const whole = typeFit(source, WHOLE);
  return converting((text) => {
    const year = whole.convert(text);
    if (year === '0') return '0000';
    if (!/^\d{4}$/.test(year)) throw unfit(text, 'is not a year of four digits');
    return year;
  });
}

function requireUnpadded(text: string): string {
  if (text.endsWith(' ')) throw unfit(text, 'ends in a space, which a char column drops');
  return text;
}

function paddedFit(bytes: number, encoding: BufferEncoding): CellFit {
  return converting((text) => {
    if (Buffer.byteLength(text, encoding) !== bytes) throw unfit(text, `does not have the column's ${bytes} bytes`);
    return text;
  });
}

/** The server would also take another case, or a label's number. */
function labelFit(declared: string, isSet: boolean): CellFit {
  const escapes: Partial<Record<string, string>> = { n: '\n', r: '\r', 0: '\0' };
  const labels = new Set(
    [...declared.matchAll(/'((?:[^'\\]|''|\\.)*)'/gs)].map(([, label]) =>
      label!.replace(/''|\\(.)/gs, (_, letter = "'") => escapes[letter as string] ?? (letter as string)),
    ),
  );
  return converting((text) => {
    const members = !isSet ? [text] : text === '' ? [] : text.split(',');
    if (!members.every((member) => labels.has(member))) throw unfit(text, "is not among the column's labels");
    return text;
  });
}

/** MySQL keeps a number in JSON as a whole number of 64 bits, or else as a double. */
function requireExactNumbers(json: string): string {
  for (const [token] of json.matchAll(JSON_TOKEN)) {
    if (token.startsWith('"') || token.length < 16) continue;
    const isWhole = /^-?\d+$/.test(token) && BigInt(token) >= -(2n ** 63n) && BigInt(token) < 2n ** 64n;
    if (isWhole || significantDigits(String(Number(token))) === significantDigits(token)) continue;
    throw unfit(token, 'would be rounded in a json column');
  }
  return json;
}
