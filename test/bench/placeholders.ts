import { randomBytes } from 'node:crypto';
import { openCatalogStore } from '../../services/catalog/store/open.js';
import { manifestEntry, manifestIds } from '../../services/media/manifest.js';
import { packPlaceholder, PLACEHOLDER_BYTES } from '../../services/media/placeholder.js';

/**
 * Gives every photo of a stopped gallery a placeholder, as rendering them all would. They are random, so that they
 * compress no better than those of real photos.
 */
export async function fillPlaceholders(data) {
  const store = await openCatalogStore({ kind: 'sqlite', folder: data });
  try {
    for (const { id } of await store.albums.revisions()) {
      const [{ roster }] = await store.albums.get([id]);
      await store.placeholders.put(
        manifestIds(roster).map((photoId, index) => {
          const { contentVersion } = manifestEntry(roster, index);
          return {
            photoId,
            record: packPlaceholder(photoId, contentVersion, randomBytes(PLACEHOLDER_BYTES)),
          };
        }),
      );
    }
  } finally {
    await store.close();
  }
}
