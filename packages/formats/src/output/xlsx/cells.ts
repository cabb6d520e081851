import type { DataType } from '@weir/core';
import { daysOf, nanosOf, secondsOf } from '../../containers/epoch-time.js';

const KEPT_DIGITS = 15;
const MOST_SHOWN_DECIMALS = 30;
const DAYS_BEFORE_1970 = 25_569;
/** Excel takes 1900 for a leap year, so programs disagree about the days before this one. */
const FIRST_SAFE_DAY = '1900-03-01';

/** The number format of each style, after the default one. */
export const NUMBER_FORMATS = [
  '@',
  'yyyy\\-mm\\-dd',
  'hh:mm:ss',
  'hh:mm:ss.000',
  'yyyy\\-mm\\-dd\\ hh:mm:ss',
  'yyyy\\-mm\\-dd\\ hh:mm:ss.000',
  ...Array.from({ length: MOST_SHOWN_DECIMALS + 1 }, (_, scale) => (scale === 0 ? '0' : `0.${'0'.repeat(scale)}`)),
];
const STYLE = { general: 0, text: 1, date: 2, time: 3, timestamp: 5, decimal: 7 };

/** From canonical text to what follows the address in a cell's tag. */
export type CellWriter = (text: string) => string;

const ENTITIES: Partial<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
// An underscore before a control character counts too, since the escape of that starts with another.
// eslint-disable-next-line no-control-regex -- XML cannot hold these.
const NEEDS_ESCAPE = /[&<>\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[\da-f]{4}[_\x00-\x1f\ufffe\uffff])/gi;

const escapeOf = (character: string): string =>
  ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;

export const textCell: CellWriter = (text) =>
  ` s="${STYLE.text}" t="inlineStr"><is><t xml:space="preserve">${text.replace(NEEDS_ESCAPE, escapeOf)}</t></is></c>`;

const numberCell = (number: number | string, style: number): string => ` s="${style}"><v>${number}</v></c>`;

/** A cell is a number only if Excel keeps all of it. */
export function cellWriterOf(type: DataType): CellWriter {
  const { kind } = type;
  switch (kind) {
    case 'boolean':
      return (text) => ` t="b"><v>${text === 'true' ? 1 : 0}</v></c>`;
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return decimalWriter(0);
    case 'decimal':
      return decimalWriter(type.scale);
    case 'float':
    case 'double':
      return (text) => {
        const size = Math.abs(Number(text));
        return text === '0' || (size > 1e-307 && size < 1e307) ? numberCell(text, STYLE.general) : textCell(text);
      };
    case 'date':
      return (text) =>
        text < FIRST_SAFE_DAY ? textCell(text) : numberCell(daysOf(text) + DAYS_BEFORE_1970, STYLE.date);
    case 'time':
    case 'timestamp':
      return (text) => {
        const millis = nanosOf(kind, text) / 1e6;
        if (!Number.isInteger(millis) || (kind === 'timestamp' && text < FIRST_SAFE_DAY)) return textCell(text);
        const seconds = secondsOf(kind, text) + (kind === 'time' ? 0 : DAYS_BEFORE_1970 * 86_400);
        return numberCell((seconds * 1000 + millis) / 86_400_000, STYLE[kind] + (millis === 0 ? 0 : 1));
      };
    default:
      return textCell;
  }
}

function decimalWriter(scale: number): CellWriter {
  return (text) => {
    const shortest = scale === 0 ? text : text.replace(/\.?0{0,30}$/, '');
    const digits = shortest.replace(/[-.]/g, '').replace(/^0+/, '').length;
    return digits > KEPT_DIGITS || scale > MOST_SHOWN_DECIMALS
      ? textCell(text)
      : numberCell(shortest, STYLE.decimal + scale);
  };
}
