import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type {
  ListMissingRequest,
  ListMissingResponseInit,
  Photo,
  PurgeMissingRequest,
  PurgeMissingResponse,
} from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import { albumOf } from './albums.js';
import { betweenScans } from './lease.js';
import { BATCH, type CatalogStore } from './store/store.js';

export async function listMissing(
  store: CatalogStore,
  { offset, limit }: ListMissingRequest,
): Promise<ListMissingResponseInit> {
  const { photos, total } = await store.photos.missing(offset, limit);
  const albums = await store.albums.summaries('missing');
  return {
    albums: albums.map((album) => albumOf({ ...album, roster: Buffer.alloc(0) })),
    photos,
    photoTotal: total,
  };
}

/** Never during a scan, which might be bringing one of them back just as its policy is forgotten. */
export function purgeMissing(
  store: CatalogStore,
  request: PurgeMissingRequest,
): Promise<PurgeMissingResponse> {
  return betweenScans(store.scans, async (renew) => {
    const named = new Set(request.albumIds);
    const albumIds = new Set<number>();
    for (const { id } of await store.albums.summaries('missing')) {
      if (!request.all && !named.has(id)) continue;
      await renew();
      // An interrupted scan may have given it photos and no manifest yet.
      if ((await store.photos.page({ albumId: id }, 0, 1)).length === 0) albumIds.add(id);
    }

    const photoIds: number[] = [];
    async function forget(photos: Photo[]): Promise<void> {
      await renew();
      const ids = photos.filter(({ missing }) => missing).map(({ id }) => id);
      if (ids.length > 0) await store.photos.remove(ids);
      photoIds.push(...ids);
    }
    for (const ids of inBatches(request.photoIds, BATCH)) await forget(await store.photos.get(ids));
    for (let afterId = request.all || albumIds.size > 0 ? 0 : undefined; afterId !== undefined;) {
      const page: Photo[] = await store.photos.page('missing', afterId, BATCH);
      await forget(page.filter(({ albumId }) => request.all || albumIds.has(albumId)));
      afterId = page.at(-1)?.id;
      await yieldToEventLoop();
    }
    await renew();
    await store.albums.remove([...albumIds]);
    return { albumIds: [...albumIds], photoIds };
  });
}
