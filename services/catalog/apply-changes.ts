// Stores what a scan sends. `fence` comes before each batch: it renews the scan's lease, and throws if the scan
// has lost it, so that a scanner which was replaced stops writing.
import type { AlbumChange, ApplyChangesRequest, Photo } from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import { indexBy } from '../platform/index-by.js';
import { TimeSlices } from '../platform/time-slices.js';
import { manifestLength } from '../media/manifest.js';
import { decodePhoto } from '../media/photo-record.js';
import { type AlbumChanger, changeAlbum, changeAlbums } from './albums.js';
import { renewLease } from './lease.js';
import type { Revision } from './revision.js';
import { buildManifest, manifestOf, manifestWith, manifestWithout } from './manifests.js';
import { type AlbumRecord, BATCH, type CatalogStore } from './store/store.js';

const ALBUMS_AT_ONCE = 100;

/** A photo leaves its manifest before its record says so. So a manifest never names another album's photo. */
async function writePhotos(
  store: CatalogStore,
  photos: Photo[],
  previous: Photo[],
  encoded?: ReadonlyMap<Photo, Buffer>,
): Promise<void> {
  const byId = new Map(photos.map((photo) => [photo.id, photo]));
  const leaving: Photo[] = [];
  const outdatedFailures: number[] = [];
  for (const photo of previous) {
    const { id, albumId, original, missing } = photo;
    const next = byId.get(id);
    if (!next || missing) continue;
    if (next.missing || next.albumId !== albumId) leaving.push(photo);
    if (next.missing || next.original?.contentVersion !== original?.contentVersion) outdatedFailures.push(id);
  }
  for (const [albumId, leavers] of indexBy(leaving, (photo) => [photo.albumId])) {
    const ids = new Set(leavers.map(({ id }) => id));
    await changeAlbum(
      store.albums,
      albumId,
      (album) => album && { ...album, roster: manifestWithout(album.roster, ids) },
    );
  }
  if (outdatedFailures.length > 0) await store.failures.remove(outdatedFailures);
  await store.photos.put(photos, encoded);
}

async function markMissing(store: CatalogStore, ids: number[]): Promise<void> {
  const previous = await store.photos.get(ids);
  await writePhotos(
    store,
    previous.map((photo) => (photo.missing ? photo : { ...photo, missing: true, missingSince: Date.now() })),
    previous,
  );
}

/** `justStored` are the photos of this very call. A new album that has no others need not be read back. */
async function manifestAfter(
  store: CatalogStore,
  { id, addedPhotoIds }: AlbumChange,
  before: AlbumRecord | undefined,
  justStored: ReadonlyMap<number, Photo[]>,
): Promise<Buffer> {
  if (addedPhotoIds.length === 0) return buildManifest(store.photos, id);
  if (before)
    return (
      (await manifestWith(store.photos, before.roster, addedPhotoIds)) ?? buildManifest(store.photos, id)
    );
  const photos = justStored.get(id);
  return photos?.length === addedPhotoIds.length ? manifestOf(photos) : buildManifest(store.photos, id);
}

/**
 * Each album gets a new revision, even if its manifest is the same, as after a photo is renamed: gateways keep
 * a photo's details until its album's revision changes.
 * Gives whether all the albums are new.
 */
async function writeAlbums(
  store: CatalogStore,
  albums: readonly AlbumChange[],
  justStored: ReadonlyMap<number, Photo[]>,
  fence: () => Promise<unknown>,
): Promise<boolean> {
  let allNew = true;
  const changes = new Map<number, AlbumChanger>();
  const gainingIds = albums.flatMap(({ id, addedPhotoIds }) => (addedPhotoIds.length > 0 ? id : []));
  const before = new Map((await store.albums.get(gainingIds)).map((album) => [album.id, album]));
  for (const change of albums) {
    const { id, source } = change;
    const roster = await manifestAfter(store, change, before.get(id), justStored);
    const count = manifestLength(roster);
    changes.set(id, (stored) => {
      allNew &&= !stored;
      const album = stored ?? (source && { id, source, edits: {}, addedAt: Date.now(), lastPhotoCount: 0 });
      if (!album) return undefined;
      const lastPhotoCount = count || album.lastPhotoCount;
      return { ...album, source: source ?? album.source, roster, missing: count === 0, lastPhotoCount };
    });
  }
  await fence();
  await changeAlbums(store.albums, changes);
  return allNew;
}

/** Gives each photo with the bytes that it came as. */
async function decodeEach(records: readonly Buffer[]): Promise<Map<Photo, Buffer>> {
  const photos = new Map<Photo, Buffer>();
  const slices = new TimeSlices();
  for (const record of records) {
    photos.set(decodePhoto(record), record);
    if (slices.isOver()) await slices.next();
  }
  return photos;
}

export async function applyChanges(
  store: CatalogStore,
  request: ApplyChangesRequest,
  revision: Revision,
): Promise<void> {
  const encoded = await decodeEach(request.encodedPhotos);
  const photos = [...request.photos, ...encoded.keys()];
  const { missingPhotoIds, albums, finishedFolders, goneFolders } = request;
  const { supersededPhotoIds, supersededAlbumIds, mergedPhotoIds, collections, forgottenCollectionIds } =
    request;
  const slices = new TimeSlices();
  async function fence(): Promise<void> {
    // SQLite answers without a turn of the event loop, so pages get theirs here.
    if (slices.isOver()) await slices.next();
    await renewLease(store.scans, request.format2Lease || request.lease);
  }
  await fence();
  await store.folders.unsettle(request.begunFolders);
  async function forget(photoIds: number[]): Promise<void> {
    for (const ids of inBatches(photoIds, BATCH)) {
      await fence();
      await markMissing(store, ids);
      await store.photos.remove(ids);
    }
  }
  await forget(supersededPhotoIds);
  if (supersededAlbumIds.length > 0) await store.albums.remove(supersededAlbumIds);
  let onlyAdds =
    [missingPhotoIds, supersededPhotoIds, supersededAlbumIds, mergedPhotoIds].flat().length === 0;
  for (const batch of inBatches(photos, BATCH)) {
    await fence();
    const previous = await store.photos.get(batch.map(({ id }) => id));
    if (previous.length > 0) onlyAdds = false;
    await writePhotos(store, batch, previous, encoded);
  }
  await forget(mergedPhotoIds);
  for (const ids of inBatches(missingPhotoIds, BATCH)) {
    await fence();
    await markMissing(store, ids);
  }
  const justStored = indexBy(photos, ({ albumId, missing }) => (missing ? [] : [albumId]));
  for (const batch of inBatches(albums, ALBUMS_AT_ONCE)) {
    if (!(await writeAlbums(store, batch, justStored, fence))) onlyAdds = false;
  }
  if (collections.length + forgottenCollectionIds.length > 0) {
    await fence();
    await store.collections.put(collections);
    await store.collections.remove(forgottenCollectionIds);
    onlyAdds = false;
  }
  // The revision moves before the folders' digests are stored. If the process dies in between, the next scan
  // looks at those folders again.
  if (!onlyAdds) await revision.moveAndAnnounce();
  // An event makes visitors wait for the change, and new albums are private. Gateways find them within a second.
  else if (photos.length + albums.length > 0) await revision.move();
  await fence();
  await store.folders.put(finishedFolders);
  if (goneFolders.length > 0) await store.folders.remove(goneFolders);
}
