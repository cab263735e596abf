import { AlbumIndexes } from '../../services/catalog/album-indexes.js';
import { changeAlbum } from '../../services/catalog/albums.js';
import { catalogHandlers } from '../../services/catalog/catalog-handlers.js';
import { collectionHandlers } from '../../services/catalog/collections.js';
import { buildManifest } from '../../services/catalog/manifests.js';
import { openCatalogStore } from '../../services/catalog/store/open.js';
import { decodePhoto, encodePhoto } from '../../services/media/photo-record.js';
import { CatalogCache } from '../../services/gateway/view/catalog-cache.js';
import { ScopeSets } from '../../services/media/scope-sets.js';
import { View } from '../../services/gateway/view/view.js';
import { CATALOG, COLLECTIONS } from '../../services/platform/rpc/contracts.js';
import { endpoint } from '../../services/platform/rpc/endpoint.js';
import { log, startRig } from './services.js';

export const WORLD = { south: -90, west: -180, north: 90, east: 180 };

/** A photo's record. Fields that a Photo does not have go in its `media`. */
function record({
  id,
  albumId,
  filename = 'x.jpg',
  takenAt,
  takenPrecision,
  sequence,
  content = 'a',
  ...media
}) {
  const original = { key: `${albumId}/${id}`, contentVersion: content.repeat(32) };
  return decodePhoto(
    encodePhoto({ id, albumId, filename, takenAt, takenPrecision, sequence, original, media }),
  );
}

/** A real catalog that a test fills through its store, and views of it for any scope. */
export async function startCatalogWithViews(database) {
  const rig = await startRig();
  const store = await openCatalogStore(database);
  const indexes = new AlbumIndexes(store, log);
  const handlers = catalogHandlers(store, undefined, indexes);
  const asked = [];
  function GetAlbumIndexes(request) {
    asked.push(...request.albumIds);
    return handlers.GetAlbumIndexes(request);
  }
  await rig.add({
    endpoints: [
      endpoint(CATALOG, { ...handlers, GetAlbumIndexes }),
      endpoint(COLLECTIONS, collectionHandlers(store)),
    ],
    stop: () => store.close(),
  });
  const catalog = rig.peers.client(CATALOG);
  const catalogCache = new CatalogCache(catalog, rig.peers.client(COLLECTIONS));

  return {
    store,
    indexes,
    /** The albums whose indexes the views have asked for. */
    asked,
    stop: () => rig.stop(),
    /** Writes photos, and then the manifests of these albums, as a scan does. */
    async write(albums, photos) {
      await store.photos.put(photos.map(record));
      for (const { id, name = `Album ${id}`, path = name, date = '' } of albums) {
        const roster = await buildManifest(store.photos, id);
        const source = { path, name, date, category: '' };
        const album = { id, source, edits: {}, missing: false, addedAt: 0, lastPhotoCount: 0, roster };
        await changeAlbum(store.albums, id, () => album);
      }
      await store.counters.add('revision', 1);
    },
    async view(scope) {
      const library = await catalogCache.library(await store.counters.read('revision'));
      return new View({ viewer: { permissions: [] }, scope: new ScopeSets(scope) }, library, {
        catalog,
        catalogCache,
      });
    },
  };
}
