import type { KnownAlbum } from '../../generated/catalog.js';
import { type AlbumMatches, matchAlbums } from './match-albums.js';
import { type Match, matchPhotos } from './match-photos.js';
import type { Group, Known, Traits } from './model.js';
import { type Fate, type Guards, type Precaution, precautionFor } from './precautions.js';
import { findSuccession, type Newcomers, type Succession } from './succession.js';

export interface Comparison {
  /** What the folders that changed hold now. */
  groups: readonly Group[];
  /** What those folders and the ones that are gone held, and the missing photos. */
  known: readonly Known[];
  /** The albums of those folders, and the missing ones. */
  albums: readonly KnownAlbum[];
  /** The ids of every other album. */
  settled: ReadonlySet<number>;
  guards: Guards;
  /** Given where a photo that went may have a recent copy. */
  newcomers?: Newcomers;
}

export interface Diff extends AlbumMatches {
  matches: Map<Traits, Match>;
  precautions: Map<Traits, Precaution>;
  /** The photos to mark missing. */
  lost: Known[];
  /** The copies to forget, whose files become the photos and albums that they were copies of. */
  superseded: { photos: Succession['photos']; albums: KnownAlbum[] };
}

/** Works out what changed. It reads and writes nothing. */
export function diff(comparison: Comparison): Diff {
  const { groups, known, albums, settled, guards, newcomers } = comparison;
  const { albumOf, doubtful } = matchAlbums(groups, known, albums, settled);
  const matches = matchPhotos(groups, known, (group) => albumOf.get(group)?.id);
  const succession = newcomers && findSuccession({ ...comparison, albumOf, matches }, newcomers);
  const superseded: Diff['superseded'] = {
    photos: succession?.photos ?? new Map<Traits, never>(),
    albums: [],
  };
  for (const group of succession?.doubtful ?? []) doubtful.add(group);
  for (const [group, album] of succession?.albums ?? []) {
    const copy = albumOf.get(group);
    if (copy) superseded.albums.push(copy);
    albumOf.set(group, album);
  }
  for (const [file, { original }] of superseded.photos)
    matches.set(file, { photo: original, by: original.name === file.name ? 'both' : 'content' });

  const fates = new Map<number, Fate>();
  for (const { id } of known) if (guards.byId.has(id)) fates.set(id, 'gone');
  for (const { photo, by } of matches.values()) if (fates.has(photo.id)) fates.set(photo.id, by);
  const fateOf = ({ id, missing }: Known): Fate => fates.get(id) ?? (missing ? 'gone' : 'untouched');

  const frames = known.filter((photo) => guards.sameShot(photo).length > 0);
  const contents = new Set(frames.map(({ fingerprint }) => fingerprint));
  const precautions = new Map<Traits, Precaution>();
  for (const group of groups) {
    const albumId = albumOf.get(group)?.id;
    for (const file of group.files) {
      const familiar = contents.has(file.fingerprint);
      const precaution = precautionFor({ file, familiar, match: matches.get(file), albumId, guards, fateOf });
      if (precaution) precautions.set(file, precaution);
      if (precaution?.kind === 'hide' && precaution.newId) matches.delete(file);
    }
  }
  const found = new Set<Known>();
  for (const { photo } of matches.values()) found.add(photo);
  for (const { copy } of superseded.photos.values()) found.add(copy);
  return {
    superseded,
    albumOf,
    doubtful,
    matches,
    precautions,
    lost: known.filter((photo) => !photo.missing && !found.has(photo)),
  };
}

/** An unmounted disk looks like this, so an admin must confirm it. */
export function isTooManyMissing(missing: number, total: number): boolean {
  return missing > 0 && (missing >= total || (missing > 20 && missing * 4 > total));
}
