import type { CatalogServiceDefinition } from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import { GalleryError } from '../platform/errors.js';
import type { Client } from '../platform/rpc/client.js';
import { type Item, type Layout, layOut } from './layout.js';

/** A layout is held in memory for as long as its download runs. */
const MAX_PHOTOS = 100_000;

/** Lays out those of these photos that the catalog still has in the album. */
export async function prepareLayout(
  catalog: Client<CatalogServiceDefinition>,
  { albumId, photoIds }: { albumId: number; photoIds: number[] },
  signal: AbortSignal,
): Promise<Layout> {
  if (photoIds.length > MAX_PHOTOS) {
    throw new GalleryError('too-large', `An archive holds at most ${MAX_PHOTOS} photos: select fewer.`);
  }
  const found = new Map<number, Item>();
  for (const ids of inBatches(photoIds, 1000)) {
    for (const photo of (await catalog.GetPhotos({ ids }, { signal })).photos) {
      const { id, filename, takenAt, original, missing } = photo;
      if (original && !missing && photo.albumId === albumId) found.set(id, { filename, takenAt, original });
    }
  }
  if (found.size === 0) throw new GalleryError('not-found', 'None of these photos is in the album.');
  return layOut(photoIds.flatMap((id) => found.get(id) ?? []));
}
