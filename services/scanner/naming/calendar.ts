import type { DatePrecision } from '../../generated/catalog.js';
import type { CodedMessage } from '../../platform/messages.js';
import { scanMessage } from '../messages.js';

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;

const pad = (number: number, digits = 2): string => String(number).padStart(digits, '0');
const within = (number: number, least: number, most: number): boolean =>
  Number.isInteger(number) && number >= least && number <= most;

/**
 * Writes a year, month, day, hour, minute and second, as far as they are given: 2023, 2023-01,
 * 2023-01-31 or 2023-01-31T19:12:43. Gives undefined for a date or time that cannot be.
 */
export function writeDate(parts: readonly number[]): string | undefined {
  const [year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0] = parts;
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
  const real =
    within(year, 1, 9999) &&
    within(day, 1, days) &&
    within(hour, 0, 23) &&
    within(minute, 0, 59) &&
    within(second, 0, 59);
  if (!real) return undefined;
  const date = [pad(year, 4), pad(month), pad(day)].slice(0, parts.length).join('-');
  return parts.length > 3 ? `${date}T${pad(hour)}:${pad(minute)}:${pad(second)}` : date;
}

export function impossibleDate(date: string): CodedMessage {
  return scanMessage('date-impossible', { date });
}

/** How many characters of 2023-01-31T19:12:43 each precision knows. */
const LENGTHS: Record<DatePrecision, number> = {
  DATE_PRECISION_YEAR: 4,
  DATE_PRECISION_MONTH: 7,
  DATE_PRECISION_DAY: 10,
  DATE_PRECISION_SECOND: 19,
  DATE_PRECISION_UNSPECIFIED: 19,
};

/** Cuts a stored date to what is known of it, as `writeDate` would write it. */
export function knownPart(date: string, precision: DatePrecision = 'DATE_PRECISION_SECOND'): string {
  return date.slice(0, LENGTHS[precision]);
}

/** The precision of a date as `writeDate` writes it. */
export function precisionOf({ length }: string): DatePrecision {
  if (length === 0) return 'DATE_PRECISION_UNSPECIFIED';
  if (length === 4) return 'DATE_PRECISION_YEAR';
  if (length === 7) return 'DATE_PRECISION_MONTH';
  return length === 10 ? 'DATE_PRECISION_DAY' : 'DATE_PRECISION_SECOND';
}

export const hasTime = (date: string): boolean => date.length > 10;

/** The first second of a year, month or day. */
export const startOf = (date: string): string => date + '0000-01-01T00:00:00'.slice(date.length);

/** The last day of a year or month. */
export function lastDayOf(date: string): string {
  const [year = 0, month = 12, day] = date.slice(0, 10).split('-').map(Number);
  const days = day ? [day] : [31, 30, 29, 28];
  return days.map((last) => writeDate([year, month, last])).find(Boolean) ?? date;
}

/** Reads a clock as if it were UTC, for sums and differences. */
export const millisecondsOf = (date: string): number => Date.parse(`${startOf(date)}Z`);

export const clockOf = (milliseconds: number): string => new Date(milliseconds).toISOString().slice(0, 19);

/** The time zone's offset, in minutes, that this difference between two clocks is; or undefined if it is none. */
export function asUtcOffset(apartMs: number, toleranceMs: number): number | undefined {
  const minutes = Math.round(apartMs / (15 * MINUTE_MS)) * 15;
  const fits = Math.abs(minutes) <= 14 * 60 && Math.abs(apartMs - minutes * MINUTE_MS) <= toleranceMs;
  return fits ? minutes : undefined;
}
