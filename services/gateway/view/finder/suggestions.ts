import { lowerBound } from '../../../platform/bisect.js';
import { foldForSearch } from '../../../platform/text.js';
import type { VisibleTree } from '../visible-tree.js';
import { labelsOf, mostPhotosFirst, oncePerLanguage } from './labels.js';
import { countSeen, type PhotoSet } from './photo-set.js';
import { countriesIn } from './place-names.js';
import { foldedNameOf } from './search.js';
import { isIn, type Term } from './terms.js';
import { monthsOf } from './timeline.js';
import type { Suggestion } from './types.js';

function datesOf(set: PhotoSet, language: string): Suggestion[] {
  const options = {
    month: 'long',
    year: 'numeric',
    calendar: 'gregory',
    numberingSystem: 'latn',
    timeZone: 'UTC',
  } as const;
  const format = new Intl.DateTimeFormat([language, 'en'], options);
  const years = new Map<string, number>();
  const months: Suggestion[] = [];
  for (const { month, count } of monthsOf(set)) {
    const [, year, number] = /^(\d{4})(?:-(\d\d))?$/.exec(month) ?? [];
    if (year) years.set(year, (years.get(year) ?? 0) + count);
    if (!year || !number) continue;
    months.push({
      kind: 'date',
      key: month,
      text: format.format(Date.UTC(+year, +number - 1)),
      detail: '',
      count,
    });
  }
  return [
    ...months,
    ...Array.from(years, ([key, count]): Suggestion => ({ kind: 'date', key, text: key, detail: '', count })),
  ];
}

/** All that can be suggested but collections, most photos first, with their folded texts in one string. */
const candidatesOf = oncePerLanguage((set, language) => {
  const order = mostPhotosFirst(language);
  const labels = [...labelsOf(set, language).values()].flat();
  const countries = new Set(labels.flatMap(({ level, key }) => (level === 'country' ? key : [])));
  const albums = set.parts.flatMap((part): Suggestion[] =>
    part.album
      ? [
          {
            kind: 'album',
            key: String(part.album.id),
            text: part.album.name,
            detail: '',
            count: countSeen(part),
          },
        ]
      : [],
  );
  const suggestions = [...labels, ...albums, ...datesOf(set, language)]
    .map(({ kind, key, text, detail, count }): Suggestion => ({ kind, key, text, detail, count }))
    .sort(order);
  const texts = suggestions.map(({ kind, key, text }) =>
    kind === 'place' && countries.has(key) ? countriesIn(language).of(key).folded : foldForSearch(text),
  );
  let end = 0;
  const ends = Uint32Array.from(texts, ({ length }) => (end += length + 1));
  return { suggestions, ends, joined: texts.join('\n'), order };
});

/** What has a word that starts with each of the terms. */
export function suggest(
  set: PhotoSet,
  terms: Term[],
  language: string,
  limit: number,
  tree: VisibleTree,
): Suggestion[] {
  const { suggestions, ends, joined, order } = candidatesOf(set, language);
  const fits = (text: string): boolean => terms.every((term) => isIn(text, term, false));
  const found = new Set<Suggestion>();
  for (const { text } of terms[0]?.spellings ?? []) {
    for (let at = joined.indexOf(text), count = 0; at >= 0 && count < limit;) {
      const number = lowerBound(ends.length, (each) => (ends[each] ?? 0) > at);
      const end = ends[number] ?? Infinity;
      const suggestion = suggestions[number];
      if (suggestion && fits(joined.slice(ends[number - 1] ?? 0, end - 1))) {
        found.add(suggestion);
        count++;
      }
      at = joined.indexOf(text, end);
    }
  }
  for (const collection of tree.all.filter((each) => fits(foldedNameOf(each)))) {
    const { id, name } = collection;
    found.add({
      kind: 'collection',
      key: String(id),
      text: name,
      detail: '',
      count: tree.photoCount(collection),
    });
  }
  return [...found].sort(order).slice(0, limit);
}
