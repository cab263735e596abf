import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Photo } from '../generated/catalog.js';
import {
  manifestEntry,
  type ManifestEntry,
  manifestIds,
  packManifest,
  sliceManifest,
} from '../media/manifest.js';
import { BATCH, type PhotoStore } from './store/store.js';

const naturally = new Intl.Collator('en', { numeric: true });

type Ordered = ManifestEntry & Pick<Photo, 'takenAt' | 'sequence' | 'filename'>;

function inAlbumOrder(a: Ordered, b: Ordered): number {
  if (a.takenAt !== b.takenAt) return a.takenAt < b.takenAt ? -1 : 1;
  return a.sequence - b.sequence || naturally.compare(a.filename, b.filename) || a.id - b.id;
}

function entryOf({ id, takenAt, sequence, filename, original, media, formerIds }: Photo): Ordered {
  return {
    id,
    takenAt,
    sequence,
    filename,
    contentVersion: original?.contentVersion ?? '',
    video: media?.kind === 'MEDIA_KIND_VIDEO',
    transparent: media?.transparent ?? false,
    animated: media?.animated ?? false,
    hasFormerIds: formerIds.length > 0,
  };
}

export function manifestOf(photos: readonly Photo[]): Buffer {
  return packManifest(photos.map(entryOf).sort(inAlbumOrder));
}

/** An album's manifest, from the stored records of its photos. */
export async function buildManifest(photos: PhotoStore, albumId: number): Promise<Buffer> {
  const entries: Ordered[] = [];
  for (let full = true; full; await yieldToEventLoop()) {
    const page = await photos.page({ albumId }, entries.at(-1)?.id ?? 0, BATCH);
    entries.push(...page.map(entryOf));
    full = page.length === BATCH;
  }
  return packManifest(entries.sort(inAlbumOrder));
}

/** A manifest with some more photos, each placed by bisection. Undefined where building it anew costs less. */
export async function manifestWith(
  photos: PhotoStore,
  manifest: Buffer,
  addedIds: readonly number[],
): Promise<Buffer | undefined> {
  const ids = manifestIds(manifest);
  if (addedIds.length > Math.min(BATCH, ids.length / 100) || addedIds.some((id) => ids.includes(id)))
    return undefined;
  const parts: Buffer[] = [];
  let copied = 0;
  for (const entry of (await photos.get(addedIds)).map(entryOf).sort(inAlbumOrder)) {
    let [low, high] = [copied, ids.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const [other] = await photos.get(ids.slice(middle, middle + 1));
      if (other && inAlbumOrder(entryOf(other), entry) < 0) low = middle + 1;
      else high = middle;
    }
    parts.push(sliceManifest(manifest, copied, low), packManifest([entry]));
    copied = low;
  }
  return Buffer.concat([...parts, sliceManifest(manifest, copied, ids.length)]);
}

export function manifestWithout(manifest: Buffer, ids: ReadonlySet<number>): Buffer {
  return packManifest(
    manifestIds(manifest).flatMap((id, index) => (ids.has(id) ? [] : manifestEntry(manifest, index))),
  );
}
