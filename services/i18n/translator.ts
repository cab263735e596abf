import type { IncomingMessage } from 'node:http';
import { parse } from 'cookie';
import { LRUCache } from 'lru-cache';
import type { DatePrecision } from '../generated/catalog.js';
import type { CodedMessage } from '../platform/messages.js';
import { bytesFormat } from './bytes.js';
import { ADMIN_LANGUAGES, catalogueOf, LANGUAGES } from './catalogues.js';
import { type Choice, chooseLanguage } from './negotiate.js';

type Values = Record<string, string | number>;

/** Without a precision, the date is a day. */
interface DatedAlbum {
  date: string | null;
  datePrecision?: DatePrecision;
  endDate?: string | null;
}

/** Without a precision, the time is known to the second. */
interface DatedPhoto {
  takenAt: string | null;
  takenPrecision?: DatePrecision;
}

/** English text is its own key. Write it as a plain literal, with `{name}` for values, so that tests find it. */
export interface Translator extends Choice {
  (text: string, values?: Values): string;
  /** Words an error or a scan's note by its code. One that this language lacks shows in English. */
  message(coded: CodedMessage): string;
  /** `{count}` stands for the number. */
  plural(count: number, one: string, other: string, values?: Values): string;
  /** Of `2023`, `2023-01` or `2023-01-31`, or of a wall-clock time such as `2023-01-31T19:12:43`. */
  date(value: string): string;
  /** As much as is known, to its last day: "2018", "June 2018" or "5–9 June 2018". Empty for none. */
  albumDate(album: DatedAlbum): string;
  /** As much as is known: "1978", "June 1978", a day, or a day and its time. Empty for none. */
  photoDate(photo: DatedPhoto): string;
  /** Of milliseconds since 1970, with its time of day in the gateway's time zone, which it names. */
  moment(at: number): string;
  bytes(size: number): string;
  number(value: number): string;
}

/** Enough for any browser's list. It bounds what the cache below keeps. */
const HEADER_LENGTH = 200;

const PLACEHOLDER = /\{(\w+)\}/g;

const KNOWN_LENGTHS: Partial<Record<DatePrecision, number>> = {
  DATE_PRECISION_YEAR: 4,
  DATE_PRECISION_MONTH: 7,
  DATE_PRECISION_DAY: 10,
};

/** Cuts a stored date to what is known of it: 1978, 1978-06 or 1978-06-14. */
export function knownDate(date: string | null | undefined, precision: DatePrecision | undefined): string {
  return (date ?? '').slice(0, precision && KNOWN_LENGTHS[precision]);
}

function fill(text: string, values?: Values): string {
  if (!values) return text;
  return text.replace(PLACEHOLDER, (whole, name: string) =>
    Object.hasOwn(values, name) ? String(values[name]) : whole,
  );
}

export function createTranslator({ language, locale }: Choice): Translator {
  const catalogue = catalogueOf(language);
  const plurals = new Intl.PluralRules(locale);
  const numbers = new Intl.NumberFormat(locale);
  // A wall clock is read and written as UTC, so that no zone moves it.
  const years = new Intl.DateTimeFormat(locale, { year: 'numeric', timeZone: 'UTC' });
  const months = new Intl.DateTimeFormat(locale, { year: 'numeric', month: 'long', timeZone: 'UTC' });
  const days = new Intl.DateTimeFormat(locale, { dateStyle: 'long', timeZone: 'UTC' });
  const times = new Intl.DateTimeFormat(locale, { dateStyle: 'long', timeStyle: 'short', timeZone: 'UTC' });
  const moments = new Intl.DateTimeFormat(locale, {
    year: 'numeric',
    month: 'short',
    day: 'numeric',
    hour: 'numeric',
    minute: '2-digit',
    timeZoneName: 'short',
  });

  function translate(text: string, values?: Values): string {
    const found = catalogue.messages.get(text);
    return fill(typeof found === 'string' ? found : text, values);
  }

  function wordByCode({ code, parameters, message }: CodedMessage): string {
    const found = catalogue.errors.get(code);
    const text =
      typeof found === 'object' ? (found[plurals.select(Number(parameters.count))] ?? found.other) : found;
    if (text === undefined) return message;
    // A service of another release may send other parameters.
    const complete = [...text.matchAll(PLACEHOLDER)].every(([, name = '']) =>
      Object.hasOwn(parameters, name),
    );
    return complete ? fill(text, parameters) : message;
  }

  function formatDates(start: string, end = ''): string {
    const timed = start.includes('T');
    const [from, to] = [Date.parse(timed ? `${start}Z` : start), Date.parse(end)];
    if (Number.isNaN(from)) return start;
    const format = timed ? times : ({ 4: years, 7: months }[start.length] ?? days);
    return to > from ? format.formatRange(from, to) : format.format(from);
  }

  return Object.assign(translate, {
    language,
    locale,
    message: wordByCode,
    plural(count: number, one: string, other: string, values?: Values) {
      const forms = catalogue.messages.get(other);
      const english = count === 1 ? one : other;
      const text = typeof forms === 'object' ? (forms[plurals.select(count)] ?? forms.other) : english;
      return fill(text, { count: numbers.format(count), ...values });
    },
    date: (value: string) => formatDates(value),
    albumDate: ({ date, datePrecision, endDate }: DatedAlbum) =>
      formatDates(knownDate(date, datePrecision), knownDate(endDate, datePrecision)),
    photoDate: ({ takenAt, takenPrecision }: DatedPhoto) => formatDates(knownDate(takenAt, takenPrecision)),
    moment: (at: number) => (Number.isNaN(new Date(at).getTime()) ? '' : moments.format(at)),
    bytes: bytesFormat(locale),
    number: (value: number) => numbers.format(value),
  });
}

const byLocale = new LRUCache<string, Translator>({ max: 50 });
const byHeader = new LRUCache<string, Choice>({ max: 500 });

function negotiated(accepted: string, offered: readonly string[]): Translator {
  const header = accepted.slice(0, HEADER_LENGTH);
  const key = `${offered.join()} ${header}`;
  let choice = byHeader.get(key);
  if (!choice) byHeader.set(key, (choice = chooseLanguage(header, offered)));
  let translator = byLocale.get(choice.locale);
  if (!translator) byLocale.set(choice.locale, (translator = createTranslator(choice)));
  return translator;
}

/**
 * `accepted` is an Accept-Language header, or a `locale` that was stored. `fixed` is GALLERY_LANGUAGE, and
 * leaves to the other only the region.
 */
export function translatorIn(accepted: string, fixed?: string): Translator {
  return negotiated(accepted, fixed ? [fixed] : LANGUAGES);
}

/** The same for what admins read, which is all in one language that has every sentence. */
export function adminTranslatorIn(accepted: string, fixed?: string): Translator {
  if (!fixed) return negotiated(accepted, ADMIN_LANGUAGES);
  return negotiated(accepted, [ADMIN_LANGUAGES.includes(fixed) ? fixed : 'en']);
}

export const LANGUAGE_COOKIE = 'vitrine_language';

/** What was chosen in the language menu, in this browser. */
export function chosenLanguage({ headers }: IncomingMessage): string | undefined {
  const chosen = parse(headers.cookie ?? '')[LANGUAGE_COOKIE];
  return LANGUAGES.find((language) => language === chosen);
}

const forAdmins = new WeakSet<IncomingMessage>();

/** From now on this request's translator is an admin's, for the page and for its failure. */
export function useAdminLanguage(request: IncomingMessage): void {
  forAdmins.add(request);
}

/** `fixed` is GALLERY_LANGUAGE. Components get theirs from `usePage`. */
export function translatorFor(request: IncomingMessage, fixed?: string): Translator {
  const translator = forAdmins.has(request) ? adminTranslatorIn : translatorIn;
  return translator(request.headers['accept-language'] ?? '', fixed ?? chosenLanguage(request));
}
