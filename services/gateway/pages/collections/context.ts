import type { Translator } from '../../../i18n/translator.js';
import type { View, VisibleAlbum } from '../../view/view.js';

/** A card has room for this many names: the nearest. */
const NAMES = 3;

const MONTHS = new Map<string, string[][]>();

/** For each month, its long and short names in English and in this language. */
function monthNames(language: string): string[][] {
  let names = MONTHS.get(language);
  if (!names) {
    const formats = ['en', language].flatMap((locale) =>
      (['long', 'short'] as const).map(
        (month) => new Intl.DateTimeFormat(locale, { month, timeZone: 'UTC' }),
      ),
    );
    names = Array.from({ length: 12 }, (_, month) =>
      formats.flatMap((format) => wordsOf(format.format(Date.UTC(2000, month)))),
    );
    MONTHS.set(language, names);
  }
  return names;
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[^\s._/-]+/gu) ?? [];
}

/** Whether a name such as "2019", "03" or "2019-03 March" says no more than the date 2019-03-14. */
export function repeatsDate(name: string, date: string, language: string): boolean {
  const [year = '', month = '', day = ''] = date.split('-');
  const known = [year, month, day, year + month, year + month + day, `${Number(month)}`, `${Number(day)}`];
  known.push(...(monthNames(language)[Number(month) - 1] ?? []));
  return wordsOf(name).every((word) => known.includes(word));
}

/** The names of the collections that an album is in, from the top down, less those that repeat its date. */
export function contextOf(view: View, album: VisibleAlbum, { language }: Translator): string[] {
  const names = view.tree
    .breadcrumbs(album)
    .map(({ name }) => name)
    .filter((name) => !repeatsDate(name, album.date, language));
  return names.length > NAMES ? ['…', ...names.slice(-NAMES)] : names;
}
