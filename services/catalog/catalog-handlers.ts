import type { CatalogServiceDefinition, Scan, ScanInit } from '../generated/catalog.js';
import { MAX_ALBUM_TILES } from '../media/tiles.js';
import type { Handlers } from '../platform/rpc/endpoint.js';
import type { AlbumIndexes } from './album-indexes.js';
import { albumOf, editAlbum } from './albums.js';
import { catalogError } from './error-codes.js';
import { listMissing, purgeMissing } from './missing.js';
import { queryPhotos, searchPhotos } from './photo-query.js';
import { listMissingPlaceholders, setPlaceholders } from './placeholders.js';
import { renderStatus, setRenderFailure } from './rendering.js';
import { KEPT_SCANS } from './scan-queue.js';
import { editShot, showOlderClips } from './shots.js';
import type { CatalogStore } from './store/store.js';

function atMost(limit: number, asked: number, what: string): void {
  if (asked > limit) throw catalogError('too-many-asked', { limit, what });
}

/** A scan that has not started has counted nothing, which callers read as zeros. */
const withCounts = (scan: Scan): ScanInit => ({ ...scan, counts: scan.counts ?? {} });

export function catalogHandlers(
  store: CatalogStore,
  announce: () => Promise<void>,
  indexes: AlbumIndexes,
): Handlers<CatalogServiceDefinition> {
  return {
    GetRevision: async () => ({ revision: await store.counters.read('revision') }),
    async ListAlbumRevisions() {
      const albums = await store.albums.revisions();
      return { albumIds: albums.map(({ id }) => id), revisions: albums.map(({ revision }) => revision) };
    },
    async GetAlbums({ ids }) {
      atMost(100, ids.length, 'albums');
      return { albums: (await store.albums.get(ids)).map(albumOf) };
    },
    async GetPhotos({ ids }) {
      atMost(1000, ids.length, 'photos');
      return { photos: await store.photos.get(ids) };
    },
    SearchPhotos: async ({ query }) => ({ photoIds: await searchPhotos(store, query) }),
    QueryPhotos(request) {
      atMost(1000, request.limit, 'photos');
      return queryPhotos(store, request);
    },
    async GetAlbumIndexes(request) {
      atMost(500, request.albumIds.length, 'albums');
      return { indexes: await indexes.get(request) };
    },
    GetAlbumTiles(request) {
      atMost(MAX_ALBUM_TILES, request.photoIds.length, 'photos');
      return indexes.tiles(request);
    },
    async EditAlbum(request) {
      const album = await editAlbum(store.albums, request);
      await announce();
      return { album };
    },
    async EditShot(request) {
      await editShot(store, request).finally(announce);
      return {};
    },
    ShowOlderClips: async () => ({ photoCount: await showOlderClips(store).finally(announce) }),
    ListMissing(request) {
      atMost(1000, request.limit, 'photos');
      return listMissing(store, request);
    },
    async PurgeMissing(request) {
      const purged = await purgeMissing(store, request);
      await announce();
      return purged;
    },
    async GetScan({ id }) {
      const scan = await store.scans.get(id);
      if (!scan) throw catalogError('scan-not-found');
      return { scan: withCounts(scan) };
    },
    async ListScans({ limit }) {
      atMost(KEPT_SCANS, limit, 'scans');
      return { scans: (await store.scans.latest(limit || KEPT_SCANS)).map(withCounts) };
    },
    async MarkRendered({ albumId, albumRevision, tilesOnly }) {
      if (tilesOnly) await store.albums.markTiled(albumId, albumRevision);
      else await store.albums.markRendered(albumId, albumRevision);
      return {};
    },
    async SetRenderFailure(request) {
      await setRenderFailure(store, request);
      return {};
    },
    async SetPlaceholders({ placeholders }) {
      atMost(1000, placeholders.length, 'photos');
      await setPlaceholders(store, placeholders);
      return {};
    },
    async GetPlaceholders({ photoIds }) {
      atMost(1000, photoIds.length, 'photos');
      return { records: await store.placeholders.get(photoIds) };
    },
    async ListMissingPlaceholders({ albumIds }) {
      atMost(100, albumIds.length, 'albums');
      return { manifest: await listMissingPlaceholders(store, albumIds) };
    },
    GetRenderStatus: () => renderStatus(store),
  };
}
