import {
  ConnectorError,
  type DataType,
  formatValue,
  isNested,
  parseValue,
  quote,
  RecordError,
  type ScalarType,
  type Value,
} from '@weir/core';
import { AS_IT_STANDS, type CellFit, lengthFit, NEVER, plainFit, secondsFit, typeFit, unfit } from '../sql/cell-fit.js';
import { arrayLiteral, fromJson, mapElements, quoteElement } from './array-literal.js';
import { MODIFIER_BASE, numericDigits, PLAIN_KINDS } from './column-types.js';
import type { TargetColumn } from './target-columns.js';

/** Types that keep this many bytes, and drop the rest. */
const FIXED_BYTES: Partial<Record<string, number>> = { name: 63, char: 1 };
/** The bit of an interval's modifier that says that it keeps seconds. */
const INTERVAL_SECONDS = 1 << 28;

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
  if (name === 'numeric' && modifier >= 0) return numericFit(source, modifier);

  const kind = PLAIN_KINDS[name];
  return kind === undefined ? AS_IT_STANDS : plainFit(source, kind, secondDigitsOf(target));
}

function secondDigitsOf({ name, type, modifier }: TargetColumn): number {
  if (modifier < 0) return 6;
  if (type !== 'interval' || (modifier & INTERVAL_SECONDS) !== 0) return Math.min(6, modifier & 0xffff);
  const problem = `The column ${quote(name)} cuts every interval down to its coarser fields.`;
  throw new ConnectorError({ code: 'table_mismatch', option: 'table', problem, fix: 'Give it the type interval.' });
}

function numericFit(source: ScalarType, modifier: number): CellFit {
  const { precision, scale } = numericDigits(modifier);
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
  if (source.kind !== 'string' || element.type === 'bytea') return AS_IT_STANDS;
  // Text is taken for JSON or an array literal, whose elements Postgres would round like any other value.
  const fit = cellFit(source, element);
  if (fit === AS_IT_STANDS) return { safeBytes: NEVER, convert: fromJson };
  return { safeBytes: NEVER, convert: (text) => mapElements(fromJson(text), (item) => fit.convert(item)) };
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
