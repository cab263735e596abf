// Carries a plan out, restrictions first. It may be killed between any two writes: nothing is then more
// visible than the plan allows, and the next scan finds the evidence that it needs to finish.
import type { Photo } from '../generated/catalog.js';
import { encodePhoto } from '../media/photo-record.js';
import { showingVersion } from '../media/versions.js';
import { MAX_ID } from '../platform/ids.js';
import { indexBy } from '../platform/index-by.js';
import type { AccessClient } from './access-client.js';
import type { CatalogClient } from './catalog-client.js';
import type { Decisions } from './decisions.js';
import { scannerError } from './error-codes.js';
import { haveSamePicture } from './match/model.js';
import type { AlbumStep, PhotoStep, Plan } from './plan/plan.js';
import type { ScannedFolder, ShotRecord } from './read/read-folder.js';

/** A photo that is saved over more than 50 times is no longer known by its earliest contents. */
const MAX_OTHER_FINGERPRINTS = 100;

export interface ApplyDependencies {
  catalog: CatalogClient;
  access: AccessClient;
  decisions: Decisions;
  /** What new photos record as the moment of their arrival. */
  addedAt: number;
}

/** The folders that a plan was made for. */
export interface PlannedFolders {
  scanned: readonly ScannedFolder[];
  gone: readonly string[];
}

export type IdOf = (step: AlbumStep | PhotoStep) => number;

/** In the place of the catalog's `reserve`, for a dry run: it counts down from the highest id that there can be. */
export function madeUpIds(): CatalogClient['reserve'] {
  let next = MAX_ID;
  return ({ albums = 0 }) =>
    Promise.resolve({ firstAlbumId: (next -= albums), firstPhotoId: 0, firstCollectionId: 0 });
}

export async function reserveIds(
  { albums }: Plan,
  decisions: Decisions,
  reserve: CatalogClient['reserve'],
): Promise<IdOf> {
  const newAlbums = albums.filter(({ match }) => !match);
  const newPhotos = albums.flatMap(({ photos }) => photos.filter(({ match }) => !match));
  const ids = new Map<AlbumStep | PhotoStep, number>();
  if (newAlbums.length + newPhotos.length > 0) {
    const { firstAlbumId, firstPhotoId } = await reserve({
      albums: newAlbums.length,
      photos: newPhotos.length,
      aboveAlbumId: decisions.highestAlbumId,
      abovePhotoId: decisions.highestPhotoId,
    });
    newAlbums.forEach((step, index) => ids.set(step, firstAlbumId + index));
    newPhotos.forEach((step, index) => ids.set(step, firstPhotoId + index));
  }
  return (step) =>
    step.match ? ('album' in step.match ? step.match.album : step.match.photo).id : (ids.get(step) ?? 0);
}

async function restrict({ albums }: Plan, idOf: IdOf, access: AccessClient): Promise<void> {
  const restricted = albums.flatMap((album) =>
    album.photos.flatMap((step) =>
      step.restriction ? { albumId: idOf(album), photoId: idOf(step), ...step.restriction } : [],
    ),
  );
  const copies = restricted.flatMap(({ photoId, sources }) =>
    sources.length > 0 ? { photoId, sourcePhotoIds: sources.map(({ id }) => id) } : [],
  );
  const alike = indexBy(restricted, ({ albumId, hold }) =>
    hold ? [`${albumId} ${hold.reason} ${hold.related?.id}`] : [],
  );
  const reviews = Array.from(alike.values(), (held) => ({
    photoIds: held.map(({ photoId }) => photoId),
    albumId: held[0]?.albumId,
    reason: held[0]?.hold?.reason,
    relatedPhotoId: held[0]?.hold?.related?.id,
  }));
  await access.restrict(copies, reviews);
}

function photoRecord(
  { shot, match, merged }: PhotoStep,
  scanned: ShotRecord,
  own: Pick<Photo, 'id' | 'albumId' | 'addedAt'>,
): Photo {
  const before = match?.photo;
  const former = [...(before ? [before] : []), ...merged];
  const current = new Set(shot.files.flatMap((file) => [file.fingerprint, file.pictureDigest]));
  const earlier = former.flatMap(({ otherFingerprints, files }) => [
    ...otherFingerprints,
    ...files.flatMap((file) => [file.fingerprint, file.pictureDigest]),
  ]);
  const [wanted] = before?.versionChosen ? before.files : [];
  const chosen =
    wanted &&
    (shot.files.find((file) => haveSamePicture(file, wanted)) ??
      shot.files.find(({ name }) => name === wanted.name));
  // Node.js 20 is many times slower to build an object that starts with a spread.
  return {
    id: own.id,
    albumId: own.albumId,
    addedAt: before?.addedAt ?? own.addedAt,
    missing: false,
    missingSince: 0,
    otherFingerprints: [...new Set(earlier)]
      .filter((each) => each && !current.has(each))
      .slice(-MAX_OTHER_FINGERPRINTS),
    formerIds: [...former.flatMap(({ formerIds }) => formerIds), ...merged.map(({ id }) => id)],
    versionChosen: chosen !== undefined,
    // A new photo's motion clip plays for visitors. One that was turned off stays off.
    clipShown: (former.find(({ clipShown }) => !clipShown) ?? { clipShown: true }).clipShown,
    ...(chosen ? showingVersion(scanned, chosen.contentVersion) : scanned),
  };
}

/** The records of those photos that are `wanted` and that the catalog does not have just so. */
function* photoRecords(
  plan: Plan,
  folders: readonly ScannedFolder[],
  { idOf, addedAt }: { idOf: IdOf; addedAt: number },
  wanted: (step: PhotoStep) => boolean,
): Generator<Buffer> {
  const steps = new Map(plan.albums.map((step) => [step.scanned, step]));
  for (const folder of folders) {
    let records: ShotRecord[][] | undefined;
    for (const [albumIndex, scanned] of folder.albums.entries()) {
      const album = steps.get(scanned);
      if (!album) continue;
      const albumId = idOf(album);
      for (const [index, step] of album.photos.entries()) {
        const before = step.match?.photo;
        const isStored =
          before?.id === step.shot.storedAs && before.albumId === albumId && step.merged.length === 0;
        const record = !isStored && wanted(step) && (records ??= folder.shotRecords())[albumIndex]?.[index];
        if (record) yield encodePhoto(photoRecord(step, record, { id: idOf(step), albumId, addedAt }));
      }
    }
  }
}

/**
 * A rename by copying and deleting has left each photo with a newer copy. This forgets the copies, so that the
 * old ids can take their files. If the scan is killed after this, the next one sees an ordinary rename.
 */
async function forgetCopies(
  { replacedCopies: { photos, albums } }: Plan,
  { catalog, access }: ApplyDependencies,
): Promise<void> {
  if (photos.length === 0) return;
  await catalog.flush();
  // The owner may have decided something about a copy while the scan ran. Its next try leaves that copy alone.
  const latest = (await catalog.inventory()).albums;
  const decisions = await access.decisions(latest);
  const edited = new Set(latest.flatMap(({ id, edited }) => (edited ? id : [])));
  if (
    albums.some(({ id }) => edited.has(id) || decisions.isChosenAlbum(id)) ||
    photos.some(({ copy }) => decisions.isChosen(copy))
  ) {
    throw scannerError('copy-changed-during-scan');
  }
  await catalog.write(
    'supersededPhotoIds',
    photos.map(({ copy }) => copy.id),
  );
  await catalog.write(
    'supersededAlbumIds',
    albums.map(({ id }) => id),
  );
  await catalog.flush();
  await access.retire(photos.map(({ copy, source }) => ({ photoId: copy.id, successorId: source.id })));
}

/** The albums that only lose photos. */
function albumsLeft({ albums, missingPhotos, missingAlbums }: Plan, idOf: IdOf): { id: number }[] {
  const ids = new Set([...missingAlbums.map(({ id }) => id), ...missingPhotos.map(({ albumId }) => albumId)]);
  for (const { match, merged } of albums.flatMap(({ photos }) => photos)) {
    for (const photo of match ? [match.photo, ...merged] : []) if (!photo.missing) ids.add(photo.albumId);
  }
  for (const album of albums) ids.delete(idOf(album));
  return Array.from(ids, (id) => ({ id }));
}

export async function applyPlan(
  plan: Plan,
  idOf: IdOf,
  { scanned, gone }: PlannedFolders,
  dependencies: ApplyDependencies,
): Promise<void> {
  const { catalog, access, addedAt } = dependencies;
  await restrict(plan, idOf, access);

  await catalog.write('begunFolders', [...scanned.map(({ record }) => record.path), ...gone]);
  await forgetCopies(plan, dependencies);
  // New photos with a restriction are written first. The other records overwrite the evidence for it, so a scan
  // that was killed after those could not work the restriction out again.
  const isNewAndRestricted = ({ match, restriction }: PhotoStep): boolean =>
    !match && restriction !== undefined;
  await catalog.write('encodedPhotos', photoRecords(plan, scanned, { idOf, addedAt }, isNewAndRestricted));
  await catalog.write(
    'encodedPhotos',
    photoRecords(plan, scanned, { idOf, addedAt }, (step) => !isNewAndRestricted(step)),
  );
  await catalog.write(
    'mergedPhotoIds',
    plan.albums.flatMap(({ photos }) => photos.flatMap(({ merged }) => merged.map(({ id }) => id))),
  );
  await catalog.write(
    'missingPhotoIds',
    plan.missingPhotos.map(({ id }) => id),
  );
  await catalog.write('albums', [
    ...plan.albums.map((step) => ({
      id: idOf(step),
      source: step.source,
      addedPhotoIds: !step.match || step.scanned.untouched > 0 ? step.photos.map(idOf) : [],
    })),
    ...albumsLeft(plan, idOf),
  ]);
  // Last, so that the next scan looks again at a folder whose changes were cut short.
  await catalog.write(
    'finishedFolders',
    scanned.map(({ record }) => record),
  );
  await catalog.write('goneFolders', gone);
  await catalog.flush();
}
