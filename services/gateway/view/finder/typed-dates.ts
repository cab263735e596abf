// Reads the dates among the words of a search, as people type them in their language or in English.
import { LRUCache } from 'lru-cache';
import { foldForSearch } from '../../../platform/text.js';

/** What one word says of a date. An unset field allows any. */
export interface DatePattern {
  year?: number | undefined;
  /** From 1 to 12. The beginning of a name may fit several. */
  months?: number[] | undefined;
  day?: number | undefined;
}

export interface DateWord {
  pattern: DatePattern;
  /** Beside a month's name, where a number is surely not a camera's counter. */
  inPhrase: boolean;
}

interface Calendar {
  /** The folded names of each month. */
  monthNames: string[][];
  /** Words inside a date that say nothing, as in "12 de junio de 2015". */
  fillers: Set<string>;
  monthFirst: boolean;
}

const MIN_MONTH_LETTERS = 3;
const YEAR = /^(1[89]|2[01])\d\d$/;
/** Folded, the ending of 1º is an o. */
const DAY = /^(\d\d?)(st|nd|rd|th|er|e|o|°)?$/;
/** Polish writes "2015 r." or "2015 roku". */
const AFTER_YEAR = /^r(ok|oku)?$/;
const WITH_UNITS = /^(?:(\d{4})年)?(?:(\d\d?)月)?(?:(\d\d?)[日号])?$/;

const bare = (word: string): string => word.replace(/[.,]+$/, '').replace(/(?<=\d{4})r$/, '');

function calendarOf(language: string): Calendar {
  const partsOf = (
    locale: string,
    options: Intl.DateTimeFormatOptions,
    month = 0,
  ): Intl.DateTimeFormatPart[] =>
    new Intl.DateTimeFormat([locale, 'en'], {
      ...options,
      calendar: 'gregory',
      timeZone: 'UTC',
    }).formatToParts(Date.UTC(2001, month, 15));
  const wordsOf = (parts: Intl.DateTimeFormatPart[], wanted: string): string[] =>
    parts.flatMap(({ type, value }) => (type === wanted ? bare(foldForSearch(value).trim()) || [] : []));
  // Some languages give a month another ending inside a date.
  const forms: Intl.DateTimeFormatOptions[] = [{ month: 'long' }, { month: 'long', day: 'numeric' }];
  const order = partsOf(language, { dateStyle: 'short' }).map(({ type }) => type);
  return {
    monthNames: Array.from({ length: 12 }, (_, month) =>
      [language, 'en'].flatMap((locale) =>
        forms.flatMap((form) => wordsOf(partsOf(locale, form, month), 'month')),
      ),
    ),
    fillers: new Set(['of', 'del', ...wordsOf(partsOf(language, { dateStyle: 'long' }), 'literal')]),
    monthFirst: order.indexOf('month') < order.indexOf('day'),
  };
}

const calendars = new LRUCache<string, Calendar>({ max: 20, memoMethod: calendarOf });

function patternOf(year?: string, month?: string, day?: string): DatePattern | undefined {
  const within = (text: string | undefined, most: number): boolean => !text || (+text >= 1 && +text <= most);
  if (!(year ?? month ?? day) || !within(month, 12) || !within(day, 31)) return undefined;
  return {
    year: year ? +year : undefined,
    months: month ? [+month] : undefined,
    day: day ? +day : undefined,
  };
}

/** 2015, 2015-06, 2015-06-12, 6/2015, 12.6.2015 and 2015年6月. */
function inDigits(word: string, { monthFirst }: Calendar): DatePattern | undefined {
  const withUnits = WITH_UNITS.exec(word);
  if (withUnits) return patternOf(withUnits[1], withUnits[2], withUnits[3]);
  if (!/^\d+([-/.]\d+){0,2}$/.test(word)) return undefined;
  const [first = '', second, third] = word.split(/[-/.]/);
  if (YEAR.test(first)) return patternOf(first, second, third);
  if (!YEAR.test(third ?? second ?? '')) return undefined;
  if (!third) return patternOf(second, first);
  const [monthThenDay, dayThenMonth] = [patternOf(third, first, second), patternOf(third, second, first)];
  return monthFirst ? (monthThenDay ?? dayThenMonth) : (dayThenMonth ?? monthThenDay);
}

function monthsNamed(word: string, { monthNames }: Calendar): number[] {
  // A Chinese month's whole name, such as 六月, is shorter.
  if (word.length < MIN_MONTH_LETTERS && !/^\D月$/.test(word)) return [];
  return monthNames.flatMap((names, month) => (names.some((name) => name.startsWith(word)) ? month + 1 : []));
}

/** Takes folded words, and gives them back less a date's fillers, each with what it may say of a date. */
export function readDates(typed: readonly string[], language: string): { word: string; date?: DateWord }[] {
  const calendar = calendars.memo(language);
  const isMonth = (word = ''): boolean => monthsNamed(bare(word), calendar).length > 0;
  const isNumber = (word = ''): boolean => DAY.test(bare(word)) || YEAR.test(bare(word));
  const words = typed.filter((word, at) => {
    const [before, after] = [typed[at - 1], typed[at + 1]];
    if (YEAR.test(before?.slice(-4) ?? '') && AFTER_YEAR.test(bare(word))) return false;
    const inDate = (isNumber(before) && isMonth(after)) || (isMonth(before) && isNumber(after));
    return !(inDate && calendar.fillers.has(word));
  });
  return words.map((word, at) => {
    const months = monthsNamed(bare(word), calendar);
    if (months.length > 0) return { word, date: { pattern: { months }, inPhrase: false } };
    const inPhrase =
      isMonth(words[at - 1]) || isMonth(words[at + 1]) || (isMonth(words[at - 2]) && isNumber(words[at - 1]));
    const day = inPhrase ? DAY.exec(bare(word))?.[1] : undefined;
    const pattern = day ? patternOf(undefined, undefined, day) : inDigits(bare(word), calendar);
    return pattern ? { word, date: { pattern, inPhrase } } : { word };
  });
}

/** Takes a day as 20230131, with zeros for what is not known. */
export function fitsDay({ year, months, day }: DatePattern, date: number): boolean {
  return (
    (year === undefined || Math.floor(date / 10_000) === year) &&
    (months === undefined || months.includes(Math.floor(date / 100) % 100)) &&
    (day === undefined || date % 100 === day)
  );
}
