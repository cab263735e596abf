import { clockOf, millisecondsOf, writeDate } from './calendar.js';
import { shotStemOf } from './shot-names.js';
import { findWrittenDates } from './written-dates.js';

/** The date in a file's name. */
export interface NamedDate {
  /** As far as it goes: 2023, 2023-01, 2023-01-31 or 2023-01-31T19:12:43. */
  date: string;
  /** The time is UTC, and not the wall clock. */
  utc?: boolean;
  /** The fraction of the second. */
  micros?: number;
  /** WhatsApp's number of the file within its day. */
  counter?: number;
}

// IMG_20230131_191243, PXL_20230131_191243123, 2023-01-31 19.12.43, IMG-20230131-WA0001.
const DATE = /(?<!\d)((?:19|20)\d\d|18\d\d(?=\D))([-_. ]?)(\d\d)\2(\d\d)(?=\D|$|\d{6}(?:\d{3})?(?!\d))/g;
// Screenshots and chat apps put "at" before the time in their user's language: "à", "um", "a las", "kl.".
const TIME =
  /^(?:[-_T ]?|, | - | \p{L}{1,5}\.?(?: \p{L}{1,5}| la\(s\))? | (?=[上下]午|午[前後]))(?:[上下]午|午[前後])?(\d\d|\d(?=[.:]))([-_.:h]?)(\d\d)(?:\2|m)(\d\d)(?:[-_.]?(\d{3}))?(?!\d)(?:[ _]?([AaPp])\.? ?[Mm](?!\p{L}))?/u;
/** Telegram's exports put the day first, and Nextcloud's iPhone app leaves out the century. */
const TELEGRAM = /^[a-z_]+_\d+@(\d\d)-(\d\d)-(\d{4})/;
const NEXTCLOUD = /^(\d\d)-(\d\d)-(\d\d)(?= \d\d-\d\d-\d\d \w{4}\.)/;
/** Pixel phones and OneDrive's iPhone app name files in UTC. */
const IN_UTC = /^PXL_\d{8}_\d{9}|^\d{8}_\d{9}_iOS/i;
// Time since 1970. Ten digits count only where they are known to be seconds: Snapchat's and Flickr's are not.
const MILLISECONDS = /^(?!received_|snapchat)(?:[\p{L}_. -]*)(1\d{12})(?![\da-z])/iu;
const SECONDS =
  /^(?:(?:img|image|photo|vid|video|screenshot|mmexport|wx_camera)[-_]?)?(1\d{9})(?=[.( ~]|-\D)/i;
const EARLIEST_MILLISECONDS = Date.UTC(2005, 0);
/** A UUID or a digest, whose digits mean nothing. */
const RANDOM = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|(?<![\da-f])(?=\d{0,31}[a-f])[\da-f]{32,}/gi;
/** A number after one of these is a frame's, however much it looks like a year. */
const BEFORE_FRAME_NUMBER =
  /(?:[-_.]|(?:^|[-_ ])(?:img|dsc[fn]?|image|imagen|photo|foto|pic|picture|bild|scan|dia|slide|file|frame|page|no|nr|screenshot)\.? \(?)$/i;

function withTime(day: number[], after: string, utc: boolean): NamedDate | undefined {
  const date = writeDate(day);
  if (!date) return undefined;
  const [written = '', hour, , minute, second, millis = 0, letter] = TIME.exec(after) ?? [];
  const afternoon = letter ? /p/i.test(letter) : /下午|午後|오후/.test(written);
  const twelveHours = afternoon || letter !== undefined || /上午|午前|오전/.test(written);
  const hours = twelveHours ? (Number(hour) % 12) + (afternoon ? 12 : 0) : Number(hour);
  const clock = writeDate([...day, hours, Number(minute), Number(second)]);
  if (clock) return { date: clock, utc, micros: Number(millis) * 1000 };
  const counter = /^-WA(\d{4,6})(?!\d)/i.exec(after)?.[1];
  return counter ? { date, counter: Number(counter) } : { date };
}

function readDeviceDate(name: string): NamedDate | undefined {
  const telegram = TELEGRAM.exec(name);
  const own = telegram ?? NEXTCLOUD.exec(name);
  if (own) {
    const [first = 0, month = 0, last = 0] = own.slice(1).map(Number);
    const day = telegram ? [last, month, first] : [2000 + first, month, last];
    return withTime(day, name.slice(own[0].length), false);
  }
  for (const found of name.matchAll(DATE)) {
    const day = [found[1], found[3], found[4]].map(Number);
    const named = withTime(day, name.slice(found.index + found[0].length), IN_UTC.test(name));
    if (named) return named;
  }
  return undefined;
}

function readEpoch(name: string): NamedDate | undefined {
  const moment = Number(MILLISECONDS.exec(name)?.[1] ?? Number(SECONDS.exec(name)?.[1]) * 1000);
  const plausible = moment >= EARLIEST_MILLISECONDS && moment <= Date.now();
  return plausible ? { date: clockOf(moment), utc: true, micros: (moment % 1000) * 1000 } : undefined;
}

/** Whether what looks like a year or a month only counts files or pixels: "1987", "IMG_1987-01", "Holiday (1987)". */
function isOnlyNumber(date: string, before: string, after: string): boolean {
  if (BEFORE_FRAME_NUMBER.test(before) || millisecondsOf(date) > Date.now()) return true;
  if (date.length > 4) return false;
  // Without the marks of edits and copies, some word must be left beside the year.
  const words = shotStemOf(`${before}0${after}.jpg`);
  return before.endsWith('(') || /^ ?(?:px|[x×] ?\d)/i.test(after) || !/\p{L}{2}/u.test(words);
}

function readWrittenDate(name: string): NamedDate | undefined {
  const stem = name.replace(/\.[a-z][^.]*$/i, '');
  for (const { index, text, readings } of findWrittenDates(stem)) {
    const [{ start: date } = { start: '' }, otherWayRound] = readings;
    const [before, after] = [stem.slice(0, index), stem.slice(index + text.length)];
    if (!date) return undefined;
    if (otherWayRound) return { date: date.slice(0, 4) };
    if (date.length === 10) return withTime(date.split('-').map(Number), after, false);
    if (/\p{L}/u.test(text) || !isOnlyNumber(date, before, after)) return { date };
  }
  return undefined;
}

/** Takes a name in its normal form. */
export function readFileDate(name: string): NamedDate | undefined {
  if (!/(?:18|19|20)\d\d|\d{10}|\d-\d\d-\d/.test(name)) return undefined;
  const telling = name.length > 32 ? name.replace(RANDOM, '') : name;
  return readDeviceDate(telling) ?? readEpoch(telling) ?? readWrittenDate(telling);
}
