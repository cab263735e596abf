// A view holds only what is there. Admins also manage what is missing, which they read from the catalog.
import type { Collection, Photo } from '../../generated/catalog.js';
import { inBatches } from '../../platform/batches.js';
import type { VisibleAlbum } from '../view/view.js';
import { type Context, oncePerRequest } from './context.js';
import type { TargetName } from './sharing.js';

/** As many as the catalog gives in one call. */
const PHOTOS_A_CALL = 1000;

/** For anyone but an admin there are none. */
export const missingAlbums = oncePerRequest(async ({ catalog, view }): Promise<VisibleAlbum[]> => {
  if (!view.can('admin')) return [];
  return (await catalog.ListMissing({ limit: 0 })).albums.filter(({ id }) => !view.album(id));
});

/** Likewise. */
export const missingCollections = oncePerRequest(async ({ collections, view }): Promise<Collection[]> => {
  if (!view.can('admin')) return [];
  return (await collections.ListCollections({})).collections.filter(({ id }) => !view.collection(id));
});

/** The catalog's records of these photos, missing or not. For anyone but an admin there are none. */
export async function photoRecords({ catalog, view }: Context, ids: readonly number[]): Promise<Photo[]> {
  const records: Photo[] = [];
  for (const batch of inBatches(view.can('admin') ? [...new Set(ids)] : [], PHOTOS_A_CALL))
    records.push(...(await catalog.GetPhotos({ ids: batch })).photos);
  return records;
}

/** The first of these ids that is of nothing, present or missing. */
export async function firstUnknown(
  context: Context,
  target: TargetName,
  ids: readonly number[],
): Promise<number | undefined> {
  const absent = ids.filter((id) => !context.view[target](id));
  for (const batch of inBatches(absent, PHOTOS_A_CALL)) {
    const load = { collection: missingCollections, album: missingAlbums, photo: photoRecords }[target];
    const records: readonly { id: number }[] = await load(context, batch);
    const known = new Set(records.map(({ id }) => id));
    const unknown = batch.find((id) => !known.has(id));
    if (unknown !== undefined) return unknown;
  }
  return undefined;
}
