import { RecordError } from '@weir/core';

export const NANOS_PER_TICK = { millis: 1_000_000, micros: 1000, nanos: 1 } as const;
export type TickUnit = keyof typeof NANOS_PER_TICK;

const TICKS_PER_SECOND = { millis: 1000n, micros: 1_000_000n, nanos: 1_000_000_000n } as const;
const DAY = 86_400;
const DAYS_IN_400_YEARS = 146_097;
/** From 0000-03-01 to 1970-01-01. Years that start in March have their leap day last. */
const DAYS_BEFORE_1970 = 719_468;
const [FIRST_DAY, LAST_DAY] = [-719_162, 2_932_896];
const WIDEST_OFFSET = 18 * 3600;

const pad = (value: number, digits = 2): string => String(value).padStart(digits, '0');
const pairAt = (text: string, at: number): number => text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 11 * 48;

/** The days since 1970 of the canonical date that a text starts with. */
export function daysOf(text: string): number {
  const month = pairAt(text, 5);
  const year = pairAt(text, 0) * 100 + pairAt(text, 2) - (month <= 2 ? 1 : 0);
  const dayOfYear = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + pairAt(text, 8) - 1;
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  return year * 365 + leapDays + dayOfYear - DAYS_BEFORE_1970;
}

export function dateOf(days: number): string {
  if (days < FIRST_DAY || days > LAST_DAY) {
    throw new RecordError('bad_value', `The day ${days} from 1970 is outside the years 1 to 9999.`);
  }
  const era = Math.floor((days + DAYS_BEFORE_1970) / DAYS_IN_400_YEARS);
  const dayOfEra = days + DAYS_BEFORE_1970 - era * DAYS_IN_400_YEARS;
  const leapDays = Math.floor(dayOfEra / 1460) - Math.floor(dayOfEra / 36_524) + Math.floor(dayOfEra / 146_096);
  const yearOfEra = Math.floor((dayOfEra - leapDays) / 365);
  const dayOfYear = dayOfEra - (365 * yearOfEra + Math.floor(yearOfEra / 4) - Math.floor(yearOfEra / 100));
  const fromMarch = Math.floor((5 * dayOfYear + 2) / 153);
  const day = dayOfYear - Math.floor((153 * fromMarch + 2) / 5) + 1;
  const month = ((fromMarch + 2) % 12) + 1;
  return `${pad(era * 400 + yearOfEra + (month <= 2 ? 1 : 0), 4)}-${pad(month)}-${pad(day)}`;
}

export type ClockKind = 'time' | 'timestamp' | 'timestamp_tz';

export function isClockKind(kind: string): kind is ClockKind {
  return kind === 'time' || kind === 'timestamp' || kind === 'timestamp_tz';
}

/** The seconds east of UTC of a canonical timestamp_tz. */
export function offsetOf(text: string): number {
  const seconds = pairAt(text, text.length - 5) * 3600 + pairAt(text, text.length - 2) * 60;
  return text[text.length - 6] === '-' ? -seconds : seconds;
}

/** The whole seconds of a canonical text: since midnight for a time, and else since 1970. */
export function secondsOf(kind: ClockKind, text: string): number {
  const clock = kind === 'time' ? 0 : 11;
  const ofDay = pairAt(text, clock) * 3600 + pairAt(text, clock + 3) * 60 + pairAt(text, clock + 6);
  if (kind === 'time') return ofDay;
  return daysOf(text) * DAY + ofDay - (kind === 'timestamp_tz' ? offsetOf(text) : 0);
}

/** The fraction of a second of a canonical text. */
export function nanosOf(kind: ClockKind, text: string): number {
  const digits = text.slice(kind === 'time' ? 9 : 20, kind === 'timestamp_tz' ? -6 : undefined);
  return digits === '' ? 0 : Number(digits) * 10 ** (9 - digits.length);
}

/** The text must be no finer than the unit. */
export function ticksOf(kind: ClockKind, text: string, unit: TickUnit): bigint {
  return BigInt(secondsOf(kind, text)) * TICKS_PER_SECOND[unit] + BigInt(nanosOf(kind, text) / NANOS_PER_TICK[unit]);
}

/** The canonical text of a count of ticks. An instant is shown at `offset` seconds east of UTC. */
export function clockTextOf(kind: ClockKind, ticks: bigint, unit: TickUnit, offset = 0): string {
  const perSecond = TICKS_PER_SECOND[unit];
  const rest = ticks % perSecond;
  const seconds = Number(ticks / perSecond) - (rest < 0n ? 1 : 0);
  const nanos = Number(rest < 0n ? rest + perSecond : rest) * NANOS_PER_TICK[unit];
  if (kind === 'timestamp') return timestampOf(seconds, nanos);
  if (kind === 'timestamp_tz') return instantOf(seconds, nanos, offset);
  if (seconds < 0 || seconds >= DAY) throw new RecordError('bad_value', `${seconds} seconds are not a time of day.`);
  return timeOf(seconds, nanos);
}

function timeOf(seconds: number, nanos: number): string {
  const whole = `${pad(Math.floor(seconds / 3600))}:${pad(Math.floor(seconds / 60) % 60)}:${pad(seconds % 60)}`;
  if (nanos === 0) return whole;
  let [fraction, digits] = [nanos, 9];
  for (; fraction % 10 === 0; digits--) fraction /= 10;
  return `${whole}.${pad(fraction, digits)}`;
}

function timestampOf(seconds: number, nanos: number): string {
  const days = Math.floor(seconds / DAY);
  return `${dateOf(days)} ${timeOf(seconds - days * DAY, nanos)}`;
}

function instantOf(seconds: number, nanos: number, preferred: number): string {
  // The first hours of year 1, and the last of 9999, have no spelling in some zones.
  const day = Math.floor((seconds + preferred) / DAY);
  const offset = day < FIRST_DAY ? WIDEST_OFFSET : day > LAST_DAY ? -WIDEST_OFFSET : preferred;
  return `${timestampOf(seconds + offset, nanos)}${offset < 0 ? '-' : '+'}${timeOf(Math.abs(offset), 0).slice(0, 5)}`;
}
