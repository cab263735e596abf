import type { ManifestEntry } from '../media/manifest.js';
import { RESIZER } from '../platform/rpc/contracts.js';
import type { MailParts } from './parts.js';

/** The owner may have made the preset `thumb` far larger than a mail should be. */
const MAX_BYTES = 200_000;
const RENDER_DEADLINE_MS = 30_000;

/** The JPEG thumbnails of these photos, by id. Renditions hold no metadata. One that cannot be had is left out. */
export async function loadThumbnails(
  { peers, cache, log }: MailParts,
  photos: readonly ManifestEntry[],
): Promise<Map<number, Buffer>> {
  const thumbnails = new Map<number, Buffer>();
  await Promise.all(
    photos.map(async ({ id: photoId, contentVersion }) => {
      try {
        const { key, size } = await peers
          .client(RESIZER)
          .Render(
            { photoId, contentVersion, preset: 'thumb', format: 'jpeg' },
            { deadlineMs: RENDER_DEADLINE_MS },
          );
        if (size <= MAX_BYTES) thumbnails.set(photoId, await cache.readBytes(key, 0, size));
      } catch (err) {
        log.info({ err, photoId }, 'a notice goes without this thumbnail');
      }
    }),
  );
  return thumbnails;
}
