// Dates as people write them in the names of folders and files.
import { writeDate } from './calendar.js';

/** Each end is 2023, 2023-01 or 2023-01-31. */
export interface Period {
  start: string;
  end?: string;
}

export interface WrittenDate {
  index: number;
  text: string;
  /** None if it is impossible, and two where day and month could be either way round. */
  readings: Period[];
  /** How sure it is that this is a date at all. */
  doubt?: Doubt;
}

/**
 * `month`: the month may be a plain number or word, as in "2023/12 Angry Men" and "Aunt May 2019".
 * `year`: the years are part of a phrase, as in "School 2019-2020", and may be any numbers.
 */
type Doubt = 'month' | 'year';

/** Where two languages give one word to different months, the earlier wins. */
const LANGUAGES = 'en de fr es it pt nl sv da nb fi pl cs sk hu ro ca tr el ru uk bg id'.split(' ');
/** What Intl does not give: English "Sep" beside "Sept", and Austrian and typed German. */
const OTHER_MONTHS = { sep: 9, sept: 9, janner: 1, jaenner: 1, maerz: 3, mrz: 3 };

const fold = (word: string): string => word.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');

// Before a name is matched, each month's word is overwritten with a private character that tells its number.
// Abbreviations of other languages than English ("out", "set", "pro") have their own, as they are often words.
const MONTH_MARK = 0xe000;
const ABBREVIATION_MARK = 0xe010;
let monthMarks: Map<string, number> | undefined;

function loadMonthMarks(): Map<string, number> {
  const marks = new Map(Object.entries(OTHER_MONTHS).map(([word, month]) => [word, MONTH_MARK + month]));
  for (const month of ['long', 'short'] as const) {
    for (const language of LANGUAGES) {
      const base = month === 'long' || language === 'en' ? MONTH_MARK : ABBREVIATION_MARK;
      // Slavic languages, Finnish and Greek have another form beside a day.
      for (const day of [undefined, 'numeric'] as const) {
        const format = new Intl.DateTimeFormat(language, { month, day, timeZone: 'UTC' });
        for (let number = 1; number <= 12; number += 1) {
          const word = fold(/\p{L}{3,}/u.exec(format.format(Date.UTC(2001, number - 1)))?.[0] ?? '');
          if (word && !marks.has(word)) marks.set(word, base + number);
        }
      }
    }
  }
  return marks;
}

function markOf(word: string): number | undefined {
  return (monthMarks ??= loadMonthMarks()).get(fold(word));
}

/** The number of the month that a word names. */
export function monthNamed(word: string): number | undefined {
  const mark = /^\p{L}{3,}$/u.test(word) ? markOf(word) : undefined;
  return mark && mark % 16;
}

/** Keeps every character's place, so that a match in the result is one in the name. */
function markMonths(name: string): string {
  return name.replace(/[\ue000-\ue01f]/g, '?').replace(/\p{L}{3,}/gu, (word) => {
    const mark = markOf(word);
    return mark ? String.fromCharCode(mark).repeat(word.length) : word;
  });
}

// In the forms below, <y>, <m> and <d> are the start's numbers and <Y>, <M> and <D> the end's. <w> and <W> are
// months in words, <n> and <N> those that are no doubtful abbreviation, and <a> and <b> a day and a month in
// either order. What one end leaves out, it shares with the other.
const YEAR = '(?:18|19|20)\\d\\d';
const ANY_MONTH = '(?<![\\ue001-\\ue01c])[\\ue001-\\ue01c]+(?![\\ue001-\\ue01c])\\.?';
const SURE_MONTH = '(?<![\\ue001-\\ue00c])[\\ue001-\\ue00c]+(?![\\ue001-\\ue00c])\\.?';
const TO_WORDS = 'to|till|until|bis|au|à|al?|até|tot|t/m|do|по|до';
const PIECES: Record<string, string> = {
  y: `(?<!\\d)(?<y>${YEAR})`,
  Y: `(?<Y>${YEAR})`,
  // A year that does not start a name must be plausible, or "Room 2081" would be dated.
  plausible: '(?<y>19\\d\\d|20[0-4]\\d)',
  m: '(?<m>\\d\\d?)',
  M: '(?<M>\\d\\d?)',
  mm: '(?<m>0[1-9]|1[0-2])',
  MM: '(?<M>0[1-9]|1[0-2])',
  d: '(?<d>\\d\\d?)',
  D: '(?<D>\\d\\d?)',
  a: '(?<a>\\d\\d?)',
  b: '(?<b>\\d\\d?)',
  w: `(?<m>${ANY_MONTH})`,
  W: `(?<M>${ANY_MONTH})`,
  n: `(?<m>${SURE_MONTH})`,
  N: `(?<M>${SURE_MONTH})`,
  th: '(?:st|nd|rd|th|er|º|\\.)?',
  _: '(?:,? (?:de |del |of )?|[-_.])?',
  to: `(?: ?(?:[-–—~〜～]|\\.{2,3}) ?| (?:${TO_WORDS}) )`,
  // Between the two ends of a range in numbers, where a bare hyphen could as well start a time of day.
  wide: `(?: - | ?(?:[–—~〜～]|\\.{2,3}|--) ?| (?:${TO_WORDS}) )`,
  start: '(?<![\\d\\p{L}])',
  year: '(?: ?(?:г|года?|р|r)\\.?(?!\\p{L}))?',
};

interface Form {
  expression: RegExp;
  /** It has a month in words. The words take some megabytes to load, so forms in digits do without them. */
  worded: boolean;
  doubt?: Doubt;
}

function form(source: string, doubt?: Doubt): Form {
  const expanded = source.replace(/(?<!\(\?|\\k)<(\w+)>/g, (piece, name: string) => PIECES[name] ?? piece);
  return { expression: new RegExp(`(?:${expanded})(?!\\d)`, 'u'), worded: /<[wn]>/i.test(source), doubt };
}

/** The most telling first. */
const FORMS = [
  form('<y>[-_.]<m>[-_.]<d>(?:<to>|_)<Y>[-_.]<M>[-_.]<D>'),
  form('<y>[-_.]<m>[-_.]<d><wide><MM>[-_.]<D>'),
  form('<y>[-_.]<m>[-_.]<d>(?:[-–~]|\\.{2,3})(?<D>\\d\\d)(?=$| |_\\D)'),
  form('<start><y><mm>(?<d>\\d\\d)(?:<to>|_)<Y><MM>(?<D>\\d\\d)'),
  form('<y>[年년] ?<m>[月월] ?<d>[日일]?<to>(?:<Y>[年년] ?)?(?:<M>[月월] ?)?<D>[日일]'),
  form('<start><d>\\.(?:<m>\\.<y>?)?<to><D>\\.<M>\\.<Y>'),

  // Archivists write what they do not know as zeros.
  form('<y>[-_.](?:00|<mm>)[-_.](?:00|xx|XX)'),
  form('<y>(?<s>[-_.]| (?=\\d\\d \\d\\d))<m>\\k<s><d>'),
  form('<start><y>(?<m>\\d\\d)(?<d>\\d\\d)'),
  form('<y>[年년] ?<m>[月월] ?<d>[日일号]'),
  form('<y>\\. <m>\\. <d>\\.?'),
  form('(?<!\\d)<a>(?<s>[-_.]|\\. )<b>\\k<s><y>'),

  form('<start><d><th>(?:<_><w>(?:<_><y>)?)?<to><D><th><_><W><_><Y><year>'),
  form('<w><_><d><th>(?:<_><y>)?<to>(?:<W><_>)?<D><th>(?:,? |[-_.])<Y>'),
  form('<start><d><th><_><w><_><y><year>'),
  form('<w><_><d><th>(?:,? |[-_.,])<y>'),
  form('<y>\\.?<_><w><_><d><th>(?!\\p{L})'),

  form('<y>[-_.]<mm>(?:<to>|_)<Y>[-_.]<MM>'),
  form('<n>(?:<_><y>)?<to><N><_><Y>'),
  form('<start><y>[-_.]<mm>'),
  form('<y>[年년] ?<m>[月월]'),
  form('^<w><_><y><year>$'),
  form('<n><_><y><year>', 'month'),
  form('^<y>\\.?<_><n>', 'month'),
  form('^<mm>[-_.]<y>', 'month'),

  form('<start><y><to><Y>', 'year'),
  form('<start><y>[-–](?<Y>\\d\\d)(?![-_.]\\d)', 'year'),
  form('^<y>(?:[年년](?=$|[-_ ])|(?=$|[-_. ](?!\\d{4}|\\d\\d$)))'),
  form('(?<!\\d[-_.])(?<=[-_. (])<plausible>(?=\\)?$)'),
  form('(?:^|(?<=[ (]))<plausible>(?=[ ,)年년])', 'year'),
];

/** Under a folder that gives the year, and under one that gives the month. */
const FORMS_UNDER = [
  [
    form('^(?<m>\\d\\d)[-_.]?(?<d>\\d\\d)(?=$|[-_. ])'),
    form('^<m>[月월] ?<d>[日일]'),
    form('^<m>[月월]'),
    form('^<d><th><_><n>'),
    form('^<n><_><d><th>(?=$|[-_, ])'),
    form('^(?<m>0?[1-9](?=$)|0[1-9]|1[0-2])(?=$|[-_. ])', 'month'),
    form('^<w>$'),
    form('^<n>(?=[-_, ])', 'month'),
  ],
  [form('^<d>[日일]'), form('^(?<d>\\d(?=$)|[0-2]\\d|3[01])(?=$|[-_. ])')],
];

const isMark = (text: string | undefined): boolean => (text?.charCodeAt(0) ?? 0) > MONTH_MARK;

function numbersOf(parts: (string | undefined)[]): number[] {
  return parts.flatMap((part) => (part ? (isMark(part) ? part.charCodeAt(0) % 16 : Number(part)) : []));
}

/** Undefined for what is written like a range and is none. */
function readRange({ y, m, d, Y, M, D }: Record<string, string | undefined>): Period | undefined {
  // "2019-20" is a season.
  if (Y?.length === 2) {
    const next = String(Number(y) + 1);
    return y && next.endsWith(Y) ? { start: y, end: next } : undefined;
  }
  const first = numbersOf([y ?? Y, m ?? M, d]);
  const last = numbersOf([Y ?? y, M ?? m, D]);
  // "28 December - 3 January 2020" starts in the year before.
  if (!y && (first[1] ?? 0) > (last[1] ?? 0)) first[0] = Number(Y) - 1;
  const [start, end] = [writeDate(first), writeDate(last)];
  return start && end && start < end ? { start, end } : undefined;
}

function readingsOf(
  groups: Record<string, string | undefined>,
  above: readonly number[],
): Period[] | undefined {
  const { y, m, d, Y, D, a, b } = groups;
  if (Y ?? D) {
    const range = readRange(groups);
    return range && [range];
  }
  const ways = a ? [numbersOf([y, b, a]), numbersOf([y, a, b])] : [numbersOf([y, m, d])];
  // "2019/03 March" numbers the month, to keep the folders in order.
  if (!y && isMark(m) && ways[0]?.[0] === ways[0]?.[1]) return undefined;
  const dates = ways.flatMap((parts) => writeDate(y ? parts : [...above, ...parts]) ?? []);
  return [...new Set(dates)].map((start) => ({ start }));
}

const HAS_YEAR = /(?:18|19|20)\d\d|[０-９]{4}/;

/**
 * The dates that a name may hold, the most telling first. `above` is the year, or the year and month, that the
 * folder above gave.
 */
export function* findWrittenDates(name: string, above: readonly number[] = []): Generator<WrittenDate> {
  const forms = [...(HAS_YEAR.test(name) ? FORMS : []), ...(FORMS_UNDER[above.length - 1] ?? [])];
  const plain = name.replace(/[０-９]/g, (digit) => digit.normalize('NFKC'));
  let marked: string | undefined;
  for (const { expression, worded, doubt } of forms) {
    const searched = worded ? (marked ??= markMonths(plain)) : plain;
    const { index = 0, 0: matched = '', groups } = expression.exec(searched) ?? {};
    const readings = groups && readingsOf(groups, above);
    if (!readings) continue;
    const text = name.slice(index, index + matched.length);
    yield { index, text, readings, doubt };
  }
}
