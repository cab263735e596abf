// Says which collection each folder is. A collection is recognised by its albums, as an album is by its photos.
import type { Collection } from '../../generated/catalog.js';
import { indexBy } from '../../platform/index-by.js';
import { nameOf } from '../../platform/storage/keys.js';
import type { AlbumMatch } from './albums.js';

/** Folders below this depth are no collections. Their albums belong to the deepest one that is. */
const MAX_DEPTH = 32;

/** An album as the scan leaves it. */
export interface TreeAlbum extends Pick<AlbumMatch, 'holds'> {
  id: number;
  path: string;
  missing: boolean;
  /** Its path before this scan. Unset for one that is new or was missing. */
  pathBefore: string | undefined;
  /** The collections that it was in, the nearest first. */
  collectionIds: readonly number[];
}

export interface CollectionMatch {
  collection: Collection;
  /** With `moved` and `replaced`, the folder may be another than the one that the owner shared. */
  evidence: 'stayed' | 'moved' | 'replaced';
}

export interface CollectionContext {
  /** Whether an admin has edited it or decided anything about it. */
  isChosen: (collection: Collection) => boolean;
  /** Whether a folder is there with nothing in it. */
  isAway: (folder: string) => boolean;
  /** Whether an earlier scan saw the album leave this collection. */
  hasLeft: (album: TreeAlbum, collection: Collection) => boolean;
}

/** The folders that could be collections of an album at this path, the nearest first. Its own is among them. */
export function foldersAround(path: string): string[] {
  const folders: string[] = [];
  for (let end = 0; end < path.length && folders.length < MAX_DEPTH;) {
    end = path.indexOf('/', end + 1);
    if (end < 0) end = path.length;
    folders.push(path.slice(0, end));
  }
  return folders.reverse();
}

const isIn = (path: string, folder: string): boolean =>
  path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/');

/** A folder that holds at least half of a collection's albums. */
interface Claim {
  collection: Collection;
  folder: string;
  likeness: number;
}

function claimsOf(
  collection: Collection,
  albums: readonly TreeAlbum[],
  foldersOf: (album: TreeAlbum) => string[],
  albumCounts: ReadonlyMap<string, number>,
): Claim[] {
  const size = albums.filter(
    (album) => collection.missing || !album.missing || album.pathBefore !== undefined,
  ).length;
  const votes = new Map<string, { count: number; atSameDepth: number }>();
  for (const album of albums.filter(({ missing }) => !missing)) {
    const depth = album.collectionIds.indexOf(collection.id);
    for (const [index, folder] of foldersOf(album).entries()) {
      const vote = votes.get(folder) ?? { count: 0, atSameDepth: 0 };
      votes.set(folder, vote);
      vote.count += 1;
      if (index === depth) vote.atSameDepth += 1;
    }
  }
  return [...votes].flatMap(([folder, { count, atSameDepth }]) => {
    if (count * 2 < size) return [];
    // A chain of folders with one subfolder each has the same albums throughout. Name and depth tell them apart.
    const tieBreak = 2 * Number(nameOf(folder) === nameOf(collection.path)) + atSameDepth / count;
    const likeness = count / (size + (albumCounts.get(folder) ?? count) - count) + tieBreak * 1e-12;
    return { collection, folder, likeness };
  });
}

/** The folder in which most of a collection's albums now have the paths that they had in its own. */
function renamedFolder(collection: Collection, albums: readonly TreeAlbum[]): string | undefined {
  const present = albums.filter(({ pathBefore }) => pathBefore !== undefined);
  const byFolder = indexBy(present, ({ path, pathBefore = '', missing }) => {
    const rest = pathBefore.slice(collection.path.length);
    return !missing && path.endsWith(rest) ? [path.slice(0, path.length - rest.length)] : [];
  });
  return [...byFolder].find(([, { length }]) => length * 2 > present.length)?.[0];
}

/**
 * Whether a collection's folder is surely the one that it was. One that was deleted and made anew has copies at
 * best, and those count only if they never went missing, and outnumber the albums that this scan finds gone.
 */
function hasStayed({ path: folder }: Collection, albums: readonly TreeAlbum[]): boolean {
  const inside = albums.filter(({ path, missing }) => !missing && isIn(path, folder));
  if (inside.some(({ holds }) => holds === 'files')) return true;
  const wasPresent = ({ pathBefore }: TreeAlbum): boolean => pathBefore !== undefined;
  const copied = inside.filter(({ holds }) => holds === 'copies').filter(wasPresent);
  const gone = albums.filter(({ missing, holds }) => missing || holds === 'others').filter(wasPresent);
  return copied.length > gone.length;
}

/** Gives every folder that is a collection. One with no match is a new collection. */
export function matchCollections(
  albums: readonly TreeAlbum[],
  collections: readonly Collection[],
  { isChosen, isAway, hasLeft }: CollectionContext,
): Map<string, CollectionMatch | undefined> {
  const matches = new Map<string, CollectionMatch | undefined>();
  const albumCounts = new Map<string, number>();
  for (const { path } of albums.filter(({ missing }) => !missing)) {
    for (const folder of foldersAround(path)) {
      albumCounts.set(folder, (albumCounts.get(folder) ?? 0) + 1);
      if (folder !== path) matches.set(folder, undefined);
    }
  }
  const albumsOf = indexBy(albums, ({ collectionIds }) => collectionIds);
  const taken = new Set<Collection>();
  function match(folder: string, collection: Collection, evidence: CollectionMatch['evidence']): void {
    if (matches.get(folder) || taken.has(collection)) return;
    matches.set(folder, { collection, evidence });
    taken.add(collection);
  }
  // One that the owner has decided on stays a collection when only photos are left in its folder.
  const hasFolder = (collection: Collection): boolean =>
    matches.has(collection.path) || (albumCounts.has(collection.path) && isChosen(collection));

  const presentFirst = collections.toSorted((a, b) => Number(a.missing) - Number(b.missing));

  // A rename that spans several scans ends: the new folder has held nothing but albums from the old one.
  const byPath = new Map(collections.flatMap((each) => (each.missing ? [] : [[each.path, each]])));
  for (const collection of byPath.values()) {
    if (!isChosen(collection) || albumCounts.has(collection.path) || isAway(collection.path)) continue;
    const interim = byPath.get(renamedFolder(collection, albumsOf.get(collection.id) ?? []) ?? '');
    const early = interim && !isChosen(interim) ? albumsOf.get(interim.id) : undefined;
    const stayed = ({ path }: TreeAlbum): boolean => isIn(path, interim?.path ?? '');
    if (interim && early?.every((album) => stayed(album) && hasLeft(album, collection)))
      match(interim.path, collection, 'moved');
  }

  // A folder that holds any of its albums keeps its collection, or gets it back.
  for (const collection of presentFirst) {
    const own = albumsOf.get(collection.id) ?? [];
    const holdsOne = own.some(({ path, missing }) => !missing && isIn(path, collection.path));
    // Its albums were copies that have given way to their sources. The owner's choice on it still stands.
    const wasChosenCopy = own.length === 0 && !collection.missing && isChosen(collection);
    if (hasFolder(collection) && (holdsOne || wasChosenCopy))
      match(collection.path, collection, wasChosenCopy || hasStayed(collection, own) ? 'stayed' : 'replaced');
  }

  // A collection follows its albums, unless another fits as well. If its folder is left empty, they moved out of it.
  const claims = collections
    .filter((collection) => !taken.has(collection) && !isAway(collection.path))
    .flatMap((collection) => {
      const foldersOf = ({ path, pathBefore }: TreeAlbum): string[] =>
        foldersAround(path).filter(
          (folder) => matches.has(folder) || (pathBefore === collection.path && isChosen(collection)),
        );
      return claimsOf(collection, albumsOf.get(collection.id) ?? [], foldersOf, albumCounts);
    })
    .sort((a, b) => b.likeness - a.likeness);
  const rivals = indexBy<Claim, unknown>(claims, ({ collection, folder }) => [collection, folder]);
  const isOpen = ({ collection, folder }: Claim): boolean => !taken.has(collection) && !matches.get(folder);
  for (const claim of claims) {
    if (!isOpen(claim)) continue;
    const isTied = [claim.collection, claim.folder].some((on) =>
      rivals.get(on)?.some((rival) => rival !== claim && isOpen(rival) && rival.likeness >= claim.likeness),
    );
    if (!isTied) match(claim.folder, claim.collection, 'moved');
  }

  // A folder that never left keeps its collection, even if all its albums were replaced.
  // One that the owner has decided on also returns to its folder when that is filled again.
  for (const collection of presentFirst) {
    if ((!collection.missing || isChosen(collection)) && hasFolder(collection))
      match(collection.path, collection, 'replaced');
  }
  return matches;
}
