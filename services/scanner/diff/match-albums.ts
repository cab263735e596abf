import type { KnownAlbum } from '../../generated/catalog.js';
import { indexBy } from '../../platform/index-by.js';
import { keyIn, nameOf } from '../../platform/storage/keys.js';
import { normalised } from '../naming/keys.js';
import type { Group, Known, Traits } from './model.js';

export interface AlbumMatches {
  albumOf: Map<Group, KnownAlbum>;
  /** Folders that become new albums, although they hold an old one's photos or stand in its place. */
  doubtful: Set<Group>;
}

/** What a folder has in common with one album. */
interface Claim {
  group: Group;
  album: KnownAlbum;
  /** The positions of the files that are its photos. */
  files: number[];
  /** The album was last seen at this path. */
  home: boolean;
}

const sizeOf = ({ photoCount, lastPhotoCount }: KnownAlbum): number => Math.max(photoCount, lastPhotoCount);
const holdsAlbum = ({ files, album }: Claim): boolean =>
  files.length > 0 && files.length * 2 >= sizeOf(album);
const isRenamed = (claim: Claim): boolean =>
  holdsAlbum(claim) && claim.files.length * 2 > claim.group.files.length;

function addsTo(claim: Claim, other: Claim): boolean {
  const explained = new Set(other.files);
  return claim.files.some((file) => !explained.has(file));
}

/** From 0 to 1. The folder's own name only tells equals apart. */
function likeness({ files, group, album }: Claim): number {
  const shared = files.length / (group.files.length + Math.max(sizeOf(album), files.length) - files.length);
  return shared + (nameOf(group.path) === nameOf(album.source?.path ?? '') ? 1e-9 : 0);
}

/** For a file, the albums that have a photo of its content. */
function ownersAmong(known: readonly Known[]): (file: Traits) => Set<number> {
  const pathOf = ({ folder, name }: Traits): string => `/${normalised(keyIn(folder, name))}`;
  const photos = indexBy(known, (photo) => [photo.fingerprint || pathOf(photo)]);
  const anyImported = known.some(({ fingerprint }) => fingerprint === '');
  return (file) => {
    const alike = (anyImported ? photos.get(pathOf(file)) : undefined) ?? photos.get(file.fingerprint) ?? [];
    const exact = alike.filter(({ contentVersion }) => contentVersion === file.contentVersion);
    return new Set((exact.length > 0 ? exact : alike).map(({ albumId }) => albumId));
  };
}

/**
 * Says which album each folder is. An album's policy shows all that its folder holds, so it follows its
 * photos and not its path, and where that is in doubt the folder becomes a new album that nobody sees.
 * `albums` are the missing ones and those whose folders are among the groups or gone. `settled` are the rest.
 */
export function matchAlbums(
  groups: readonly Group[],
  known: readonly Known[],
  albums: readonly KnownAlbum[],
  settled: ReadonlySet<number>,
): AlbumMatches {
  const byId = new Map(albums.map((album) => [album.id, album]));
  const byPath = indexBy(albums, ({ source }) => [normalised(source?.path ?? '')]);
  const ownersOf = ownersAmong(known);
  const albumOf = new Map<Group, KnownAlbum>();
  const taken = new Set<KnownAlbum>();
  const doubtful = new Set<Group>();
  /** Folders that an interrupted scan began to make a new album of. */
  const begun = new Set<Group>();

  function claimsOn(group: Group): Claim[] {
    const filesOf = indexBy(group.files.entries(), ([, file]) => [...ownersOf(file)]);
    if ([...filesOf.keys()].some((id) => !byId.has(id) && !settled.has(id))) begun.add(group);
    // An imported album has its path in normal form, and perhaps an edited category.
    const homes = (byPath.get(normalised(group.path)) ?? []).filter(
      ({ missing, source }) => missing || (source?.path === group.path && source.category === group.category),
    );
    const claimants = new Set([...homes, ...[...filesOf.keys()].flatMap((id) => byId.get(id) ?? [])]);
    return Array.from(claimants, (album) => ({
      group,
      album,
      files: (filesOf.get(album.id) ?? []).map(([position]) => position),
      home: homes.includes(album),
    }));
  }

  const claims = new Map(groups.map((group) => [group, claimsOn(group)]));
  const ranked = [...claims.values()].flat().sort((a, b) => likeness(b) - likeness(a));
  const rivalsOf = (claim: Claim): Claim[] =>
    (claims.get(claim.group) ?? []).filter((other) => other !== claim && !taken.has(other.album));
  const isMerged = (claim: Claim, rivals: Claim[]): boolean =>
    rivals.some((rival) => holdsAlbum(rival) && addsTo(rival, claim));

  function grant(applies: (claim: Claim) => boolean, inDoubt: (claim: Claim) => boolean): void {
    for (const claim of ranked) {
      const { group, album } = claim;
      if (albumOf.has(group) || doubtful.has(group) || taken.has(album) || !applies(claim)) continue;
      if (inDoubt(claim)) doubtful.add(group);
      else {
        albumOf.set(group, album);
        taken.add(album);
      }
    }
  }

  // A folder that still holds photos of its album keeps it, unless another album explains it better.
  const isOusted = (claim: Claim): boolean =>
    rivalsOf(claim).some(
      (rival) => isRenamed(rival) && addsTo(rival, claim) && !(holdsAlbum(claim) && addsTo(claim, rival)),
    );
  grant(
    (claim) => claim.home && claim.files.length > 0 && !isOusted(claim),
    (claim) =>
      claim.album.missing &&
      isMerged(
        claim,
        rivalsOf(claim).filter(({ home }) => home),
      ),
  );
  // An album follows most of its photos to a folder that holds little else.
  grant(
    (claim) => isRenamed(claim) && !begun.has(claim.group),
    (claim) =>
      isMerged(claim, rivalsOf(claim)) ||
      rivalsOf(claim).some((rival) => likeness(rival) === likeness(claim)),
  );
  // A folder that never left keeps its album, even if all its photos were replaced.
  grant(
    (claim) => claim.home && (!claim.album.missing || claim.files.length > 0) && !begun.has(claim.group),
    (claim) => isMerged(claim, rivalsOf(claim)),
  );
  for (const claim of ranked) {
    if (!albumOf.has(claim.group) && !taken.has(claim.album) && (claim.home || holdsAlbum(claim)))
      doubtful.add(claim.group);
  }
  return { albumOf, doubtful };
}
