import { badValue } from './bad-value.js';
import { trimTrailingZeros } from './numbers.js';

export type TemporalKind = 'date' | 'time' | 'timestamp' | 'timestamp_tz';

// Only year-first dates are read, since 03/04/2026 names two different days.
const DATE = String.raw`(?<year>\d{4})(?<dash>[-/.])(?<month>\d\d?)\k<dash>(?<day>\d\d?)`;
const TIME = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?`;
const ZONE = String.raw`(?<zone>Z|UTC|(?<sign>[+-])(?<zoneHour>\d\d)(?::?(?<zoneMinute>\d\d))?)`;
const TIME_ONLY = new RegExp(`^${TIME}$`);
const DATE_AND_MORE = new RegExp(`^${DATE}(?:[T ]${TIME} ?${ZONE}?)?$`, 'i');

const FORMS: Record<TemporalKind, string> = {
  date: '2026-01-31',
  time: '23:59:59.123',
  timestamp: '2026-01-31 23:59:59.123',
  timestamp_tz: '2026-01-31 23:59:59.123+01:00',
};

type Parts = Partial<Record<string, string>>;

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** Reads a date or time into its one canonical spelling, without ever passing through a time zone. */
export function parseTemporal(text: string, kind: TemporalKind): string {
  const parts: Parts | undefined = (kind === 'time' ? TIME_ONLY : DATE_AND_MORE).exec(text.trim())?.groups;
  if (parts === undefined) throw badValue(text, `is not a ${kind} of the form ${FORMS[kind]}`);
  const time = timeOf(parts, text);
  if (kind === 'time') return time;
  const date = dateOf(parts, text);
  const offset = offsetOf(parts, text);
  if (kind === 'timestamp_tz') {
    if (parts.zone === undefined) throw badValue(text, 'has no UTC offset; add one, or use the type timestamp');
    return `${date} ${time}${offset}`;
  }
  if (offset !== '+00:00') throw badValue(text, `has a UTC offset, which a ${kind} cannot keep; use timestamp_tz`);
  if (kind === 'timestamp') return `${date} ${time}`;
  if (time !== '00:00:00') throw badValue(text, 'has a time of day, which a date cannot keep; use timestamp');
  return date;
}

function dateOf({ year = '', month = '', day = '' }: Parts, text: string): string {
  const [y, m, d] = [Number(year), Number(month), Number(day)];
  if (y < 1 || m < 1 || m > 12 || d < 1 || d > daysInMonth(y, m)) throw badValue(text, 'is not a day in the calendar');
  return `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
}

function timeOf({ hour = '00', minute = '00', second = '00', fraction = '' }: Parts, text: string): string {
  if (Number(hour) > 23 || Number(minute) > 59 || Number(second) > 59) throw badValue(text, 'is not a time of day');
  const digits = trimTrailingZeros(fraction);
  if (digits.length > 9) throw badValue(text, 'is finer than a nanosecond');
  return `${hour.padStart(2, '0')}:${minute}:${second}${digits === '' ? '' : `.${digits}`}`;
}

function offsetOf({ sign = '+', zoneHour = '00', zoneMinute = '00' }: Parts, text: string): string {
  const minutes = Number(zoneHour) * 60 + Number(zoneMinute);
  if (minutes > 18 * 60 || Number(zoneMinute) > 59) throw badValue(text, 'has a UTC offset that does not exist');
  return `${minutes === 0 ? '+' : sign}${zoneHour}:${zoneMinute}`;
}
