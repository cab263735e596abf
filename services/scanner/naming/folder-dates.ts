import { DAY_MS } from '../../platform/time.js';
import { impossibleDate, writeDate } from './calendar.js';

/** What a folder's path says of its album. */
export interface FolderReading {
  name: string;
  /** None, one, or two where day and month could be either way round. Each is 2023, 2023-01 or 2023-01-31. */
  dates: string[];
  problem?: string;
}

interface Found {
  written: string;
  /** The name without it. */
  rest: string;
  /** The ways to read it, each from the year down. */
  readings: number[][];
}

const TOP_FOLDER_NAME = 'Photos';
const YEAR = '(?<year>(?:18|19|20)\\d\\d)';
// A year that ends a name must be plausible, or "Room 2081" would be dated.
const ENDING_YEAR = '(?<year>19\\d\\d|20[0-4]\\d)';
const form = (source: string): RegExp => new RegExp(source, 'u');

/** The most telling first. */
const FORMS = [
  form(`(?<!\\d)${YEAR}(?<s>[-_.]| (?=\\d\\d \\d\\d))(?<month>\\d\\d?)\\k<s>(?<day>\\d\\d?)(?!\\d)`),
  form(`(?<![\\d\\p{L}])${YEAR}(?<month>\\d\\d)(?<day>\\d\\d)(?!\\d)`),
  form(`(?<!\\d)(?<either>\\d\\d?)(?<s>[-_.])(?<other>\\d\\d?)\\k<s>${YEAR}(?!\\d)`),
  form(`(?<![\\d\\p{L}])${YEAR}[-_.](?<month>0[1-9]|1[0-2])(?!\\d)`),
  form(`^${YEAR}(?=$|[-_. ](?!\\d{4}|\\d\\d$))`),
  form(`(?<!\\d[-_.])(?<=[-_. (])${ENDING_YEAR}(?=\\)?$)`),
];
/** Under a folder that gives the year, and under one that gives the month. */
const UNDER = [
  [/^(?<month>\d\d)[-_.]?(?<day>\d\d)(?=$|[-_. ])/, /^(?<month>0?[1-9](?=$)|0[1-9]|1[0-2])(?=$|[-_. ])/],
  [/^(?<day>\d(?=$)|[0-2]\d|3[01])(?=$|[-_. ])/],
];

function withoutDate(name: string, { index, 0: written }: RegExpExecArray): string {
  const before = name.slice(0, index);
  const after = name.slice(index + written.length);
  const bracketed = /[([]$/.test(before) && /^[)\]]/.test(after);
  return [
    (bracketed ? before.slice(0, -1) : before).replace(/[-–_., ]+$/, ''),
    (bracketed ? after.slice(1) : after).replace(/^[-–_., ]+/, ''),
  ]
    .join(' ')
    .trim();
}

/** The number in "2023/12 Angry Men" or "2023/03 Skiing" is no month where that year's photos are of others. */
function fitsMonth(parts: number[], takenAts: readonly string[]): boolean {
  const month = writeDate(parts) ?? '';
  const ofYear = takenAts.filter((takenAt) => takenAt.startsWith(month.slice(0, 4)));
  return ofYear.length === 0 || ofYear.some((takenAt) => takenAt.startsWith(month));
}

/** `above` is the year, or the year and month, that the folder above gave. */
function findDate(name: string, above: number[], takenAts: readonly string[]): Found | undefined {
  const under = UNDER[above.length - 1] ?? [];
  for (const expression of [...FORMS, ...under]) {
    const match = expression.exec(name);
    if (!match) continue;
    const { year, month, day, either, other } = match.groups ?? {};
    const numbers = (...parts: (string | undefined)[]): number[] => [
      ...(year ? [] : above),
      ...parts.flatMap((part) => (part ? Number(part) : [])),
    ];
    const readings = either
      ? [numbers(year, other, either), numbers(year, either, other)]
      : [numbers(year, month, day)];
    const rest = withoutDate(name, match);
    if (rest && !year && !day && !fitsMonth(readings[0] ?? [], takenAts)) continue;
    return { written: match[0], rest, readings };
  }
  return undefined;
}

/** Takes a path as people read it. The deepest folder that tells a date wins. */
export function readFolderPath(path: string, takenAts: readonly string[]): FolderReading {
  let reading: FolderReading = { name: TOP_FOLDER_NAME, dates: [] };
  let above: number[] = [];
  for (const name of path === '' ? [] : path.split('/')) {
    const found = findDate(name, above, takenAts);
    const dates = [...new Set(found?.readings.flatMap((parts) => writeDate(parts) ?? []))];
    if (!found) reading = { name: name.trim() || name, dates: reading.dates };
    else if (dates.length === 0) {
      reading = { name: found.rest || name, dates: reading.dates, problem: impossibleDate(found.written) };
    } else reading = { name: found.rest || (dates.length === 1 ? dates.join() : name), dates };
    // Only a folder that is nothing but a year or a month lends it to the numbers under it.
    above = found?.rest === '' && dates.length === 1 ? (found.readings[0] ?? []) : [];
  }
  return reading;
}

/** A folder's photos are taken as being of its date if they are within this many days of it. */
const NEAR_DAYS = 14;

/** Of two readings, the one that the photos bear out; or else only the year, which both share. */
function settle(dates: readonly string[], days: readonly string[]): string {
  const distances = dates.map((date) =>
    days.reduce((least, day) => Math.min(least, Math.abs(Date.parse(day) - Date.parse(date))), Infinity),
  );
  const nearest = Math.min(...distances);
  const borne = dates.filter((_date, index) => distances[index] === nearest && nearest <= NEAR_DAYS * DAY_MS);
  return borne.length === 1 ? borne.join() : (dates[0] ?? '').slice(0, 4);
}

/**
 * An album's day: what its path says, with what that leaves open from the earliest photo that fits.
 * `fallback` serves where neither tells anything.
 */
export function albumDate(dates: readonly string[], takenAts: readonly string[], fallback: string): string {
  const days = takenAts.flatMap((takenAt) => takenAt.slice(0, 10) || []).sort();
  const told = dates.length > 1 ? settle(dates, days) : (dates[0] ?? '');
  return days.find((day) => day.startsWith(told)) ?? (told ? `${told}-01-01`.slice(0, 10) : fallback);
}
