// Turns scanned folders and the catalog's records into a plan. Nothing here reads or writes.
import type { AlbumSource, KnownAlbum } from '../../generated/catalog.js';
import { indexBy } from '../../platform/index-by.js';
import { TimeSlices } from '../../platform/time-slices.js';
import type { Decisions } from '../decisions.js';
import { type AlbumMatch, matchAlbums } from '../match/albums.js';
import { finishCopiedRenames, type ScanMatches, type ReplacedCopies } from '../match/copy-then-delete.js';
import { haveSameContent, type KnownPhoto, type ScannedAlbum, type ScannedShot } from '../match/model.js';
import { matchPhotos, type PhotoMatch } from '../match/photos.js';
import { holdRelatives } from './relatives.js';
import { type Restriction, Restrictions } from './restrictions.js';

/** Folders that are compared with each other, and with nothing else. */
export interface Batch {
  scannedAlbums: readonly ScannedAlbum[];
  /** What the catalog has in those folders, and in the ones that are gone or missing if they belong to the batch. */
  known: readonly KnownPhoto[];
  albums: readonly KnownAlbum[];
}

export interface PlanContext {
  decisions: Decisions;
  now: number;
  /** Whether a folder that is gone looks like a disk that is not connected. */
  isAway: (folder: string) => boolean;
}

export interface PhotoStep {
  action: 'add' | 'keep' | 'change' | 'move' | 'restore';
  shot: ScannedShot;
  /** The photo that it is, and the evidence. Unset for a new one. */
  match: PhotoMatch | undefined;
  restriction: Restriction | undefined;
  /** Photos that become versions of this one. */
  merged: readonly KnownPhoto[];
}

export interface AlbumStep {
  action: 'add' | 'keep' | 'move' | 'restore';
  scanned: ScannedAlbum;
  /** The album that it is, and the evidence. Unset for a new one. */
  match: AlbumMatch | undefined;
  source: AlbumSource;
  /** In the order of the scanned shots. */
  photos: PhotoStep[];
}

export interface Plan {
  albums: AlbumStep[];
  missingPhotos: KnownPhoto[];
  missingAlbums: KnownAlbum[];
  replacedCopies: ReplacedCopies;
}

const NONE: never[] = [];

function photoAction({ folder, files }: ScannedShot, match: PhotoMatch | undefined): PhotoStep['action'] {
  if (!match || match.evidence === 'import') return 'add';
  const { photo } = match;
  if (photo.missing) return 'restore';
  const same = files.find(({ name }) => name === photo.files[0].name);
  if (photo.folder !== folder || !same) return 'move';
  return same.contentVersion === photo.files[0].contentVersion && files.length === photo.files.length
    ? 'keep'
    : 'change';
}

function albumAction({ source }: ScannedAlbum, match: AlbumMatch | undefined): AlbumStep['action'] {
  if (!match) return 'add';
  if (match.album.missing) return 'restore';
  return match.album.source?.path === source.path ? 'keep' : 'move';
}

function albumSource({ source, datedByFiles }: ScannedAlbum, match: AlbumMatch | undefined): AlbumSource {
  const before = match?.album.source;
  if (!before) return source;
  // Copying a library to a new disk may change every modification time.
  const { date, datePrecision, endDate } = datedByFiles && before.date ? before : source;
  const remembered = before.formerPath === source.path ? undefined : before.formerPath;
  const formerPath = match.toCopy ? before.path : remembered;
  return { ...source, date, datePrecision, endDate, ...(formerPath !== undefined && { formerPath }) };
}

/** The photos with no match whose file is now another version of a matched shot. */
function findMerged(
  unmatched: readonly KnownPhoto[],
  matches: ScanMatches['photos'],
  decisions: Decisions,
): Map<ScannedShot, KnownPhoto[]> {
  const plain = unmatched.filter(
    (photo) => !photo.missing && !decisions.isDecided(photo) && !decisions.isChosen(photo),
  );
  const byContent = indexBy(plain, ({ files }) => [files[0].fingerprint]);
  const merged = new Map<ScannedShot, KnownPhoto[]>();
  for (const [shot, { photo }] of plain.length > 0 ? matches : []) {
    const others = shot.files.filter((file) => !haveSameContent(file, photo.files[0]));
    const photos =
      shot.files.length > 1 ? others.flatMap((file) => byContent.get(file.fingerprint)?.pop() ?? []) : [];
    if (photos.length > 0) merged.set(shot, photos);
  }
  return merged;
}

export async function planBatch(
  { scannedAlbums, known, albums }: Batch,
  context: PlanContext,
): Promise<Plan> {
  const slices = new TimeSlices();
  const { decisions, now, isAway } = context;
  const albumMatches = matchAlbums(scannedAlbums, known, albums, isAway);
  if (slices.isOver()) await slices.next();
  const isDecided = (photo: KnownPhoto): boolean => decisions.isDecided(photo);
  const photoMatches = matchPhotos({ scannedAlbums, albumMatches, known, isDecided, isAway });
  if (slices.isOver()) await slices.next();
  const matches = { albums: albumMatches, photos: photoMatches };
  const replacedCopies = finishCopiedRenames(matches, { known, albums, ...context });

  const found = new Map(Array.from(photoMatches, ([shot, match]) => [match.photo.id, { shot, ...match }]));
  const forgottenIds = new Set(replacedCopies.photos.map(({ copy }) => copy.id));
  const unmatched = known.filter(({ id }) => !found.has(id) && !forgottenIds.has(id));
  const merged = findMerged(unmatched, photoMatches, decisions);
  const mergedPhotos = new Set([...merged.values()].flat());
  const kept = new Set([
    ...Array.from(albumMatches.values(), ({ album }) => album),
    ...replacedCopies.albums,
  ]);
  const missingAlbums = albums.filter((album) => !album.missing && !kept.has(album));

  const lostAlbumIds = new Set(missingAlbums.map(({ id }) => id));
  const restrictions = new Restrictions({ decisions, now, known, found, forgottenIds, lostAlbumIds });
  const steps: AlbumStep[] = [];
  for (const scanned of scannedAlbums) {
    const album = albumMatches.get(scanned);
    const photos: PhotoStep[] = [];
    for (const shot of scanned.shots) {
      if (slices.isOver()) await slices.next();
      const match = photoMatches.get(shot);
      const restriction = restrictions.of({ shot, match, album });
      photos.push({
        action: photoAction(shot, match),
        shot,
        match,
        restriction,
        merged: merged.get(shot) ?? NONE,
      });
    }
    const source = albumSource(scanned, album);
    steps.push({ action: albumAction(scanned, album), scanned, match: album, source, photos });
  }
  holdRelatives(steps, decisions);
  const missingPhotos = unmatched.filter((photo) => !photo.missing && !mergedPhotos.has(photo));
  return { albums: steps, missingPhotos, missingAlbums, replacedCopies };
}

/** Whether so many photos would go missing that a disk may be unmounted. An admin must then confirm the scan. */
export function isTooManyMissing(missing: number, total: number): boolean {
  return missing > 0 && (missing >= total || (missing > 20 && missing * 4 > total));
}
