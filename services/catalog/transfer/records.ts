import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Photo } from '../../generated/catalog.js';
import { hasChoice } from '../../media/versions.js';
import { inBatches } from '../../platform/batches.js';
import { type AlbumSummary, BATCH, type CatalogStore } from '../store/store.js';

/** Renews the lease that keeps scans out, and rejects once it is lost. */
export type Renew = () => Promise<unknown>;

export function isEdited({ edits }: AlbumSummary): boolean {
  return Object.values(edits).some(Boolean);
}

export async function* photoPages(store: CatalogStore, renew: Renew): AsyncGenerator<Photo[]> {
  for (let afterId = 0; ; await yieldToEventLoop()) {
    await renew();
    const page = await store.photos.page('all', afterId, BATCH);
    const last = page.at(-1);
    if (!last) return;
    afterId = last.id;
    yield page;
  }
}

export async function hasChosenShots(store: CatalogStore): Promise<boolean> {
  for await (const page of photoPages(store, () => Promise.resolve())) if (page.some(hasChoice)) return true;
  return false;
}

export async function dropPhotos(
  store: CatalogStore,
  photoIds: readonly number[],
  renew: Renew,
): Promise<void> {
  for (const ids of inBatches(photoIds, BATCH)) {
    await renew();
    await store.failures.remove(ids);
    await store.photos.remove(ids);
    await yieldToEventLoop();
  }
}

/** So that the next scan passes over no folder. */
export async function unsettleFolders(store: CatalogStore): Promise<void> {
  await store.folders.unsettle((await store.folders.list()).map(({ path }) => path));
}
