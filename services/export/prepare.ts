import type { CatalogServiceDefinition } from '../generated/catalog.js';
import type { PrepareArchiveRequest } from '../generated/export.js';
import { inBatches } from '../platform/batches.js';
import type { Client } from '../platform/rpc/client.js';
import { fileArchived } from '../platform/storage/refusals.js';
import { exportError } from './error-codes.js';
import { type Item, type Layout, layOut } from './layout.js';
import { type Notice, noticeOf } from './notice.js';

/** A layout is held in memory for as long as its download runs. */
const MAX_PHOTOS = 100_000;

/** Those of these photos that the catalog still has in the album, with the content that was checked. */
export async function findItems(
  catalog: Client<CatalogServiceDefinition>,
  { albumId, photoIds, contentVersions }: PrepareArchiveRequest,
  signal: AbortSignal,
): Promise<Item[]> {
  if (photoIds.length > MAX_PHOTOS) {
    throw exportError('archive-too-large', { limit: MAX_PHOTOS });
  }
  // A scan may have just found a hidden photo's content in one's place.
  const checked = new Map(photoIds.map((id, index) => [id, contentVersions[index]]));
  const found = new Map<number, Item>();
  for (const ids of inBatches(photoIds, 1000)) {
    for (const photo of (await catalog.GetPhotos({ ids }, { signal })).photos) {
      const { id, filename, takenAt, original, missing } = photo;
      if (!original || missing || photo.albumId !== albumId) continue;
      if (original.contentVersion === checked.get(id)) found.set(id, { filename, takenAt, original });
    }
  }
  if (found.size === 0) throw exportError('archive-empty');
  return photoIds.flatMap((id) => found.get(id) ?? []);
}

/** An archive's length is stated before its first byte, so what cannot be read is left out now. */
export function layOutWithout(
  archived: ReadonlySet<string>,
  items: readonly Item[],
): { layout: Layout; notice?: Notice } {
  const readable = items.filter(({ original }) => !archived.has(original.key));
  const [leftOut, ...more] = items.filter(({ original }) => archived.has(original.key));
  if (!leftOut) return { layout: layOut(items) };
  if (readable.length === 0) throw fileArchived();
  const notice = noticeOf([leftOut, ...more]);
  return { layout: layOut([...readable, notice.item]), notice };
}
