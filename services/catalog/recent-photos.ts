import type { Photo } from '../generated/catalog.js';
import { MAX_ID } from '../platform/ids.js';
import type { PhotoStore } from './store/store.js';

/** Ids rise with time, so bisection finds where the recent photos begin, and no index has to be kept for it. */
async function lastIdBefore(photos: PhotoStore, since: number): Promise<number> {
  let [low, high] = [0, MAX_ID];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const [next] = await photos.page('all', middle, 1);
    if (next && next.addedAt < since) low = next.id;
    else high = middle;
  }
  return low;
}

/** A page of all photos, missing ones included, that starts no earlier than the first one added since then. */
export async function recentPhotos(
  photos: PhotoStore,
  since: number,
  afterId: number,
  limit: number,
): Promise<Photo[]> {
  return photos.page('all', afterId || (await lastIdBefore(photos, since)), limit);
}
