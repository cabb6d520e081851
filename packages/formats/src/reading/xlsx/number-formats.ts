import { clockTextOf } from '../../containers/epoch-time.js';

/** What a number stands for. A count is that of the digits of a code, such as 5 for the format `00000`. */
export type Meaning = 'number' | 'date' | 'time' | 'timestamp' | 'elapsed' | number;

export interface CellValue {
  readonly text: string;
  readonly isText: boolean;
}

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,3})?$/i;
const LONGEST_NUMBER = 1100;
const DAY_MS = 86_400_000;
/** The serial numbers of 1970-01-01 in the two date systems. */
const [EPOCH_1900, EPOCH_1904] = [25_569, 24_107];
/** The 1900 system counts a 29 February that never was. */
const FALSE_LEAP_DAY = 60;
const DAYS_TO_YEAR_10000 = 2_932_897;

export function builtInMeaning(id: number): Meaning {
  if (id === 22) return 'timestamp';
  if (id === 46) return 'elapsed';
  if ((id >= 18 && id <= 21) || id === 32 || id === 33 || id === 45 || id === 47) return 'time';
  return (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : 'number';
}

export function meaningOf(code: string): Meaning {
  if (/^0{2,40}$/.test(code)) return code.length;
  const unquoted = code.slice(0, 255).replace(/"[^"]*"|[\\_*]./g, '');
  if (/\[(?:h+|m+|s+)\]/i.test(unquoted)) return 'elapsed';
  const letters = unquoted.replace(/\[[^\]]*\]|general|am\/pm/gi, '');
  const hasClock = /[hs]/i.test(letters);
  if (/[dy]/i.test(letters)) return hasClock ? 'timestamp' : 'date';
  return hasClock ? 'time' : /m/i.test(letters) ? 'date' : 'number';
}

/** A number as it is stored, or the date or time that it stands for, to the millisecond. */
export function numberCell(stored: string, meaning: Meaning, is1904: boolean): CellValue {
  if (stored.length > LONGEST_NUMBER || !NUMBER.test(stored)) return { text: stored, isText: true };
  if (typeof meaning === 'number' && /^\d+$/.test(stored)) return { text: stored.padStart(meaning, '0'), isText: true };
  const serial = Number(stored);
  const asNumber = (): CellValue => ({ text: withoutNoise(stored, serial), isText: false });
  if (typeof meaning === 'number' || meaning === 'number' || serial < 0) return asNumber();

  const millis = Math.round(serial * DAY_MS);
  const days = Math.floor(millis / DAY_MS);
  const epoch = is1904 ? EPOCH_1904 : days < FALSE_LEAP_DAY ? EPOCH_1900 - 1 : EPOCH_1900;
  if (days - epoch >= DAYS_TO_YEAR_10000) return asNumber();
  const time = clockTextOf('time', BigInt(millis % DAY_MS), 'millis');
  if (meaning === 'elapsed' && days > 0)
    return { text: `${Math.floor(millis / 3_600_000)}${time.slice(2)}`, isText: true };
  if (days === 0 && (meaning === 'time' || meaning === 'elapsed' || !is1904)) return { text: time, isText: false };
  if (days === FALSE_LEAP_DAY && !is1904) return { text: '1900-02-29', isText: true };
  const moment = clockTextOf('timestamp', BigInt(millis - epoch * DAY_MS), 'millis');
  return { text: meaning === 'date' && millis % DAY_MS === 0 ? moment.slice(0, 10) : moment, isText: false };
}

/** Excel stores 1234.56 with 17 digits, as 1234.5599999999999. Other digits are kept as they are. */
function withoutNoise(stored: string, value: number): string {
  if (stored.length < 17 || !stored.includes('.') || !Number.isFinite(value)) return stored;
  const digitsOf = (text: string): string => text.replace(/e.*|\D/gi, '').replace(/^0+/, '');
  const digits = digitsOf(stored);
  // Some programs write 16.
  const isOfDouble =
    (digits.length === 16 || digits.length === 17) && digitsOf(value.toPrecision(digits.length)) === digits;
  return isOfDouble ? String(value) : stored;
}
