import type { RestoreRequest, SavedAlbum } from '../../generated/catalog.js';
import { manifestLength } from '../../media/manifest.js';
import { changeAlbum } from '../albums.js';
import { catalogError } from '../error-codes.js';
import { renewLease } from '../lease.js';
import { buildManifest } from '../manifests.js';
import type { CatalogStore } from '../store/store.js';
import { dropPhotos, photoPages, type Renew } from './records.js';

async function clear(store: CatalogStore, renew: Renew): Promise<void> {
  await store.folders.remove((await store.folders.list()).map(({ path }) => path));
  await store.albums.remove((await store.albums.summaries()).map(({ id }) => id));
  await store.collections.remove((await store.collections.all()).map(({ id }) => id));
  for await (const page of photoPages(store, renew)) {
    await dropPhotos(
      store,
      page.map(({ id }) => id),
      renew,
    );
  }
}

async function putAlbum(store: CatalogStore, saved: SavedAlbum): Promise<void> {
  const { id, source, addedAt, lastPhotoCount, name, date, category, description, coverPhotoId } = saved;
  if (!id || !source) throw catalogError('backup-album-invalid');
  const edits = Object.fromEntries(
    Object.entries({ name, date, category, description, coverPhotoId }).filter(([, value]) => value),
  );
  const roster = await buildManifest(store.photos, id);
  const missing = manifestLength(roster) === 0;
  await changeAlbum(store.albums, id, () => ({
    id,
    source,
    edits,
    addedAt,
    lastPhotoCount,
    roster,
    missing,
  }));
}

export async function restore(store: CatalogStore, request: RestoreRequest): Promise<void> {
  const renew = (): Promise<number> => renewLease(store.scans, request.lease);
  await renew();
  if (request.clear) await clear(store, renew);
  if (request.photos.length > 0) await store.photos.put(request.photos);
  for (const album of request.albums) {
    await renew();
    await putAlbum(store, album);
  }
  await store.collections.put(request.collections);
  for (const { id, name, description, coverPhotoId } of request.collections) {
    if (name || description || coverPhotoId)
      await store.collections.edit(id, { name, description, coverPhotoId });
  }
  if (request.lastIds) {
    await store.counters.raise('collections', request.lastIds.collection);
    await store.counters.raise('albums', request.lastIds.album);
    await store.counters.raise('photos', request.lastIds.photo);
  }
}
