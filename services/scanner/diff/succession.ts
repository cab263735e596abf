import type { KnownAlbum } from '../../generated/catalog.js';
import { indexBy } from '../../platform/index-by.js';
import { DAY_MS } from '../../platform/time.js';
import type { Match } from './match-photos.js';
import type { Group, Known, Traits } from './model.js';
import type { Guards } from './precautions.js';

/** A rename by copying and then deleting is recognised if the scans that see its halves are this close. */
export const COPY_THEN_DELETE_MS = 7 * DAY_MS;

export interface Newcomers {
  /** Photos that were added before this have a life of their own. */
  since: number;
  /** The albums that have a policy or are in a share link. */
  sharedAlbumIds: ReadonlySet<number>;
}

/** What it takes to finish renames whose copies an earlier scan recorded as new. */
export interface Succession {
  albums: Map<Group, KnownAlbum>;
  /** For a file, the photo that it becomes, and the copy that it has been until now. */
  photos: Map<Traits, { original: Known; copy: Known }>;
  /** Folders that stay private albums, although they hold most of one that is gone. */
  doubtful: Group[];
}

interface Matched {
  groups: readonly Group[];
  known: readonly Known[];
  albums: readonly KnownAlbum[];
  albumOf: ReadonlyMap<Group, KnownAlbum>;
  matches: ReadonlyMap<Traits, Match>;
  guards: Guards;
}

/**
 * Gives the ids of what has gone to its recent copies, as if no scan had come between the copying and the
 * deleting. A copy that the owner has decided anything about stays what it is.
 */
export function findSuccession(matched: Matched, { since, sharedAlbumIds }: Newcomers): Succession {
  const { groups, known, albums, albumOf, matches, guards } = matched;
  const succession: Succession = { albums: new Map(), photos: new Map(), doubtful: [] };
  const found = new Set(Array.from(matches.values(), ({ photo }) => photo));
  const kept = new Set(albumOf.values());
  const lostAlbums = new Map(
    albums.flatMap((each) => (each.missing || kept.has(each) ? [] : [[each.id, each]])),
  );
  const covers = new Set(albums.map(({ coverPhotoId }) => coverPhotoId));
  const photosIn = indexBy(known, ({ albumId }) => [albumId]);
  const twins = indexBy(known, ({ fingerprint }) => (fingerprint ? [fingerprint] : []));
  const taken = new Set<Known>();

  const isUndecided = (album: KnownAlbum): boolean => !album.edited && !sharedAlbumIds.has(album.id);
  const policyOf = ({ id }: Known): string | undefined => guards.byId.get(id)?.policy;
  const olderTwins = (photo: Known): Known[] =>
    (twins.get(photo.fingerprint) ?? []).filter(({ addedAt }) => addedAt < photo.addedAt);
  const copyOf = (file: Traits): Known | undefined => {
    const photo = matches.get(file)?.photo;
    return photo?.fingerprint === file.fingerprint && photo.addedAt >= since ? photo : undefined;
  };
  /** The photos that have gone and that a copy could stand for. Those of its own name come first. */
  const originalsOf = (copy: Known): Known[] =>
    olderTwins(copy)
      .filter((twin) => !found.has(twin) && !taken.has(twin) && !covers.has(copy.id))
      .filter((twin) => [undefined, policyOf(twin)].includes(policyOf(copy)))
      .sort((a, b) => Number(b.name === copy.name) - Number(a.name === copy.name));

  /** The album whose photo a file was until this scan, by its content. */
  const cameFrom = (file: Traits): number | undefined => {
    const photo = matches.get(file)?.photo;
    return photo?.fingerprint === file.fingerprint ? photo.albumId : undefined;
  };

  /** The albums that have gone, that a new one began as a copy of, and of which it now holds at least half. */
  function forerunnersOf(group: Group, album: KnownAlbum): KnownAlbum[] {
    const photos = photosIn.get(album.id) ?? [];
    if (photos.some(({ addedAt }) => addedAt < since)) return [];
    const copies = indexBy(photos, (photo) => [...new Set(olderTwins(photo).map(({ albumId }) => albumId))]);
    const moved = indexBy(group.files, (file) => [cameFrom(file)]);
    return [...copies].flatMap(([id, { length }]) => {
      const lost = lostAlbums.get(id);
      return lost && (length + (moved.get(id)?.length ?? 0)) * 2 >= lost.photoCount ? lost : [];
    });
  }

  /** Only where the album holds nothing else: the forerunner's policy would show a photo that was private. */
  function takeOver(group: Group, album: KnownAlbum, forerunner: KnownAlbum): boolean {
    const pairs: Succession['photos'] = new Map();
    const used = new Set<Known>();
    const familiar = group.files.filter((file) => matches.has(file));
    for (const file of familiar) {
      if (cameFrom(file) === forerunner.id) continue;
      const copy = copyOf(file);
      const original =
        copy?.albumId === album.id &&
        originalsOf(copy).find((each) => each.albumId === forerunner.id && !used.has(each));
      if (!original) return false;
      pairs.set(file, { original, copy });
      used.add(original);
    }
    if (pairs.size !== photosIn.get(album.id)?.length || familiar.length * 2 <= group.files.length)
      return false;
    succession.albums.set(group, forerunner);
    for (const [file, pair] of pairs) succession.photos.set(file, pair);
    for (const original of used) taken.add(original);
    return true;
  }

  const claims = groups.flatMap((group) => {
    const album = albumOf.get(group);
    if (!album || !isUndecided(album)) return [];
    return forerunnersOf(group, album).map((forerunner) => ({ group, album, forerunner }));
  });
  const rivals = indexBy<unknown, unknown>(
    claims.flatMap(({ group, forerunner }) => [group, forerunner]),
    (each) => [each],
  );
  for (const { group, album, forerunner } of claims) {
    const alone = rivals.get(group)?.length === 1 && rivals.get(forerunner)?.length === 1;
    if (!alone || !takeOver(group, album, forerunner)) succession.doubtful.push(group);
  }

  const offers: { file: Traits; copy: Known; originals: Known[] }[] = [];
  for (const group of groups) {
    const album = albumOf.get(group);
    if (!album || succession.albums.has(group)) continue;
    const copies = group.files.flatMap((file) => {
      const copy = copyOf(file);
      return copy ? { file, copy } : [];
    });
    // An old folder that is half deleted keeps its photos, so that its whole album can follow later.
    const stillThere = copies.flatMap(({ copy }) => olderTwins(copy).filter((twin) => found.has(twin)));
    const awaited = new Set(isUndecided(album) ? stillThere.map(({ albumId }) => albumId) : []);
    awaited.delete(album.id);
    for (const { file, copy } of copies) {
      const originals = originalsOf(copy).filter(({ missing, albumId }) => !missing && !awaited.has(albumId));
      if (originals.length > 0) offers.push({ file, copy, originals });
    }
  }
  // A rename within an album is likelier than a move out of it.
  const leaves = ({ copy, originals }: (typeof offers)[number]): number =>
    Number(originals.every(({ albumId }) => albumId !== copy.albumId));
  for (const { file, copy, originals } of offers.sort((a, b) => leaves(a) - leaves(b))) {
    const free = originals.filter((each) => !taken.has(each));
    const original = free.find(({ albumId }) => albumId === copy.albumId) ?? free[0];
    if (!original) continue;
    succession.photos.set(file, { original, copy });
    taken.add(original);
  }
  return succession;
}
