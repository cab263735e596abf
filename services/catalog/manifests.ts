import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Photo } from '../generated/catalog.js';
import { packManifest, manifestEntry, type ManifestEntry, manifestIds } from '../media/manifest.js';
import { BATCH, type PhotoStore } from './store/store.js';

const naturally = new Intl.Collator('en', { numeric: true });

type Ordered = ManifestEntry & Pick<Photo, 'takenAt' | 'filename'>;

function inAlbumOrder(a: Ordered, b: Ordered): number {
  if (a.takenAt !== b.takenAt) return a.takenAt < b.takenAt ? -1 : 1;
  return naturally.compare(a.filename, b.filename) || a.id - b.id;
}

/** An album's manifest, from the records of its photos. */
export async function buildManifest(photos: PhotoStore, albumId: number): Promise<Buffer> {
  const entries: Ordered[] = [];
  for (let full = true; full; await yieldToEventLoop()) {
    const page = await photos.page({ albumId }, entries.at(-1)?.id ?? 0, BATCH);
    for (const { id, takenAt, filename, original, media } of page) {
      entries.push({
        id,
        takenAt,
        filename,
        contentVersion: original?.contentVersion ?? '',
        video: media?.kind === 'MEDIA_KIND_VIDEO',
        transparent: media?.transparent ?? false,
        animated: media?.animated ?? false,
      });
    }
    full = page.length === BATCH;
  }
  return packManifest(entries.sort(inAlbumOrder));
}

export function manifestWithout(roster: Buffer, ids: ReadonlySet<number>): Buffer {
  return packManifest(
    manifestIds(roster).flatMap((id, index) => (ids.has(id) ? [] : manifestEntry(roster, index))),
  );
}
