// Says which photo each scanned shot is, and how sure that is.
import { indexBy } from '../../platform/index-by.js';
import { keyIn } from '../../platform/storage/keys.js';
import { stemOf } from '../naming/keys.js';
import type { AlbumMatch } from './albums.js';
import {
  camerasDiffer,
  fileIdentity,
  type FileTraits,
  haveSameContent,
  importedKey,
  type KnownPhoto,
  momentsDiffer,
  type ScannedAlbum,
  type ScannedShot,
  type ShotTraits,
} from './model.js';

/** What a shot and its photo have in common. `head` is the size and the first 64 KiB, and `picture` all but the tags. */
type Evidence = 'import' | 'content' | 'picture' | 'head' | 'name and time' | 'time' | 'name';

export interface PhotoMatch {
  photo: KnownPhoto;
  evidence: Evidence;
  /** Without proof the match keeps an id and a restriction, and never a grant. */
  proven: boolean;
}

interface Round {
  evidence: Evidence;
  /** Only among the photos of the folder's own album. */
  inAlbum: boolean;
  /** A file and a photo's file match if they have one key. An empty key matches nothing. */
  keyOf(file: FileTraits, folder: string): string;
  /** Which of a photo's files take part. Unset: the one that is shown. */
  among?(photo: KnownPhoto): readonly FileTraits[];
  /** The key must fit no other file and no other photo. */
  unique?: boolean;
}

const content = ({ fingerprint, pictureDigest }: FileTraits): string => fingerprint + pictureDigest;
const contentAndAge = ({ contentVersion, pictureDigest }: FileTraits): string =>
  contentVersion + pictureDigest;
const picture = ({ pictureDigest }: FileTraits): string => pictureDigest;
const nameAndTime = ({ name, moment }: FileTraits): string => moment && `${moment}\0${name}`;
const stemAndTime = ({ name, moment }: FileTraits): string => moment && `${moment}\0${stemOf(name)}`;
const named =
  (keyOf: (file: FileTraits) => string) =>
  (file: FileTraits): string =>
    `${keyOf(file)}\0${file.name}`;

const imported = ({ files }: KnownPhoto): FileTraits[] => files.filter((file) => file.fingerprint === '');
const undigested = ({ files: [file] }: KnownPhoto): FileTraits[] =>
  file.fingerprint !== '' && file.pictureDigest === '' ? [file] : [];
const otherVersions = ({ files }: KnownPhoto): FileTraits[] => files.slice(1);
const present = ({ missing, files: [file] }: KnownPhoto): FileTraits[] => (missing ? [] : [file]);

const inAlbumThenAnywhere = (round: Omit<Round, 'inAlbum'>): Round[] => [
  { inAlbum: true, ...round },
  { inAlbum: false, ...round },
];

/** A file that was retagged where it is keeps its photo, even if a backup beside it has the old content. */
const RETAGGED_IN_PLACE: Round = { evidence: 'picture', inAlbum: true, keyOf: named(picture) };

/** Surest first. Content comes before names, so that two photos that swap names keep their own policies. */
const ROUNDS: Round[] = [
  { evidence: 'content', inAlbum: true, keyOf: (file) => fileIdentity(file) + file.fingerprint },
  { evidence: 'import', inAlbum: false, keyOf: ({ name }, folder) => keyIn(folder, name), among: imported },
  { evidence: 'import', inAlbum: false, keyOf: (file, folder) => importedKey(folder, file), among: imported },
  { evidence: 'content', inAlbum: true, keyOf: named(content) },
  RETAGGED_IN_PLACE,
  ...inAlbumThenAnywhere({ evidence: 'content', keyOf: named(contentAndAge) }),
  ...inAlbumThenAnywhere({ evidence: 'content', keyOf: contentAndAge }),
  ...inAlbumThenAnywhere({ evidence: 'content', keyOf: (file) => file.contentVersion, among: undigested }),
  { evidence: 'head', inAlbum: true, keyOf: named((file) => file.fingerprint), among: undigested },
  ...inAlbumThenAnywhere({ evidence: 'content', keyOf: content }),
  ...inAlbumThenAnywhere({ evidence: 'head', keyOf: (file) => file.fingerprint, among: undigested }),
  ...inAlbumThenAnywhere({ evidence: 'picture', keyOf: picture }),
  ...inAlbumThenAnywhere({ evidence: 'picture', keyOf: picture, among: otherVersions }),
  { evidence: 'name and time', inAlbum: true, keyOf: nameAndTime },
  { evidence: 'name and time', inAlbum: true, keyOf: stemAndTime },
  { evidence: 'time', inAlbum: true, keyOf: ({ moment }) => moment, unique: true },
  { evidence: 'time', inAlbum: false, keyOf: nameAndTime, unique: true },
  { evidence: 'name', inAlbum: true, keyOf: ({ name }) => name, among: present },
  { evidence: 'name', inAlbum: true, keyOf: ({ name }) => stemOf(name), among: present },
];

export const isByContent = ({ evidence }: PhotoMatch): boolean =>
  evidence === 'import' || evidence === 'content' || evidence === 'picture' || evidence === 'head';

export interface PhotoMatchInput {
  scannedAlbums: readonly ScannedAlbum[];
  albumMatches: ReadonlyMap<ScannedAlbum, AlbumMatch>;
  known: readonly KnownPhoto[];
  /** Whether a photo has a policy of its own or waits for review. */
  isDecided: (photo: KnownPhoto) => boolean;
  /** Whether a photo's folder is on a disk that is not connected. */
  isAway: (folder: string) => boolean;
}

interface FreeShot {
  shot: ScannedShot;
  album: AlbumMatch | undefined;
}

function runRounds(input: PhotoMatchInput): Map<ScannedShot, PhotoMatch> {
  const matches = new Map<ScannedShot, PhotoMatch>();
  const taken = new Set<KnownPhoto>();
  let knownContents: Set<string> | undefined;
  // Photos are taken from the end: those that were there until now first, and of those the oldest.
  let photos = input.known.toSorted((a, b) => Number(b.missing) - Number(a.missing) || b.id - a.id);
  let shots = input.scannedAlbums.flatMap((scanned) =>
    scanned.shots.map((shot): FreeShot => ({ shot, album: input.albumMatches.get(scanned) })),
  );

  function fits(round: Round, { album }: FreeShot, file: FileTraits, photo: KnownPhoto): boolean {
    const [before] = photo.files;
    if (round === RETAGGED_IN_PLACE) {
      knownContents ??= new Set(input.known.map(({ files }) => files[0].fingerprint));
      return !knownContents.has(file.fingerprint);
    }
    // Rule 7: a copy does not take a photo from a disk that may come back.
    const staysMissing = photo.missing && !round.inAlbum && input.isAway(photo.folder);
    if (staysMissing && file.contentVersion !== before.contentVersion) return false;
    if (round.evidence === 'content') return haveSameContent(file, before);
    if (round.evidence === 'time' || round.evidence === 'name and time') return !camerasDiffer(file, before);
    if (round.evidence !== 'name' || !momentsDiffer(file, before)) return true;
    // Rule 4: another shot takes over a plain photo's id, but not a policy.
    return album?.evidence === 'stayed' && !input.isDecided(photo);
  }

  for (const round of ROUNDS) {
    if (photos.length === 0 || shots.length === 0) break;
    const keysOf = (files: readonly FileTraits[], folder: string, albumId = 0): string[] =>
      files.flatMap((file) => {
        const key = round.keyOf(file, folder);
        return key && round.inAlbum ? `${albumId}\0${key}` : key || [];
      });
    const index = indexBy(photos, (photo) =>
      keysOf(round.among?.(photo) ?? [photo.files[0]], photo.folder, photo.albumId),
    );
    if (index.size === 0) continue;
    const rivals = indexBy(round.unique ? shots : [], ({ shot, album }) =>
      keysOf([shot.files[0]], shot.folder, album?.album.id),
    );
    for (const free of shots) {
      const { shot, album } = free;
      for (const file of shot.files) {
        const [key = ''] = keysOf([file], shot.folder, album?.album.id);
        const candidates = index.get(key) ?? [];
        if (round.unique && (candidates.length > 1 || rivals.get(key)?.length !== 1)) continue;
        let photo = candidates.at(-1);
        for (; photo && taken.has(photo); photo = candidates.at(-1)) candidates.pop();
        if (!photo || !fits(round, free, file, photo)) continue;
        const { evidence, inAlbum } = round;
        const inPlace = inAlbum && file.name === photo.files[0].name;
        const proven = evidence === 'head' ? inPlace : evidence !== 'time' && evidence !== 'name';
        matches.set(shot, { photo, evidence, proven });
        taken.add(photo);
        break;
      }
    }
    photos = photos.filter((photo) => !taken.has(photo));
    shots = shots.filter(({ shot }) => !matches.has(shot));
  }
  return matches;
}

const secondsOf = ({ files }: ShotTraits): number => Date.parse(`${files[0].moment}Z`) / 1000;
const isDated = ({ files }: ShotTraits): boolean => files[0].moment !== '';

/**
 * A name with a capture time proves an edit in place, unless the album shows signs that names or times have
 * shifted. `shots` and `photos` are those of one album that have a time and were not recognised by content.
 */
function withdrawDoubtfulProofs(
  shots: readonly ScannedShot[],
  photos: readonly KnownPhoto[],
  matches: ReadonlyMap<ScannedShot, PhotoMatch>,
  isDecided: PhotoMatchInput['isDecided'],
): void {
  const byTime = shots
    .flatMap((shot) => matches.get(shot) ?? [])
    .filter(({ evidence }) => evidence !== 'name');
  const found = new Set(byTime.map(({ photo }) => photo));
  const [shotsAt, photosAt] = [
    indexBy(shots, (shot) => [secondsOf(shot)]),
    indexBy(photos, (photo) => [secondsOf(photo)]),
  ];

  // After a clock was corrected, each file may have the time and the name of its neighbour. The first is then lost.
  const mayHaveShifted = (photo: KnownPhoto): boolean => {
    const at = secondsOf(photo);
    return (
      !found.has(photo) || [...photosAt.keys()].some((other) => other !== at && shotsAt.has(2 * at - other))
    );
  };
  const shifted = found.size < photos.length && photos.filter(isDecided).some(mayHaveShifted);

  const named = byTime.filter(({ evidence }) => evidence === 'name and time');
  for (const [at, alike] of indexBy(named, ({ photo }) => [secondsOf(photo)])) {
    // The frames of a burst share their second, and an export may have numbered them anew.
    const renumbered = alike.length < Math.max(shotsAt.get(at)?.length ?? 0, photosAt.get(at)?.length ?? 0);
    if (shifted || renumbered) for (const match of alike) match.proven = false;
  }
}

/** A shot with no match is a new photo, and a photo with none is missing. */
export function matchPhotos(input: PhotoMatchInput): Map<ScannedShot, PhotoMatch> {
  const matches = runRounds(input);
  const byContent = new Set<KnownPhoto>();
  for (const match of matches.values()) if (isByContent(match)) byContent.add(match.photo);
  const unrecognised = indexBy(input.known, (photo) => (byContent.has(photo) ? [] : [photo.albumId]));
  for (const [scanned, { album }] of input.albumMatches) {
    const before = unrecognised.get(album.id);
    if (!before) continue;
    const changed = scanned.shots.filter((shot) => {
      const match = matches.get(shot);
      return isDated(shot) && (!match || !isByContent(match));
    });
    const found = new Set(changed.map((shot) => matches.get(shot)?.photo));
    const lately = before.filter((photo) => isDated(photo) && (!photo.missing || found.has(photo)));
    withdrawDoubtfulProofs(changed, lately, matches, input.isDecided);
  }
  return matches;
}
