import {
  ascii,
  type CanonicalCheck,
  canonicalCheck,
  type DataType,
  type DateOrder,
  type DecimalMark,
  hasDate,
  isNumeric,
  parseSpelled,
  plainNumber,
  RecordError,
  respellBoolean,
  type Spelling,
  spelledCheck,
  spelledDate,
} from '@weir/core';
import { Evidence, type Sighting } from './evidence.js';
import { addJson } from './json-shape.js';
import { Seen, Shape, Trait } from './shape.js';

const { COMMA, DOT, MINUS, ZERO, skipDigits } = ascii;
const LETTER_Z = 0x5a;
const DIGITS_OF_DOUBLE = 15;
/** With this many values that are text, the column is. Fewer may be strays, which are worth a warning. */
const MOST_STRAYS = 3;
const LONGEST_TYPED = 1100;

const isTime = canonicalCheck({ type: { kind: 'time' } });
const isBoolean = canonicalCheck({ type: { kind: 'boolean' } });

function dateChecks(dateOrder?: DateOrder): Record<'isDate' | 'isTimestamp' | 'isZoned', CanonicalCheck> {
  const check = (type: DataType): CanonicalCheck => spelledCheck(canonicalCheck({ type }), type, { dateOrder });
  return {
    isDate: check({ kind: 'date' }),
    isTimestamp: check({ kind: 'timestamp' }),
    isZoned: check({ kind: 'timestamp_tz' }),
  };
}

const DATE_CHECKS = { plain: dateChecks(), dmy: dateChecks('dmy'), mdy: dateChecks('mdy') };

/** Leading zeros, a plus, a bare exponent and the form of an IP address mark codes, whose spelling matters. */
const CODE = /^[-(]?0\d|^\+|^\d+e\d+$|^\d+[.,]$|^(?:[12]\d\d\.){3}[12]\d\d$|^-0$/i;

/** What all the columns of a file share. */
export interface ProfileSetting {
  readonly given: { readonly decimal?: DecimalMark | undefined; readonly dateOrder?: DateOrder | undefined };
  /** The format has numbers and booleans of its own, so text that looks like one need not be. */
  readonly literals: 'json' | 'sheet' | undefined;
  /** Whether 1.234 may be a thousand and more in this file. */
  readonly doubtsPoint: boolean;
  /** That of the record which is being read. */
  position: number;
}

/** What the values of one column in one file show about their type and spelling. */
export class ColumnProfile {
  readonly shape = new Shape();
  readonly decimal = new Evidence<DecimalMark>();
  readonly dateOrder = new Evidence<DateOrder>();
  /** The marks in numbers such as 1,234, whose decimals count once the mark is settled. */
  readonly doubtedMarks = new Set<DecimalMark>();
  values = 0;
  texts = 0;
  firstText: Sighting | undefined;
  /** Whether further values can change anything. */
  isOpen: boolean;
  #dateChecks = DATE_CHECKS.plain;

  /** Where the type is `known`, only the spelling is in question. */
  constructor(
    private readonly setting: ProfileSetting,
    readonly known: DataType | undefined,
  ) {
    this.isOpen = known === undefined || isNumeric(known) || hasDate(known);
  }

  /** May respell the bytes in place. */
  addBytes(data: Buffer, start: number, end: number): void {
    const isPlain =
      (this.setting.literals === undefined && this.#addDigits(data, start, end, false)) ||
      this.#addCanonical(data, start, end);
    if (isPlain) this.values++;
    else this.addText(data.toString('utf8', start, end));
  }

  addLiteral(data: Buffer, start: number, end: number): void {
    this.values++;
    const isJson = this.setting.literals === 'json';
    this.shape.traits |= isJson ? Trait.fromJson : Trait.numberCell;
    if (this.#addDigits(data, start, end, true)) return;
    if (isJson) addJson(this.shape, data, start, end);
    else if (isBoolean(data, start, end) >= 0) this.shape.seen |= Seen.boolean;
    else if (!this.#addCanonical(data, start, end)) this.shape.addNumber(data.toString('latin1', start, end));
  }

  addText(written: string): void {
    const text = written.trim();
    const hasLiterals = this.setting.literals !== undefined;
    if (text === '' && !hasLiterals) return;
    this.values++;
    const triesNumber = this.known === undefined ? this.setting.literals !== 'json' : isNumeric(this.known);
    if (this.setting.literals === 'sheet') this.shape.traits |= Trait.textCell;
    if (text.length <= LONGEST_TYPED) {
      if ((triesNumber && this.#addNumber(text)) || this.#addTemporal(text)) return;
      if (!hasLiterals && this.#addBoolean(text)) return;
    }
    if (this.known !== undefined) return;
    this.shape.seen |= Seen.text;
    this.firstText ??= this.#sighting(written);
    this.isOpen = ++this.texts <= MOST_STRAYS;
  }

  /** Whether all but a few values would have made it a column of another type. */
  get hasStrays(): boolean {
    return this.isOpen && this.texts > 0 && this.values > 2 * this.texts;
  }

  /** Takes short, plain numbers without making a string of them. */
  #addDigits(data: Buffer, start: number, end: number, isLiteral: boolean): boolean {
    const first = data[start] === MINUS ? start + 1 : start;
    const point = skipDigits(data, first, end);
    const whole = point - first;
    if (whole === 0 || end - first > DIGITS_OF_DOUBLE) return false;
    if (data[first] === ZERO && (whole > 1 || (point === end && first > start))) return false;
    if (point < end) {
      const byte = data[point];
      if ((byte !== DOT && byte !== COMMA) || end === point + 1 || skipDigits(data, point + 1, end) < end) return false;
      if (!isLiteral) {
        const mark = byte === DOT ? '.' : ',';
        const settled = this.setting.given.decimal ?? this.decimal.shown[0];
        if (settled === undefined ? end - point === 4 : settled !== mark) return false;
        if (settled === undefined) this.decimal.show(mark);
      }
    }
    this.shape.addDigits(whole, point === end ? 0 : end - point - 1);
    return true;
  }

  #addCanonical(data: Buffer, start: number, end: number): boolean {
    const length = end - start;
    const { isDate, isTimestamp, isZoned } = this.#dateChecks;
    let seen = 0;
    if (length < 8) seen = this.setting.literals === undefined && isBoolean(data, start, end) >= 0 ? Seen.boolean : 0;
    else if (length < 19)
      seen = isDate(data, start, end) >= 0 ? Seen.date : isTime(data, start, end) >= 0 ? Seen.time : 0;
    else if (isTimestamp(data, start, end) >= 0) seen = data[end - 1] === LETTER_Z ? Seen.zoned : Seen.timestamp;
    else if (isZoned(data, start, end) >= 0) seen = Seen.zoned;
    this.shape.seen |= seen;
    return seen !== 0;
  }

  #addNumber(text: string): boolean {
    const { shape, setting } = this;
    if (/^(?:NaN|nan|-?(?:inf|Inf|Infinity))$/.test(text)) {
      shape.seen |= Seen.number;
      shape.traits |= Trait.notFinite;
      return true;
    }
    if (this.known === undefined && CODE.test(text)) return false;
    const { decimal } = setting.given;
    const withPoint = decimal === ',' ? undefined : plainNumber(text, '.');
    const withComma = decimal === '.' ? undefined : plainNumber(text, ',');
    const plain = withPoint ?? withComma;
    if (plain === undefined) return false;
    const hasPointGroups =
      withPoint === undefined && !setting.doubtsPoint && decimal === undefined && !text.includes(',');
    if (/ \d|[)-]$/.test(text) || hasPointGroups) shape.traits |= Trait.likeCode;
    if (withPoint === undefined || withComma === undefined) this.decimal.show(withPoint === undefined ? ',' : '.');
    else if (withPoint !== withComma) {
      this.decimal.doubt ??= this.#sighting(text);
      this.doubtedMarks.add(text.includes(',') ? ',' : '.');
      if (!/e/i.test(text)) {
        shape.addDigits(text.replace(/\D/g, '').length, 0);
        return true;
      }
    }
    shape.addNumber(plain);
    return true;
  }

  #addTemporal(text: string): boolean {
    if (/^(?:\d\d:\d\d$|\d\d?:\d\d(?::|\s?[ap]))/i.test(text)) return this.#addIfValid(text, 'time', Seen.time, {});
    const date = spelledDate(text);
    const { dateOrder } = this.setting.given;
    // Eight digits may be a code, and 2024.1.5 a version.
    if (date === undefined || (date.isShort && dateOrder === undefined) || /^\d{8}$|^\d{4}\.(?!\d\d\.\d\d)/.test(text))
      return false;
    const { dmy, mdy } = date.readings;
    const spelling = { dateOrder: dateOrder ?? (dmy === undefined ? 'mdy' : 'dmy') };
    const isValid = !/:|\d\s?[ap]\.?m/i.test(text)
      ? this.#addIfValid(text, 'date', Seen.date, spelling)
      : /(?:Z|UTC|GMT|:\d\d(?:[.,]\d+)?\s?[+-][\d:]+)$/i.test(text)
        ? this.#addIfValid(text, 'timestamp_tz', Seen.zoned, spelling)
        : this.#addIfValid(text, 'timestamp', Seen.timestamp, spelling);
    // Once the order is settled, a date that fits it tells inference nothing new.
    const settled = dateOrder ?? this.dateOrder.shown[0];
    if (settled !== undefined && this.known === undefined) this.#dateChecks = DATE_CHECKS[settled];
    if (!isValid || dmy === mdy || dateOrder !== undefined) return isValid;
    if (dmy === undefined || mdy === undefined) this.dateOrder.show(spelling.dateOrder);
    else this.dateOrder.doubt ??= this.#sighting(text);
    return true;
  }

  #addIfValid(
    text: string,
    kind: 'date' | 'time' | 'timestamp' | 'timestamp_tz',
    seen: number,
    spelling: Spelling,
  ): boolean {
    try {
      parseSpelled({ kind }, text, spelling);
    } catch (error) {
      if (error instanceof RecordError) return false;
      throw error;
    }
    this.shape.seen |= seen;
    return true;
  }

  #addBoolean(text: string): boolean {
    const word = respellBoolean(text).toLowerCase();
    if (/^(?:t|y|yes)$/.test(word)) this.shape.traits |= Trait.shortTrue;
    else if (/^(?:f|n|no)$/.test(word)) this.shape.traits |= Trait.shortFalse;
    else if (word !== 'true' && word !== 'false') return false;
    this.shape.seen |= Seen.boolean;
    return true;
  }

  #sighting(text: string): Sighting {
    return { text: text.slice(0, 100), position: this.setting.position };
  }
}
