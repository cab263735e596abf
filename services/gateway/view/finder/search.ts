import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { timeOf } from '../../../media/album-index.js';
import { foldForSearch } from '../../../platform/text.js';
import type { VisibleAlbum } from '../view.js';
import { pathTo, type VisibleCollection, type VisibleTree } from '../visible-tree.js';
import { TIMES_A_DAY } from './album-rows.js';
import { anyOf, type Condition, conditionOfLabel, conditionOfTerm, matchingRows } from './matching.js';
import type { Part, PhotoSet } from './photo-set.js';
import { isIn, type Term } from './terms.js';
import { type Key, keyAt, newestFirst } from './timeline.js';
import { fitsDay } from './typed-dates.js';
import type { Found, SearchQuery } from './types.js';

/** Counting stops this many photos past the start of the page. */
const COUNTED = 10_000;
/** A long search gives way to other requests this often. */
const SLICE_MS = 10;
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

/** Photos come by album, newest first. Last come those whose album does not open, by date. */
export async function search(
  set: PhotoSet,
  terms: Term[],
  query: SearchQuery,
  viewer: Searcher,
): Promise<Found> {
  const { language, offset = 0, limit, countAll } = query;
  const words = terms.map((term) => wordOf(term, language, viewer.tree));
  const label = query.label && conditionOfLabel(query.label);
  const most = countAll ? Infinity : offset + Math.max(COUNTED, limit);
  const photoIds: number[] = [];
  const albums: VisibleAlbum[] = [];
  const loose: Key[] = [];
  let total = 0;
  const take = (count: number, ids: () => number[]): void => {
    if (photoIds.length < limit && total + count > offset) {
      const start = Math.max(0, offset - total);
      photoIds.push(...ids().slice(start, start + limit - photoIds.length));
    }
    total += count;
  };

  let sliceEnd = performance.now() + SLICE_MS;
  let checked = 0;
  for (const part of set.parts) {
    const { album, rows } = part;
    if (album && !label && isFound(part, words)) albums.push(album);
    if (total > most) continue;
    const found = rowsOf(part, words, label);
    if (!album) for (const row of found) loose.push(keyAt(rows, row));
    else if (found.length > 0) {
      take(found.length, () => {
        const ids = new Set(found.map((row) => rows.ids[row]));
        return viewer.photoIds(album).filter((id) => ids.has(id));
      });
    }
    if (++checked % PARTS_BETWEEN_CHECKS === 0 && performance.now() > sliceEnd) {
      await yieldToEventLoop();
      sliceEnd = performance.now() + SLICE_MS;
    }
  }
  take(loose.length, () => loose.sort(newestFirst).map(({ id }) => id));

  const isNamed = (collection: VisibleCollection): boolean =>
    words.some(({ collections }) => collections.has(collection)) &&
    words.every(({ collections }) => pathTo(collection).some((above) => collections.has(above)));
  const collections = label ? [] : viewer.tree.all.filter(isNamed);
  return { collections, albums, photoIds, total: Math.min(total, most), totalIsExact: total <= most };
}
