import type { Placeholder } from '../generated/catalog.js';
import { manifestEntry, manifestIds, type ManifestEntry, packManifest } from '../media/manifest.js';
import { packPlaceholder, PLACEHOLDER_BYTES, readPlaceholders } from '../media/placeholder.js';
import { inBatches } from '../platform/batches.js';
import { BATCH, type CatalogStore } from './store/store.js';

/** No revision moves, since that would empty the gateways' caches. A gateway asks again for those that it lacks. */
export async function setPlaceholders(store: CatalogStore, placeholders: Placeholder[]): Promise<void> {
  const photos = await store.photos.get(placeholders.map(({ photoId }) => photoId));
  const versions = new Map(photos.map(({ id, original }) => [id, original?.contentVersion]));
  await store.placeholders.put(
    placeholders
      .filter((each) => each.value.length === PLACEHOLDER_BYTES)
      .filter((each) => each.contentVersion === versions.get(each.photoId))
      .map(({ photoId, contentVersion, value }) => ({
        photoId,
        record: packPlaceholder(photoId, contentVersion, value),
      })),
  );
}

export async function listMissingPlaceholders(store: CatalogStore, albumIds: number[]): Promise<Buffer> {
  const missing: ManifestEntry[] = [];
  for (const { roster } of await store.albums.get(albumIds)) {
    const entries = manifestIds(roster).map((_id, index) => manifestEntry(roster, index));
    for (const batch of inBatches(entries, BATCH)) {
      const find = readPlaceholders(await store.placeholders.get(batch.map(({ id }) => id)));
      missing.push(...batch.filter(({ id, contentVersion }) => !find(id, contentVersion)));
    }
  }
  return packManifest(missing);
}
