// Says which album each scanned folder is. The numbers are those of the rules in docs/scanning.md.
import type { KnownAlbum } from '../../generated/catalog.js';
import { indexBy } from '../../platform/index-by.js';
import { nameOf } from '../../platform/storage/keys.js';
import { normalised, stemOf } from '../naming/keys.js';
import {
  fileIdentity,
  type FileTraits,
  importedKey,
  type KnownPhoto,
  type ScannedAlbum,
  type ScannedShot,
} from './model.js';

export interface AlbumMatch {
  album: KnownAlbum;
  /**
   * `stayed`: the folder is the album's own, and holds photos of it. `moved`: it holds the album's photos,
   * and may be another folder. `replaced`: it has the album's path, and may be another folder.
   */
  evidence: 'stayed' | 'moved' | 'replaced';
  /** It moved to a copy of its folder, and that folder may yet come back. */
  toCopy: boolean;
  /** Whether the folder has one of the album's very files, only copies or retagged ones, or none of its photos. */
  holds: 'files' | 'copies' | 'others';
}

/** What a scanned folder has in common with one album. */
interface Claim {
  scanned: ScannedAlbum;
  album: KnownAlbum;
  /** The album was last seen at this path. */
  atHome: boolean;
  /** How many of the folder's shots are the album's photos. */
  shots: number;
  /** One of them can be no other album's. */
  exclusive: boolean;
  /** The surest of CLUES by which one of them was recognised. */
  bestClue: number;
}

interface Clue {
  keyOf(file: FileTraits, folder: string): string;
  /** It counts only for a photo that shares it with no other of its album. */
  unique?: boolean;
  /** It is enough for a folder to keep its album, and not for an album to move. */
  homeOnly?: boolean;
}

/** Surest first. An empty key is no clue. */
const CLUES: Clue[] = [
  { keyOf: fileIdentity },
  { keyOf: ({ contentVersion, pictureDigest }) => contentVersion + pictureDigest },
  { keyOf: ({ fingerprint, pictureDigest }) => fingerprint + pictureDigest },
  { keyOf: ({ pictureDigest }) => pictureDigest, unique: true },
  { keyOf: ({ name, moment }) => moment && `${moment}\0${stemOf(name)}`, unique: true },
  { keyOf: ({ moment, camera }) => moment && camera && `${moment}\0${camera}`, unique: true, homeOnly: true },
];
const [UNTOUCHED_FILE, SAME_AGE, SAME_CONTENT] = [0, 1, 2];
/** A file that is in more albums than this tells nothing of which one has moved. */
const MOST_OWNERS = 32;

/** For each clue in turn, the ids of the albums that have a photo like this file. */
type FindOwners = (file: FileTraits, folder: string) => Generator<[clue: number, albumIds: Set<number>]>;

function ownersByKey(known: readonly KnownPhoto[], clue: Clue): Map<string, Set<number>> {
  const owners = new Map<string, Set<number>>();
  const moments = indexBy(clue.unique ? known : [], ({ albumId, files }) => [`${albumId}${files[0].moment}`]);
  const repeated: [Set<number>, number][] = [];
  for (const { albumId, folder, files } of known) {
    for (const key of new Set(files.map((file) => clue.keyOf(file, folder)))) {
      // A key that starts with the photo's moment is as common as that moment.
      const { moment } = files[0];
      const common = moment && key.startsWith(moment) && (moments.get(albumId + moment)?.length ?? 0) > 1;
      if (key === '' || common) continue;
      const albumIds = owners.get(key) ?? new Set<number>();
      if (clue.unique && albumIds.has(albumId)) repeated.push([albumIds, albumId]);
      owners.set(key, albumIds.add(albumId));
    }
  }
  for (const [albumIds, albumId] of repeated) albumIds.delete(albumId);
  return owners;
}

function ownerFinder(known: readonly KnownPhoto[]): FindOwners {
  // Most scans need only the first index, so each is built when it is first asked.
  const indexes: Map<string, Set<number>>[] = [];
  const imported = ownersByKey(
    known.filter(({ files }) => files[0].fingerprint === ''),
    { keyOf: (file, folder) => importedKey(folder, file) },
  );
  const anyUndigested = known.some(({ files }) => files[0].pictureDigest === '');
  return function* (file, folder) {
    const importers = imported.size > 0 && imported.get(importedKey(folder, file));
    if (importers) yield [UNTOUCHED_FILE, importers];
    const forms = anyUndigested ? [file, { ...file, pictureDigest: '' }] : [file];
    for (const [rank, clue] of CLUES.entries()) {
      const index = (indexes[rank] ??= ownersByKey(known, clue));
      for (const form of forms) {
        const albumIds = index.get(clue.keyOf(form, folder));
        if (albumIds?.size) yield [rank, albumIds];
      }
    }
  };
}

/** A shot counts for the albums that have the surest clue to it, and for the folder's own on any clue. */
function countShot(
  shot: ScannedShot,
  findOwners: FindOwners,
  homeIds: readonly number[],
  claimOf: (albumId: number) => Claim | undefined,
): void {
  const counted = new Set<number>();
  for (const file of shot.files) {
    for (const [clue, owners] of findOwners(file, shot.folder)) {
      const surest = counted.size === 0;
      const anywhere = surest && owners.size <= MOST_OWNERS && !CLUES[clue]?.homeOnly;
      for (const id of anywhere ? owners : homeIds.filter((home) => owners.has(home))) {
        const claim = counted.has(id) ? undefined : claimOf(id);
        if (!claim) continue;
        counted.add(id);
        claim.shots += 1;
        claim.exclusive ||= surest && owners.size === 1;
        claim.bestClue = Math.min(claim.bestClue, clue);
      }
      if (counted.size > 0 && homeIds.every((id) => counted.has(id))) return;
    }
  }
}

function findClaims(
  scannedAlbums: readonly ScannedAlbum[],
  known: readonly KnownPhoto[],
  albums: readonly KnownAlbum[],
): Claim[] {
  const byId = new Map(albums.map((album) => [album.id, album]));
  const byPath = indexBy(albums, ({ source }) => [normalised(source?.path ?? '')]);
  const findOwners = ownerFinder(known);
  return scannedAlbums.flatMap((scanned) => {
    const { path, category } = scanned.source;
    // An imported album is missing until a scan finds it. Its path is in normal form, and its category may be an edit.
    const homeIds = (byPath.get(normalised(path)) ?? [])
      .filter(({ missing, source }) => missing || (source?.path === path && source.category === category))
      .map(({ id }) => id);
    const claims = new Map<number, Claim>();
    const claimOf = (id: number): Claim | undefined => {
      const album = byId.get(id);
      if (album && !claims.has(id)) {
        const atHome = homeIds.includes(id);
        claims.set(id, { scanned, album, atHome, shots: 0, exclusive: false, bestClue: Infinity });
      }
      return claims.get(id);
    };
    homeIds.forEach(claimOf);
    if (known.length > 0) for (const shot of scanned.shots) countShot(shot, findOwners, homeIds, claimOf);
    return [...claims.values()];
  });
}

export const sizeOfAlbum = (album: KnownAlbum): number => Math.max(album.photoCount, album.lastPhotoCount);
const holdsHalfOfAlbum = ({ shots, album }: Claim): boolean => shots > 0 && shots * 2 >= sizeOfAlbum(album);
const mayFollow = (claim: Claim): boolean =>
  holdsHalfOfAlbum(claim) || claim.shots * 2 > claim.scanned.shots.length;

function holdingOf({ scanned, shots, bestClue }: Claim): AlbumMatch['holds'] {
  if (scanned.untouched > 0 || bestClue === UNTOUCHED_FILE) return 'files';
  return shots > 0 ? 'copies' : 'others';
}

/** From 0 to 1. The folder's path and name only tell equals apart. */
function likeness({ shots, scanned, album, atHome }: Claim): number {
  const sameName = nameOf(scanned.source.path) === nameOf(album.source?.path ?? '');
  const shared = shots / (scanned.shots.length + Math.max(sizeOfAlbum(album), shots) - shots);
  return shared + (Number(atHome) + Number(sameName)) * 1e-9;
}

/**
 * `albums` are the missing ones, and those whose folders were scanned or are gone. A scanned folder that is
 * not in the answer becomes a new album, which nobody sees.
 */
export function matchAlbums(
  scannedAlbums: readonly ScannedAlbum[],
  known: readonly KnownPhoto[],
  albums: readonly KnownAlbum[],
  isAway: (folder: string) => boolean,
): Map<ScannedAlbum, AlbumMatch> {
  const claims = findClaims(scannedAlbums, known, albums).sort((a, b) => likeness(b) - likeness(a));
  const related = indexBy<Claim, unknown>(claims, ({ scanned, album }) => [scanned, album]);
  const others = (claim: Claim, on: ScannedAlbum | KnownAlbum): Claim[] =>
    (related.get(on) ?? []).filter((other) => other !== claim);
  const matches = new Map<ScannedAlbum, AlbumMatch>();
  const taken = new Set<KnownAlbum>();
  const isOpen = ({ scanned, album }: Claim): boolean => !matches.has(scanned) && !taken.has(album);

  function evidenceOf(claim: Claim): AlbumMatch['evidence'] {
    const { scanned, album, shots, bestClue } = claim;
    if (scanned.untouched > 0) return 'stayed';
    if (shots === 0) return 'replaced';
    const samePath = claim.atHome || scanned.source.path === album.source?.path;
    // A disk that comes back has the very same files. A folder that was made anew has copies at best.
    if (!samePath || (album.missing && bestClue > UNTOUCHED_FILE)) return 'moved';
    const looksSwapped = [album, scanned].every((on) => others(claim, on).some(holdsHalfOfAlbum));
    return looksSwapped && !holdsHalfOfAlbum(claim) ? 'replaced' : 'stayed';
  }

  function settle(applies: (claim: Claim) => boolean): void {
    for (const claim of claims) {
      if (!isOpen(claim) || !applies(claim)) continue;
      const { scanned, album, atHome, bestClue } = claim;
      const leaves = !atHome && album.source?.formerPath !== scanned.source.path;
      const toCopy =
        leaves && bestClue <= SAME_CONTENT && bestClue > (album.missing ? UNTOUCHED_FILE : SAME_AGE);
      matches.set(scanned, { album, evidence: evidenceOf(claim), toCopy, holds: holdingOf(claim) });
      taken.add(album);
    }
  }

  const keepsAlbum = (claim: Claim): boolean =>
    claim.atHome && (claim.exclusive || claim.scanned.untouched > 0);
  const isTied = (claim: Claim): boolean =>
    [claim.scanned, claim.album].some((on) =>
      others(claim, on).some(
        (rival) => isOpen(rival) && likeness(rival) >= likeness(claim) && mayFollow(rival),
      ),
    );

  // Rule 7: an album whose disk is away waits for it, and no later copy claims it.
  const awaitsItsDisk = ({ album, bestClue }: Claim): boolean =>
    album.missing && bestClue > SAME_AGE && isAway(album.source?.path ?? '');

  // Rule 7: an album that went over to a copy returns when its own folder does.
  settle(
    (claim) =>
      claim.album.source?.formerPath === claim.scanned.source.path &&
      mayFollow(claim) &&
      !others(claim, claim.scanned).some(keepsAlbum),
  );
  // Rules 1 and 7: a folder that holds any of its photos keeps its album, or gets it back.
  settle(keepsAlbum);
  // Rule 2: an album follows its photos, unless another album or folder fits as well.
  settle((claim) =>
    claim.atHome ? claim.shots > 0 : mayFollow(claim) && !awaitsItsDisk(claim) && !isTied(claim),
  );
  // Rule 3: a folder that never left keeps its album, even if all its photos were replaced.
  settle(({ atHome, album }) => atHome && !album.missing);
  return matches;
}
