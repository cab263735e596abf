import type { TransferServiceDefinition } from '../../generated/catalog.js';
import type { Handlers } from '../../platform/rpc/endpoint.js';
import { catalogError } from '../error-codes.js';
import { collectionOf } from '../collections.js';
import { awaitLease, releaseLease } from '../lease.js';
import { BATCH, type CatalogStore } from '../store/store.js';
import { importAlbums } from './import.js';
import { hasChosenShots, isEdited } from './records.js';
import { restore } from './restore.js';

export function transferHandlers(
  store: CatalogStore,
  announce: () => Promise<void>,
): Handlers<TransferServiceDefinition> {
  return {
    ImportAlbums: (request) => importAlbums(store, request, announce),
    ExportPhotos: async ({ afterId }) => ({ photos: await store.photos.page('all', afterId, BATCH) }),
    async ExportAlbums() {
      const albums = await store.albums.summaries();
      return {
        albums: albums.map(({ id, source, edits, addedAt, lastPhotoCount }) => ({
          id,
          source,
          ...edits,
          addedAt,
          lastPhotoCount,
        })),
        lastIds: {
          album: await store.counters.read('albums'),
          photo: await store.counters.read('photos'),
          collection: await store.counters.read('collections'),
        },
        collections: await store.collections.all(),
      };
    },
    async BeginRestore({ replace }) {
      const edited =
        (await store.albums.summaries()).some(isEdited) ||
        (await store.collections.all()).some((each) => collectionOf(each).edited);
      if (!replace && edited) {
        throw catalogError('restore-undoes-edits');
      }
      if (!replace && (await hasChosenShots(store))) {
        throw catalogError('restore-undoes-versions');
      }
      return { lease: await awaitLease(store.scans) };
    },
    async Restore(request) {
      await restore(store, request);
      return {};
    },
    async EndRestore({ lease }) {
      await announce();
      await releaseLease(store.scans, lease);
      return { revision: await store.counters.read('revision') };
    },
  };
}
