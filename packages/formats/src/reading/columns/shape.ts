import { type DataType, type Field, MAX_DECIMAL_PRECISION } from '@weir/core';

/** The kinds of value, as bits. */
export const Seen = {
  number: 1,
  boolean: 2,
  date: 4,
  time: 8,
  timestamp: 16,
  zoned: 32,
  array: 64,
  object: 128,
  text: 256,
} as const;

/** What some value has shown, as bits. */
export const Trait = {
  fraction: 1,
  notFinite: 2,
  beyondBigint: 4,
  /** A double would not give its digits back. */
  beyondDouble: 8,
  /** It came from JSON, whose fractions are doubles by custom. */
  fromJson: 16,
  /** Like `555 123 456` or `(7)`, which is a number only among numbers with decimals. */
  likeCode: 32,
  /** Like `NO` or `f`, which is a boolean only beside its opposite. */
  shortTrue: 64,
  shortFalse: 128,
  /** A sheet holds it as text, which makes it a number only beside cells that are numbers. */
  textCell: 256,
  numberCell: 512,
} as const;

/** An object with more keys than this is kept as JSON text. */
const MOST_FIELDS = 1000;
/** Numbers with more decimals than this, and not all with as many, are measurements rather than amounts. */
const MOST_DECIMALS_OF_AMOUNTS = 6;
/** Precisions that leave room for larger values later, and that databases and Parquet hold well. */
const PRECISIONS = [18, 38];
const SPARE_DIGITS = 2;
const STRING = { kind: 'string' } as const;

/** All that decides the type of a column's values. */
export class Shape {
  seen = 0;
  traits = 0;
  wholeDigits = 0;
  mostDecimals = 0;
  fewestDecimals = 1 << 20;
  element: Shape | undefined;
  fields: Map<string, Shape> | undefined;

  addDigits(whole: number, decimals: number): void {
    this.seen |= Seen.number;
    if (whole > this.wholeDigits) this.wholeDigits = whole;
    if (decimals > this.mostDecimals) this.mostDecimals = decimals;
    if (decimals < this.fewestDecimals) this.fewestDecimals = decimals;
    if (decimals > 0) this.traits |= Trait.fraction;
  }

  /** Takes a number with a point and perhaps an exponent. */
  addNumber(plain: string): void {
    const [, whole = '', fraction = '', exponent = '0'] = /^[+-]?(\d*)\.?(\d*)(?:e(.+))?$/i.exec(plain) ?? [];
    const shift = Number(exponent);
    this.addDigits(Math.max(1, whole.length + shift), Math.max(0, fraction.length - shift));
    const value = Number(plain);
    if (significant(value.toExponential().replace(/e.*/, '')) !== significant(whole + fraction)) {
      this.traits |= Trait.beyondDouble;
    }
    const isWhole = fraction === '' && exponent === '0' && whole.length === 19;
    const isHuge = isWhole ? BigInt.asIntN(64, BigInt(plain)) !== BigInt(plain) : whole.length + shift > 18;
    if (isHuge) this.traits |= Trait.beyondBigint;
  }

  field(name: string): Shape {
    const fields = (this.fields ??= new Map<string, Shape>());
    const shape = fields.get(name) ?? new Shape();
    if (fields.size <= MOST_FIELDS) fields.set(name, shape);
    return shape;
  }

  merge(other: Shape): this {
    this.seen |= other.seen;
    this.traits |= other.traits;
    this.wholeDigits = Math.max(this.wholeDigits, other.wholeDigits);
    this.mostDecimals = Math.max(this.mostDecimals, other.mostDecimals);
    this.fewestDecimals = Math.min(this.fewestDecimals, other.fewestDecimals);
    if (other.element !== undefined) (this.element ??= new Shape()).merge(other.element);
    for (const [name, shape] of other.fields ?? []) this.field(name).merge(shape);
    return this;
  }

  /** The narrowest type that holds every value unchanged. */
  type(): DataType {
    switch (this.seen) {
      case Seen.number:
        return this.#numberType();
      case Seen.boolean:
        return this.#has(Trait.shortTrue) === this.#has(Trait.shortFalse) ? { kind: 'boolean' } : STRING;
      case Seen.date:
        return { kind: 'date' };
      case Seen.time:
        return { kind: 'time' };
      case Seen.timestamp:
      case Seen.timestamp | Seen.date:
        return { kind: 'timestamp' };
      case Seen.zoned:
        return { kind: 'timestamp_tz' };
      case Seen.array:
        return { kind: 'array', element: this.element?.type() ?? STRING };
      case Seen.object: {
        const fields: Field[] = [...(this.fields ?? [])].map(([name, shape]) => ({ name, type: shape.type() }));
        if (fields.length === 0) return { kind: 'map', key: STRING, value: STRING };
        return fields.length > MOST_FIELDS ? STRING : { kind: 'row', fields };
      }
      default:
        return STRING;
    }
  }

  #numberType(): DataType {
    const { mostDecimals: scale } = this;
    const digits = this.wholeDigits + scale;
    const fitsDouble = !this.#has(Trait.beyondDouble);
    if (this.#has(Trait.likeCode) && !this.#has(Trait.fraction)) return STRING;
    if (this.#has(Trait.textCell) && !this.#has(Trait.numberCell)) return STRING;
    if (this.#has(Trait.notFinite)) return fitsDouble && digits > 0 ? { kind: 'double' } : STRING;
    if (scale === 0 && !this.#has(Trait.beyondBigint)) return { kind: 'bigint' };
    const isMeasured = this.#has(Trait.fromJson) || (scale > MOST_DECIMALS_OF_AMOUNTS && this.fewestDecimals < scale);
    const precision = PRECISIONS.find((roomy) => roomy >= digits + SPARE_DIGITS);
    if (fitsDouble && ((scale > 0 && isMeasured) || precision === undefined)) return { kind: 'double' };
    return digits > MAX_DECIMAL_PRECISION ? STRING : { kind: 'decimal', precision: precision ?? digits, scale };
  }

  #has(trait: number): boolean {
    return (this.traits & trait) !== 0;
  }
}

function significant(digits: string): string {
  const all = digits.replace(/\D/g, '');
  let end = all.length;
  while (all[end - 1] === '0') end--;
  return all.slice(0, end).replace(/^0+/, '');
}
