// Where a scope meets the albums' indexes. Every query reads `Part.grants` and no scope, so this file alone
// decides which photos and which places count for a viewer.
import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Album } from '../../../generated/catalog.js';
import { foldForSearch } from '../../../platform/text.js';
import type { Library } from '../library.js';
import type { ScopeSets } from '../../../media/scope-sets.js';
import type { VisibleAlbum } from '../view.js';
import type { AlbumRows } from './album-rows.js';

/** What a viewer has of a photo. Each includes the one before. */
export const HIDDEN = 0;
export const SEEN = 1;
export const LOCATED = 2;

/** Stands for any photo that follows its album: no photo has this id, so it has no policy of its own. */
const ANY_PHOTO = 0;
const FEW_EXCEPTIONS = 16;

/** What a viewer has of an album that shows them anything. */
export interface Holding {
  album: Album;
  opens: boolean;
  /** HIDDEN, SEEN or LOCATED, for the photos that follow the album. */
  grant: number;
  /** By id, the photos of which the viewer has more or less. */
  exceptions: Map<number, number> | undefined;
}

/** One album's index, with a row for each photo, and what the viewer has of each row. */
export interface Part {
  /** Unset where the viewer sees photos but not their album. No answer may then depend on which part has them. */
  album: VisibleAlbum | undefined;
  foldedName: string;
  rows: AlbumRows;
  /** HIDDEN, SEEN or LOCATED, for each row. */
  grants: Uint8Array;
}

function grantOf(scope: ScopeSets, albumId: number, photoId: number): number {
  if (!scope.sees(albumId, photoId)) return HIDDEN;
  return scope.locates(albumId, photoId) ? LOCATED : SEEN;
}

/** Newest album first. */
export function holdingsOf(library: Library, scope: ScopeSets): Holding[] {
  const exceptions = new Map<number, Map<number, number>>();
  for (const id of scope.ownPolicyPhotoIds()) {
    const albumId = library.find(id)?.album.id;
    if (albumId === undefined) continue;
    const grant = grantOf(scope, albumId, id);
    if (grant === grantOf(scope, albumId, ANY_PHOTO)) continue;
    exceptions.set(albumId, (exceptions.get(albumId) ?? new Map<number, number>()).set(id, grant));
  }
  return library.albums
    .filter(({ id }) => scope.reaches(id) || exceptions.has(id))
    .map((album) => ({
      album,
      opens: scope.opens(album.id),
      grant: grantOf(scope, album.id, ANY_PHOTO),
      exceptions: exceptions.get(album.id),
    }));
}

export function digestOf(holdings: readonly Holding[]): string {
  const numbers: number[] = [];
  for (const { album, opens, grant, exceptions } of holdings) {
    numbers.push(album.id, album.revision, Number(opens), grant, exceptions?.size ?? 0);
    exceptions?.forEach((own, id) => numbers.push(id, own));
  }
  return createHash('sha256').update(new Float64Array(numbers)).digest('base64');
}

function partOf({ album, opens, grant, exceptions }: Holding, rows: AlbumRows): Part {
  const grants = new Uint8Array(rows.ids.length).fill(grant);
  if (exceptions && exceptions.size > FEW_EXCEPTIONS) {
    rows.ids.forEach((id, row) => (grants[row] = exceptions.get(id) ?? grant));
  } else {
    // A photo that has no row is written at -1, which a typed array ignores.
    exceptions?.forEach((own, id) => (grants[rows.ids.indexOf(id)] = own));
  }
  for (const row of rows.unlisted) grants[row] = HIDDEN;
  return {
    album: opens ? album : undefined,
    foldedName: opens ? foldForSearch(album.name) : '',
    rows,
    grants,
  };
}

/** The photos that a viewer sees. It never changes, so what is worked out from it can be kept with it. */
export class PhotoSet {
  /** Newest album first. */
  readonly parts: readonly Part[];
  readonly size: number;
  #subsets: LRUCache<string, PhotoSet> | undefined;

  constructor(parts: readonly Part[]) {
    this.parts = parts;
    this.size = parts.reduce((sum, { grants }) => sum + grants.length, 0);
  }

  static of(holdings: readonly Holding[], rowsOf: (album: Album) => AlbumRows | undefined): PhotoSet {
    return new PhotoSet(
      holdings.flatMap((holding) => {
        const rows = rowsOf(holding.album);
        return rows ? partOf(holding, rows) : [];
      }),
    );
  }

  /** The photos of those of these albums that open. */
  inAlbums(ids: readonly number[]): PhotoSet {
    const subsets = (this.#subsets ??= new LRUCache({
      max: 50,
      maxSize: this.size + 1,
      sizeCalculation: ({ size }) => size + 1,
    }));
    const key = ids.join();
    let subset = subsets.get(key);
    if (!subset) {
      const wanted = new Set(ids);
      subsets.set(
        key,
        (subset = new PhotoSet(this.parts.filter(({ album }) => album && wanted.has(album.id)))),
      );
    }
    return subset;
  }
}

/** Makes `work` run once for a set. */
export function oncePerSet<T>(work: (set: PhotoSet) => T): (set: PhotoSet) => T {
  const done = new WeakMap<PhotoSet, T>();
  return (set) => {
    const result = done.get(set) ?? work(set);
    done.set(set, result);
    return result;
  };
}

/** Less the photos whose album does not open, which no search, suggestion or list has. */
export const inOpenAlbums = oncePerSet((set) =>
  set.parts.every(({ album }) => album) ? set : new PhotoSet(set.parts.filter(({ album }) => album)),
);

/** How many rows from `start` up to `end` the viewer sees. */
export function countSeen({ grants }: Part, start = 0, end = grants.length): number {
  let count = 0;
  for (let row = start; row < end; row++) if (grants[row] !== HIDDEN) count++;
  return count;
}
