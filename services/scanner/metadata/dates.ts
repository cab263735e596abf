import type { DatePrecision } from '../../generated/catalog.js';
import { asUtcOffset, knownPart, millisecondsOf } from '../naming/calendar.js';

/** A date as a file states it. */
export interface TaggedDate {
  /** As 2023-01-31T19:12:43. What is not known of it is the start of the day, month or year. */
  clock: string;
  precision: DatePrecision;
  micros: number;
  offsetMinutes?: number;
  /** It ends in Z, which tells the moment and nothing of the wall clock. */
  utc: boolean;
}

const YEAR_OR_MONTH = /^(\d{4})(?:[:/.-](\d\d?)|(\d\d))?(?:[\s:/.-]*|[:/.-]?00(?:\D.*|0*))$/;
const DAY = /^(\d{4})(?:[:/.-] ?(\d\d?)[:/.-] ?(\d\d?)|(\d\d)(\d\d))/;
const TIME = /^[T\s:_]+(\d\d?)[:.-]?(\d\d)(?:[:.-]?(\d\d)(?:[.,](\d+))?)?\s*([ap]m)?\s*(.*)/i;
const OFFSET = /^(?:GMT|UTC)?([+-])(\d\d?):?(\d\d)?$/;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const FIRST_PHOTOGRAPH = 1826;
/** Dates that nobody set: where the clocks of QuickTime and Unix start, and a constant of old Android cameras. */
const UNSET = ['1904-01-01T00:00:00', '1970-01-01T00:00:00', '2002-12-08T12:00:00'];

const two = (digits: string | number = 0): string => String(digits).padStart(2, '0');
const isZone = (minutes: number): boolean => minutes >= -12 * 60 && minutes <= 14 * 60;

/** The minutes in an offset such as +05:30 or -0800. */
export function parseOffset(text: string | undefined): number | undefined {
  if (!text) return undefined;
  const [, sign, hours, minutes = 0] = OFFSET.exec(text.trim()) ?? [];
  const size = Number(hours) * 60 + Number(minutes);
  const offset = sign === '-' ? 0 - size : size;
  return isZone(offset) ? offset : undefined;
}

/** AVI has "Mon Mar 10 15:04:43 2003", and PNG has "Mon, 10 Mar 2003 15:04:43 +0100". */
function withMonthInDigits(text: string): string {
  if (/^\d{4}/.test(text)) return text;
  const { year, month, day, time } =
    (
      /^\w{3} (?<month>[a-z]{3}) +(?<day>\d\d?) (?<time>[\d:]+) (?<year>\d{4})/i.exec(text) ??
      /^(?:\w{3},? )?(?<day>\d\d?) (?<month>[a-z]{3}) (?<year>\d{4})(?<time>.*)/i.exec(text)
    )?.groups ?? {};
  return month ? `${year}:${two(MONTHS.indexOf(month.toLowerCase()) + 1)}:${day} ${time}` : text;
}

function withTime(day: string, text: string): TaggedDate {
  const [, hours, minutes, seconds, fraction = '', half, zone = ''] = TIME.exec(text) ?? [];
  if (!hours) return { clock: `${day}T00:00:00`, precision: 'DATE_PRECISION_DAY', micros: 0, utc: false };
  // Some Android phones call the hour after midnight 24.
  let hour = hours === '24' ? 0 : Number(hours);
  if (half && hour <= 12) hour = (hour % 12) + (/p/i.test(half) ? 12 : 0);
  return {
    clock: `${day}T${two(hour)}:${minutes}:${two(seconds)}`,
    precision: 'DATE_PRECISION_SECOND',
    micros: Number(fraction.slice(0, 6).padEnd(6, '0')),
    offsetMinutes: parseOffset(zone),
    utc: /^(?:Z|UTC|GMT)$/.test(zone),
  };
}

/**
 * Reads a date of EXIF, XMP, IPTC or QuickTime. A month or day that is left out, blank or zero lowers
 * its precision. Undefined for a date that is blank, unset or impossible.
 */
export function parseDate(written: string | undefined): TaggedDate | undefined {
  if (!written) return undefined;
  const text = withMonthInDigits(written.trim().slice(0, 64));
  const full = DAY.exec(text);
  const parts = full ?? YEAR_OR_MONTH.exec(text);
  const year = Number(parts?.[1]);
  if (!parts || year < FIRST_PHOTOGRAPH || year >= 2100) return undefined;
  const month = Number(parts[2] ?? parts[full ? 4 : 3] ?? 0);
  const day = full ? Number(full[3] ?? full[5]) : 0;
  if (month === 0 || day === 0) {
    const precision = month ? 'DATE_PRECISION_MONTH' : 'DATE_PRECISION_YEAR';
    const clock = `${year}-${two(month || 1)}-01T00:00:00`;
    return month > 12 ? undefined : { clock, precision, micros: 0, utc: false };
  }
  const date = withTime(`${year}-${two(month)}-${two(day)}`, text.slice(parts[0].length));
  // A day past the month's end rolls over, and so shows.
  const real = new Date(millisecondsOf(date.clock)).getUTCDate() === day;
  return real && !UNSET.includes(date.clock) ? date : undefined;
}

/** The date at a moment: in UTC, or on the wall clock where its offset is known. */
export function dateAt(milliseconds: number, offsetMinutes?: number): TaggedDate | undefined {
  const moment = new Date(milliseconds + (offsetMinutes ?? 0) * 60_000);
  const date = Number.isNaN(moment.getTime()) ? undefined : parseDate(moment.toISOString());
  return date && { ...date, offsetMinutes, utc: offsetMinutes === undefined };
}

/** The time zone's offset in minutes, if a wall clock and a time in UTC can be one moment. */
export function offsetBetween(wallClock: string, utc: string, toleranceSeconds: number): number | undefined {
  const offset = asUtcOffset(millisecondsOf(wallClock) - millisecondsOf(utc), toleranceSeconds * 1000);
  // Rounding can give a negative zero.
  return offset === 0 ? 0 : offset;
}

/** Whether `finer` is a more exact date within the day, month or year that `date` gives. */
export function refines(finer: TaggedDate, date: TaggedDate): boolean {
  const [known, finerKnown] = [
    knownPart(date.clock, date.precision),
    knownPart(finer.clock, finer.precision),
  ];
  return finerKnown !== known && finerKnown.startsWith(known);
}
