// Turns the albums that a scan leaves into a plan for the tree of collections. Nothing here reads or writes.
import type { GetTreeResponse } from '../../generated/access.js';
import type { Collection } from '../../generated/catalog.js';
import { indexBy } from '../../platform/index-by.js';
import { displayKey, folderOf, nameOf } from '../../platform/storage/keys.js';
import {
  type CollectionMatch,
  foldersAround,
  matchCollections,
  type TreeAlbum,
} from '../match/collections.js';
import { readFolderPath } from '../naming/folder-dates.js';

export interface ScannedTreeAlbum extends Omit<TreeAlbum, 'collectionIds'> {
  /** For a new album: those that its photos came from. */
  sourceAlbumIds: readonly number[];
}

export interface CollectionStep {
  action: 'add' | 'keep' | 'move' | 'restore';
  path: string;
  name: string;
  /** The collection that it is, and the evidence. Unset for a new one. */
  match: CollectionMatch | undefined;
  parent: CollectionStep | undefined;
  /** Where it is new in its folder: the albums that have or had that folder, or were in its last collection. */
  sourceAlbumIds: number[];
}

interface AlbumPlace {
  album: ScannedTreeAlbum;
  parent: CollectionStep | undefined;
  /** The albums that its photos came from, and those that have or had its folder, as for a collection. */
  sourceAlbumIds: number[];
  /** The topmost collection above it that moved or was replaced, and did not hold it before. */
  doubtful: Collection | undefined;
}

export interface TreePlan {
  /** Each after its parent. */
  collections: CollectionStep[];
  albums: AlbumPlace[];
  /** Those with no folder that have missing albums or a decision of the owner's. Any other is forgotten. */
  missing: Collection[];
  forgotten: Collection[];
}

export interface TreeInput {
  albums: readonly ScannedTreeAlbum[];
  collections: readonly Collection[];
  /** As access has it from the last scan. */
  before: GetTreeResponse;
  isAway: (folder: string) => boolean;
}

function actionOf(path: string, match: CollectionMatch | undefined): CollectionStep['action'] {
  if (!match) return 'add';
  if (match.collection.missing) return 'restore';
  return match.collection.path === path ? 'keep' : 'move';
}

/** Gives, for a collection's id, that id and those of the collections above it. */
function chainFinder({ collections }: GetTreeResponse): (id: number) => readonly number[] {
  const parents = new Map(collections.map(({ id, parentId }) => [id, parentId]));
  const chains = new Map<number, number[]>([[0, []]]);
  return function chainOf(id: number): number[] {
    const known = chains.get(id);
    if (known) return known;
    const chain = [id];
    // Stored before it is filled, so that a damaged tree with a loop in it still ends.
    chains.set(id, chain);
    chain.push(...chainOf(parents.get(id) ?? 0));
    return chain;
  };
}

export function planTree({ albums, collections, before, isAway }: TreeInput): TreePlan {
  const chainOf = chainFinder(before);
  const parentIds = new Map(before.albums.map(({ id, parentId }) => [id, parentId]));
  const collectionIdsOf = ({ id }: ScannedTreeAlbum): readonly number[] => chainOf(parentIds.get(id) ?? 0);
  const formerOfAlbum = new Map(before.albums.map(({ id, formerId }) => [id, formerId]));
  const formerOfCollection = new Map(before.collections.map(({ id, formerId }) => [id, formerId]));
  const hasLeft = (album: TreeAlbum, { id }: Collection): boolean =>
    [formerOfAlbum.get(album.id), ...album.collectionIds.map((each) => formerOfCollection.get(each))].some(
      (formerId = 0) => chainOf(formerId).includes(id),
    );
  const chosenIds = new Set(before.chosenCollectionIds);
  const isChosen = ({ id, edited }: Collection): boolean => edited || chosenIds.has(id);
  const matches = matchCollections(
    albums.map((album) => ({ collectionIds: collectionIdsOf(album), ...album })),
    collections,
    { isChosen, isAway, hasLeft },
  );

  // A decision on a folder may have been meant for the place, whatever became of the photos that were there.
  const displaced = new Map(
    collections.flatMap((each) =>
      matches.get(each.path)?.collection === each ? [] : [[each.id, each.path]],
    ),
  );
  const albumsAt = indexBy(albums, (album) => [
    ...new Set([
      album.path,
      album.pathBefore ?? album.path,
      ...collectionIdsOf(album).flatMap((id) => displaced.get(id) ?? []),
    ]),
  ]);
  const albumIdsAt = (path: string): number[] => (albumsAt.get(path) ?? []).map(({ id }) => id);
  const steps = new Map<string, CollectionStep>();
  for (const [path, match] of [...matches].sort(([a], [b]) => a.length - b.length)) {
    steps.set(path, {
      action: actionOf(path, match),
      path,
      name: readFolderPath(displayKey(nameOf(path)), []).name,
      match,
      parent: steps.get(folderOf(path)),
      sourceAlbumIds: match?.collection.path === path ? [] : albumIdsAt(path),
    });
  }

  function placeOf(album: ScannedTreeAlbum): AlbumPlace {
    const above = album.missing ? [] : foldersAround(album.path).flatMap((path) => steps.get(path) ?? []);
    const doubtful = above.findLast(
      ({ match }) =>
        match && match.evidence !== 'stayed' && !collectionIdsOf(album).includes(match.collection.id),
    );
    const others = album.missing ? [] : albumIdsAt(album.path).filter((id) => id !== album.id);
    const sourceAlbumIds = [...album.sourceAlbumIds, ...others];
    return { album, sourceAlbumIds, parent: above[0], doubtful: doubtful?.match?.collection };
  }

  const kept = new Set(Array.from(matches.values(), (match) => match?.collection));
  const awaited = new Set(albums.flatMap((album) => (album.missing ? collectionIdsOf(album) : [])));
  const lost = collections.filter((collection) => !kept.has(collection));
  const isWorthKeeping = (collection: Collection): boolean =>
    awaited.has(collection.id) || isChosen(collection);
  return {
    collections: [...steps.values()],
    albums: albums.map(placeOf),
    missing: lost.filter(isWorthKeeping),
    forgotten: lost.filter((collection) => !isWorthKeeping(collection)),
  };
}
