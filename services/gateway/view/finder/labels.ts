// The lists of people, keywords, places and cameras, with how many visible photos each has.
import { LRUCache } from 'lru-cache';
import type { IndexLabel, Position } from '../../../generated/catalog.js';
import { LINE_KINDS } from '../../../media/album-index.js';
import { HIDDEN, LOCATED, oncePerSet, type Part, type PhotoSet, SEEN } from './photo-set.js';
import { countriesIn, joinNames, placeKeyOf } from './place-names.js';
import { type Label, LABEL_KINDS, type LabelKind, type Suggestion } from './types.js';

const KINDS = new Map<number | undefined, LabelKind>(LABEL_KINDS.map((kind) => [LINE_KINDS[kind], kind]));

interface Tally extends IndexLabel {
  count: number;
  /** The photo that was added last. */
  coverId: number;
  position: Position | undefined;
}

function tallyOf({ rows, grants }: Part, line: number, label: IndexLabel): Tally | undefined {
  const isPlace = rows.isPlace(line);
  let count = 0;
  let cover = -1;
  let coverId = 0;
  for (let at = rows.rowStarts[line] ?? 0, end = rows.rowStarts[line + 1] ?? 0; at < end; at++) {
    const row = rows.lineRows[at] ?? 0;
    if ((grants[row] ?? HIDDEN) < (isPlace ? LOCATED : SEEN)) continue;
    count++;
    const id = rows.ids[row] ?? 0;
    if (id > coverId) {
      cover = row;
      coverId = id;
    }
  }
  if (count === 0) return undefined;
  const position = isPlace
    ? { latitude: rows.latitudes[cover] ?? 0, longitude: rows.longitudes[cover] ?? 0 }
    : undefined;
  return { name: label.name, region: label.region, countryCode: label.countryCode, count, coverId, position };
}

/** Of the spellings of one label, the cover's is shown. */
function add(tallies: Map<string, Tally>, key: string, tally: Tally): void {
  const known = tallies.get(key);
  if (known && known.coverId > tally.coverId) known.count += tally.count;
  else tallies.set(key, known ? { ...tally, count: known.count + tally.count } : tally);
}

const talliesOf = oncePerSet(({ parts }) => {
  const byKind = new Map(LABEL_KINDS.map((kind) => [kind, new Map<string, Tally>()]));
  for (const part of parts) {
    part.rows.labels.forEach((label, line) => {
      const tallies = byKind.get(KINDS.get(part.rows.lineKinds[line]) ?? 'keyword');
      const tally = tallyOf(part, line, label);
      if (tallies && tally) add(tallies, label.key, tally);
    });
  }
  return byKind;
});

/** Every town, with the regions and countries that they lie in. */
function placesOf(tallies: Iterable<Tally>, language: string): Label[] {
  const places = new Map<string, Tally>();
  for (const tally of tallies) {
    const { name, region, countryCode } = tally;
    if (name) add(places, placeKeyOf(countryCode, region, name), { ...tally });
    if (region) add(places, placeKeyOf(countryCode, region, ''), { ...tally, name: '' });
    add(places, countryCode, { ...tally, name: '', region: '' });
  }
  return Array.from(places, ([key, { name, region, countryCode, count, coverId, position }]): Label => {
    const country = countriesIn(language).of(countryCode).name;
    const common = { kind: 'place', key, count, coverId, ...(position && { position }) } as const;
    if (name) {
      const parentKey = placeKeyOf(countryCode, region, '');
      return { ...common, text: name, detail: joinNames(region, country), level: 'town', parentKey };
    }
    if (region) return { ...common, text: region, detail: country, level: 'region', parentKey: countryCode };
    return { ...common, text: country, detail: '', level: 'country' };
  });
}

/** Equal counts go by name, and never by which album came first. */
export function mostPhotosFirst(language: string): (a: Suggestion, b: Suggestion) => number {
  const collator = new Intl.Collator([language, 'en'], { numeric: true });
  return (a, b) =>
    b.count - a.count ||
    collator.compare(a.text, b.text) ||
    (`${a.kind} ${a.key}` < `${b.kind} ${b.key}` ? -1 : 1);
}

/** Makes `work` run once for a set and a language, as long as few languages are in use. */
export function oncePerLanguage<T extends object>(
  work: (set: PhotoSet, language: string) => T,
): (set: PhotoSet, language: string) => T {
  const cacheOf = oncePerSet(
    (set) => new LRUCache<string, T>({ max: 4, memoMethod: (language) => work(set, language) }),
  );
  return (set, language) => cacheOf(set).memo(language);
}

export const labelsOf = oncePerLanguage((set, language) => {
  const order = mostPhotosFirst(language);
  const lists = new Map<LabelKind, Label[]>();
  for (const [kind, tallies] of talliesOf(set)) {
    const labels =
      kind === 'place'
        ? placesOf(tallies.values(), language)
        : Array.from(tallies, ([key, { name, count, coverId }]) => ({
            kind,
            key,
            text: name,
            detail: '',
            count,
            coverId,
          }));
    lists.set(kind, labels.sort(order));
  }
  return lists;
});
