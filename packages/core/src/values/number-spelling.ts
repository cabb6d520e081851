import { ambiguousValue, badValue } from './bad-value.js';

export type DecimalMark = '.' | ',';

function spelledWith(mark: DecimalMark, separator: DecimalMark): RegExp {
  const thousands = String.raw`[1-9]\d{0,2}([${separator} '’\u00a0\u2009\u202f])\d{3}(?:\3\d{3})*`;
  const lakhs = String.raw`[1-9]\d?(?:[${separator}]\d\d)+[${separator}]\d{3}`;
  const whole = mark === '.' ? `${thousands}|${lakhs}` : thousands;
  return new RegExp(String.raw`^([+-]?)(?=[${mark}]?\d)(\d*|${whole})(?:[${mark}](\d*))?(e[+-]?\d{1,6})?$`, 'i');
}

const SPELLED = { '.': spelledWith('.', ','), ',': spelledWith(',', '.') };
const FULL_WIDTH_SHIFT = 0xfee0;
/** Longer text is no number of any type, and is not worth matching. */
const LONGEST = 4096;

/** A number as people write it, without grouping and with a point, or undefined if it is none with that mark. */
export function plainNumber(text: string, mark: DecimalMark): string | undefined {
  const match = text.length > LONGEST ? null : SPELLED[mark].exec(withPlainSign(text));
  if (match === null) return undefined;
  const [, sign = '', whole = '', , fraction = '', exponent = ''] = match;
  return `${sign}${whole.replace(/\D/g, '')}${fraction === '' ? '' : `.${fraction}`}${exponent}`;
}

function withPlainSign(text: string): string {
  const trimmed = text.trim();
  if (!/[\u2212\uff0b-\uff19]|[)-]$/.test(trimmed)) return trimmed;
  return trimmed
    .replace(/[\uff0b-\uff19]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_SHIFT))
    .replace('\u2212', '-')
    .replace(/^\((.*)\)$|^(.*)-$/, '-$1$2');
}

export const DECIMAL_FIX = `Set the format's decimal to "." or ","`;

/** Text that the number parsers read. With no mark given, a number must show by itself which one it has. */
export function respellNumber(text: string, mark: DecimalMark | undefined): string {
  if (mark !== undefined) {
    const plain = plainNumber(text, mark);
    // The parser of whole numbers would doubt the point of 1.000, which is settled here.
    if (plain !== undefined) return plain.replace(/(?<=\d)\.000$/, '');
    if (plainNumber(text, mark === '.' ? ',' : '.') === undefined) return text;
    throw badValue(text, `is not a number with "${mark}" as its decimal mark. ${DECIMAL_FIX}`);
  }
  const [withPoint, withComma] = [plainNumber(text, '.'), plainNumber(text, ',')];
  if (withPoint !== undefined && withComma !== undefined && withPoint !== withComma) {
    throw ambiguousValue(text, `it may be ${withPoint} or ${withComma}. ${DECIMAL_FIX}`);
  }
  return withPoint ?? withComma ?? text;
}
