import { timeOf } from '../../../media/album-index.js';
import { lowerBound } from '../../../platform/bisect.js';
import { foldForSearch } from '../../../platform/text.js';
import { TimeSlices } from '../../../platform/time-slices.js';
import type { VisibleAlbum } from '../view.js';
import { pathTo, type VisibleCollection, type VisibleTree } from '../visible-tree.js';
import { TIMES_A_DAY } from './album-rows.js';
import { anyOf, type Condition, conditionOfLabel, conditionOfTerm, matchingRows } from './matching.js';
import { oncePerSet, type Part, type PhotoSet } from './photo-set.js';
import { isIn, type Term } from './terms.js';
import { fitsDay } from './typed-dates.js';
import type { Found, SearchQuery } from './types.js';

/** Counting stops this many photos past the start of the page, or this many albums past its end. */
const COUNTED_PHOTOS = 10_000;
const COUNTED_ALBUMS = 500;
const PARTS_BETWEEN_CHECKS = 64;

/** What a search asks of its viewer. */
export interface Searcher {
  tree: VisibleTree;
  /** In album order. */
  photoIds(album: VisibleAlbum): number[];
}

/** A word, with what it names among the viewer's collections. */
interface Word {
  term: Term;
  condition: Condition;
  collections: Set<VisibleCollection>;
  /** Those at any depth below the collections. */
  albumIds: Set<number>;
}

const foldedNames = new WeakMap<VisibleCollection, string>();

export function foldedNameOf(collection: VisibleCollection): string {
  const name = foldedNames.get(collection) ?? foldForSearch(collection.name);
  foldedNames.set(collection, name);
  return name;
}

function wordOf(term: Term, language: string, tree: VisibleTree): Word {
  const collections = new Set(tree.all.filter((each) => isIn(foldedNameOf(each), term, true)));
  const albumIds = new Set<number>();
  for (const collection of collections) for (const { id } of tree.albumsBelow(collection)) albumIds.add(id);
  return { term, condition: conditionOfTerm(term, language), collections, albumIds };
}

/** The names of a set's albums as one text, and where each ends. */
const albumNamesOf = oncePerSet(({ parts }) => {
  let end = 0;
  const ends = Uint32Array.from(parts, ({ foldedName }) => (end += foldedName.length + 1));
  return { ends, joined: parts.map(({ foldedName }) => foldedName).join('\n') };
});

/** Marks the parts that a word may name, so that the others cost no look at their names. */
function mayBeNamed(set: PhotoSet, words: readonly Word[]): Uint8Array {
  const { ends, joined } = albumNamesOf(set);
  const marks = new Uint8Array(ends.length);
  if (words.some(({ albumIds }) => albumIds.size > 0)) return marks.fill(1);
  for (const { text } of words.flatMap(({ term }) => term.spellings)) {
    for (let at = joined.indexOf(text); at >= 0;) {
      const number = lowerBound(ends.length, (each) => (ends[each] ?? 0) > at);
      marks[number] = 1;
      at = joined.indexOf(text, ends[number]);
    }
  }
  return marks;
}

/** A number or a month must start a word of the name, or the 12 of "12 June" would be in "Rome 2012". */
function names({ album, foldedName }: Part, { term, albumIds }: Word): boolean {
  return album !== undefined && (isIn(foldedName, term, !term.date) || albumIds.has(album.id));
}

/** Its own name has a word, and its name, its date and its collections have them all between them. */
function isFound({ album, foldedName }: Part, words: readonly Word[]): boolean {
  if (!album || !words.some(({ term }) => isIn(foldedName, term, true))) return false;
  return words.every(
    ({ term, albumIds }) =>
      isIn(foldedName, term, true) ||
      albumIds.has(album.id) ||
      (term.date &&
        fitsDay(term.date.pattern, Math.floor(timeOf(album.date, album.datePrecision) / TIMES_A_DAY))),
  );
}

/**
 * A word may be in the name of the photo's album or of a collection above it. But the photo itself must have
 * something that was asked for: where the names say it all, the album is the answer.
 */
function rowsOf(part: Part, words: readonly Word[], label: Condition | undefined): number[] {
  const conditions = label ? [label] : [];
  for (const word of words) if (!names(part, word)) conditions.push(word.condition);
  if (conditions.length === 0) conditions.push(anyOf(words.map(({ condition }) => condition)));
  return matchingRows(part, conditions);
}

/** Photos come by album, newest first, and then in album order. */
export async function search(
  set: PhotoSet,
  terms: Term[],
  query: SearchQuery,
  viewer: Searcher,
): Promise<Found> {
  const { language, offset = 0, limit, countAll } = query;
  const words = terms.map((term) => wordOf(term, language, viewer.tree));
  const label = query.label && conditionOfLabel(query.label);
  const most = countAll ? Infinity : offset + Math.max(COUNTED_PHOTOS, limit);
  const photoIds: number[] = [];
  const albums: VisibleAlbum[] = [];
  let total = 0;

  const marks = mayBeNamed(set, words);
  const allConditions = [label ?? [], words.map(({ condition }) => condition)].flat();
  let albumsLeft = countAll ? Infinity : COUNTED_ALBUMS;
  const slices = new TimeSlices();
  for (let number = 0; number < set.parts.length; number++) {
    const part = set.parts[number];
    if (!part?.album) continue;
    if (marks[number] && !label && isFound(part, words)) albums.push(part.album);
    if (total > most || albumsLeft < 0) continue;
    const found = marks[number] ? rowsOf(part, words, label) : matchingRows(part, allConditions);
    if (found.length > 0 && total >= offset + limit && --albumsLeft < 0) continue;
    if (found.length > 0 && photoIds.length < limit && total + found.length > offset) {
      const ids = new Set(found.map((row) => part.rows.ids[row]));
      const start = Math.max(0, offset - total);
      const inOrder = viewer.photoIds(part.album).filter((id) => ids.has(id));
      photoIds.push(...inOrder.slice(start, start + limit - photoIds.length));
    }
    total += found.length;
    if (number % PARTS_BETWEEN_CHECKS === 0 && slices.isOver()) await slices.next();
  }

  const isNamed = (collection: VisibleCollection): boolean =>
    words.some(({ collections }) => collections.has(collection)) &&
    words.every(({ collections }) => pathTo(collection).some((above) => collections.has(above)));
  const collections = label ? [] : viewer.tree.all.filter(isNamed);
  return {
    collections,
    albums,
    photoIds,
    total: Math.min(total, most),
    totalIsExact: total <= most && albumsLeft >= 0,
  };
}
