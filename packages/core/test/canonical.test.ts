import { formatValue, parseType, parseValue, PLAIN_KINDS, RecordError } from '@weir/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalCheck, NOT_CANONICAL } from '../src/values/canonical.js';

const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((texts) => texts.join(''));
const oneOf = (...texts: string[]) => fc.constantFrom(...texts);
const digits = (maxLength: number) =>
  fc.string({ unit: oneOf(...'000123456789'.split('')), minLength: 1, maxLength, size: 'max' });
const upTo = (max: number, width = 2) => fc.nat(max).map((n) => String(n).padStart(width, '0'));
const fraction = (most: number) => fc.oneof(oneOf(''), joined(oneOf('.'), digits(most)));

const nearLimit = fc
  .tuple(fc.constantFrom(7n, 15n, 31n, 63n), fc.bigInt(-11n, 11n))
  .map(([bits, step]) => String(2n ** bits + step));
const number = joined(
  oneOf('', '-'),
  fc.oneof(nearLimit, digits(20), joined(digits(3), fraction(4)), joined(digits(9), fraction(10))),
);
const year = fc.oneof(upTo(9999, 4), oneOf('0000', '1900', '2000', '2024'));
const date = joined(year, oneOf('-'), upTo(13), oneOf('-'), fc.oneof(upTo(32), oneOf('29', '30', '31')));
const time = joined(upTo(24), oneOf(':'), upTo(60), oneOf(':'), upTo(60), fraction(10));
const offset = joined(oneOf('+', '-'), fc.oneof(upTo(19), oneOf('00')), oneOf(':00', ':30', ':60'));
const timestamp = joined(date, oneOf(' ', 'T'), time, fc.oneof(oneOf('', 'Z'), offset));
const word = oneOf('true', 'false', 'null', '', '上', '[1]');
const TEXTS: Partial<Record<string, fc.Arbitrary<string>>> = {
  ...{ date, time, timestamp, timestamp_tz: timestamp },
  ...{ boolean: word, string: word, null: word, bytes: word, array: word },
};

/** Often, one character is put in, taken out or replaced. */
const slip = fc.option(fc.tuple(fc.nat(), fc.nat(1), oneOf('', ...'09-+.:/ TZe'.split(''))), { freq: 2 });
const neighbour = oneOf('', '0', '00', '-', '.5', 'Z');
const NEVER_FAST = ['bytes', 'null', 'array<int>'];

test.for([...PLAIN_KINDS, 'decimal(5,2)', 'decimal(2,2)', 'decimal(19,0)', 'array<int>'])(
  'the fast check for %s gives what the parser gives, or leaves the bytes to it unchanged',
  (name) => {
    const type = parseType(name);
    const check = canonicalCheck({ type });
    const parsed = (text: string) => {
      try {
        return formatValue(type, parseValue(type, text));
      } catch (error) {
        if (error instanceof RecordError) return undefined;
        throw error;
      }
    };
    let taken = 0;
    const property = fc.property(
      TEXTS[type.kind] ?? number,
      slip,
      neighbour,
      neighbour,
      (whole, edit, before, after) => {
        const at = (edit?.[0] ?? 0) % (whole.length + 1);
        const text = edit === null ? whole : whole.slice(0, at) + edit[2] + whole.slice(at + edit[1]);
        const data = Buffer.from(before + text + after);
        const end = data.length - after.length;
        const stop = check(data, before.length, end);
        if (stop === NOT_CANONICAL) return data.toString() === before + text + after;
        taken++;
        const untouched = data.toString().startsWith(before) && data.toString('utf8', end) === after;
        return untouched && data.toString('utf8', before.length, stop) === parsed(text);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 4000, plugins: [fc.unbiased()] });
    expect(taken > 0).toBe(!NEVER_FAST.includes(name) && name !== 'decimal(2,2)');
  },
);
