import type { ScanningServiceDefinition } from '../generated/catalog.js';
import { MAX_ID } from '../platform/ids.js';
import type { Handlers } from '../platform/rpc/endpoint.js';
import { applyChanges } from './apply-changes.js';
import { catalogError } from './error-codes.js';
import { collectionOf } from './collections.js';
import { releaseLease, renewLease } from './lease.js';
import { recentPhotos } from './recent-photos.js';
import type { Revision } from './revision.js';
import { claimScan, finishScan, queueScan } from './scan-queue.js';
import { countSharedPictures } from './shared-pictures.js';
import { BATCH, type CatalogStore, type Counter } from './store/store.js';

/** A scanner that is running asks for work every second. */
const SCANNER_SILENCE_MS = 5000;

export function scanningHandlers(
  store: CatalogStore,
  revision: Revision,
): Handlers<ScanningServiceDefinition> {
  let newerScannerUntil = 0;

  async function reserve(counter: Counter, count: number, above: number): Promise<number> {
    if (count === 0) return 0;
    if (above > (await store.counters.read(counter))) await store.counters.raise(counter, above);
    const last = await store.counters.add(counter, count);
    if (last > MAX_ID) throw catalogError('ids-exhausted', { counter });
    return last - count + 1;
  }

  return {
    QueueScan: async ({ options }) => ({ scanId: await queueScan(store, options) }),
    async ClaimScan({ intervalSeconds, knowsCollections }) {
      if (knowsCollections) newerScannerUntil = Date.now() + SCANNER_SILENCE_MS;
      else if (Date.now() < newerScannerUntil || (await store.counters.read('collections')) > 0) return {};
      return claimScan(store, intervalSeconds);
    },
    async ReportProgress({ lease, counts, busySeconds }) {
      const id = await renewLease(store.scans, lease, busySeconds * 1000);
      if (counts) await store.scans.update(id, { counts });
      return {};
    },
    async FinishScan(request) {
      await revision.announce();
      await finishScan(store, request);
      return {};
    },
    async ReleaseScan({ lease }) {
      await releaseLease(store.scans, lease);
      return {};
    },
    GetInventory: async () => ({
      albums: (await store.albums.summaries()).map(({ edits, ...album }) => ({
        ...album,
        edited: Object.keys(edits).length > 0,
        coverPhotoId: edits.coverPhotoId,
      })),
      folders: await store.folders.list(),
      collections: (await store.collections.all()).map(collectionOf),
      knowsCollections: true,
    }),
    GetFolders: async ({ paths }) => ({ folders: await store.folders.get(paths) }),
    async ListPhotos({ folders, missing, afterId, addedSince }) {
      const photos = addedSince
        ? await recentPhotos(store.photos, addedSince, afterId, BATCH)
        : await store.photos.page(missing ? 'missing' : { folders }, afterId, BATCH);
      return { photos, nextAfterId: photos[BATCH - 1]?.id, knowsCollections: true };
    },
    CountSharedPictures: ({ albumIds }) => countSharedPictures(store, albumIds),
    ReserveIds: async ({ albums, photos, collections, aboveAlbumId, abovePhotoId, aboveCollectionId }) => ({
      firstAlbumId: await reserve('albums', albums, aboveAlbumId),
      firstPhotoId: await reserve('photos', photos, abovePhotoId),
      firstCollectionId: await reserve('collections', collections, aboveCollectionId),
    }),
    async ApplyChanges(request) {
      await applyChanges(store, request, revision);
      return {};
    },
  };
}
