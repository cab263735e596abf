import type { CodedMessage } from '../../platform/messages.js';
import { DAY_MS } from '../../platform/time.js';
import { impossibleDate, millisecondsOf } from './calendar.js';
import { findWrittenDates, monthNamed, type Period, type WrittenDate } from './written-dates.js';

/** What a folder's path says of its album. */
export interface FolderReading {
  name: string;
  period?: Period;
  problem?: CodedMessage;
}

const TOP_FOLDER_NAME = 'Photos';
/** A folder's photos are taken as being of its date if they are within this many days of it. */
const NEAR_DAYS = 14;

/**
 * After one of these words a date is part of a phrase: "Photos from 2019", "Class of 1987", "Fotos von 2019".
 * With a capital most are something else, as in "Camper Van 2019".
 */
const PREPOSITION = new RegExp(
  `จาก $|(?:^|[ _])(?:${[
    '[Ff]rom|[Oo]f|in|[Ss]ince|until|[Bb]efore|after|circa|ca\\.?',
    'von|vom|aus|im|seit|bis|vor|de|du|en|depuis|avant|del|desde|em|da|dal|di|nel|van|uit',
    'från|fra|vuodelta|z|ze|od|roku|din|за|из|от|с|з|από|dari|từ|من',
  ].join('|')})[ _]$`,
);

function withoutDate(name: string, { index, text, doubt }: WrittenDate): string {
  const before = name.slice(0, index);
  const after = name.slice(index + text.length);
  if (doubt === 'year' || PREPOSITION.test(before)) return name;
  // Japanese, Chinese and Korean put the phrase after the date: "2019 年の写真".
  if (/^ ?[年년の的의]/.test(after)) return name;
  const bracketed = /[([]$/.test(before) && /^[)\]]/.test(after);
  return [
    (bracketed ? before.slice(0, -1) : before).replace(/(?<![-–_., ])[-–_., ]+$/, ''),
    (bracketed ? after.slice(1) : after).replace(/^[-–_., ]+/, ''),
  ]
    .join(' ')
    .trim();
}

function isWithin(date: string, { start, end = start }: Period): boolean {
  return date.length >= start.length && date >= start && date.slice(0, end.length) <= end;
}

/** What may not be a date at all counts unless the photos speak against it. */
function isBorneOut({ doubt, readings: [period] }: WrittenDate, taken: readonly string[]): boolean {
  if (!doubt || !period) return true;
  const year = period.start.slice(0, 4);
  const witnesses = doubt === 'year' ? taken : taken.filter((date) => date.startsWith(`${year}-`));
  return witnesses.length === 0 || witnesses.some((date) => isWithin(date, period));
}

/** Of two readings, the one that the photos bear out; or else only the year, which both share. */
function settle(readings: readonly Period[], taken: readonly string[]): Period | undefined {
  if (readings.length < 2) return readings[0];
  const days = taken.filter((date) => date.length === 10).map(millisecondsOf);
  const distances = readings.map(({ start }) => {
    const moment = millisecondsOf(start);
    return days.reduce((least, day) => Math.min(least, Math.abs(day - moment)), Infinity);
  });
  const nearest = Math.min(...distances);
  const borne = readings.filter((_, index) => distances[index] === nearest && nearest <= NEAR_DAYS * DAY_MS);
  return borne.length === 1 ? borne[0] : { start: readings[0]?.start.slice(0, 4) ?? '' };
}

/**
 * Takes a path as people read it. The deepest folder that tells a date wins. `taken` holds what is known of the
 * days of its photos, each as 2023, 2023-01 or 2023-01-31.
 */
export function readFolderPath(path: string, taken: readonly string[]): FolderReading {
  let reading: FolderReading = { name: TOP_FOLDER_NAME };
  let above: number[] = [];
  for (const name of path === '' ? [] : path.split('/')) {
    const { period: inherited } = reading;
    const dates = findWrittenDates(name, above);
    reading = { name: name.trim() || name, period: inherited };
    above = [];
    for (const found of dates) {
      const rest = withoutDate(name, found);
      const period = settle(found.readings, taken);
      const numbers = period?.start.split('-').map(Number) ?? [];
      const onlyDate = rest === '' || (numbers.length === 2 && monthNamed(rest) === numbers[1]);
      if (!onlyDate && !isBorneOut(found, taken)) continue;
      if (found.doubt === 'year' && inherited && !period?.end) continue;
      if (!period) {
        reading = { name: rest || name, period: inherited, problem: impossibleDate(found.text) };
        break;
      }
      const plain = found.readings.length === 1 && !period.end;
      const inDigits = plain && !/\p{L}/u.test(found.text);
      reading = { name: rest || (inDigits ? period.start : name.trim()), period };
      // Only a folder that is nothing but a year or a month lends it to the numbers under it.
      if (onlyDate && plain) above = numbers;
      break;
    }
  }
  return reading;
}

/**
 * An album's dates, with both ends known equally well. Days that its path tells stand. A year or a month narrows
 * to the photos that fit it, and without either the album spans its photos. `taken` is sorted.
 */
export function albumPeriod(told: Period | undefined, taken: readonly string[]): Period | undefined {
  if (told?.start.length === 10) return told;
  const fitting = told ? taken.filter((date) => isWithin(date, told)) : taken;
  const [first, last] = [fitting[0], fitting.at(-1)];
  if (!first || !last) return told;
  // A photo of "1987" sorts first, and may yet be later than one of June 1987.
  const known = Math.min(first.length, fitting.find((date) => last.startsWith(date))?.length ?? last.length);
  const [start, end] = [first.slice(0, known), last.slice(0, known)];
  return start === end ? { start } : { start, end };
}
