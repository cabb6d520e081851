import { daysInMonth } from '@weir/core';

const MINUTES_A_DAY = 24 * 60;

/** The canonical text of a timestamp_tz, as that of a timestamp in UTC. Its year may come out as 0 or 10000. */
export function inUtc(text: string): string {
  const numberAt = (start: number, end?: number): number => Number(text.slice(start, end));
  const offset = (text.at(-6) === '-' ? -1 : 1) * (numberAt(-5, -3) * 60 + numberAt(-2));
  if (offset === 0) return text.slice(0, -6);
  const minutes = numberAt(11, 13) * 60 + numberAt(14, 16) - offset;
  const carry = Math.floor(minutes / MINUTES_A_DAY);
  let [year, month, day] = [numberAt(0, 4), numberAt(5, 7), numberAt(8, 10) + carry];
  if (day > daysInMonth(year, month)) [year, month, day] = month === 12 ? [year + 1, 1, 1] : [year, month + 1, 1];
  if (day === 0)
    [year, month, day] = month === 1 ? [year - 1, 12, 31] : [year, month - 1, daysInMonth(year, month - 1)];
  const time = minutes - carry * MINUTES_A_DAY;
  const pad = (value: number, digits = 2): string => String(value).padStart(digits, '0');
  return `${pad(year, 4)}-${pad(month)}-${pad(day)} ${pad(Math.floor(time / 60))}:${pad(time % 60)}${text.slice(16, -6)}`;
}
