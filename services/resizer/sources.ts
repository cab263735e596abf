import type { CatalogServiceDefinition, Media, Original, Photo } from '../generated/catalog.js';
import { type Content, type ManifestEntry, manifestEntry, manifestLength } from '../media/manifest.js';
import { inBatches } from '../platform/batches.js';
import type { Client } from '../platform/rpc/client.js';

const ALBUMS_A_CALL = 20;

/** A photo or video that a scan has read, and whose file was there when last seen. */
export interface RenderSource extends Content {
  photoId: number;
  original: Original;
  media: Media;
}

export function sourceOf({ id, original, media, missing }: Photo): RenderSource | undefined {
  if (missing || !original?.fingerprint || !media) return undefined;
  const { transparent, animated } = media;
  const video = media.kind === 'MEDIA_KIND_VIDEO';
  return {
    photoId: id,
    original,
    media,
    contentVersion: original.contentVersion,
    video,
    transparent,
    animated,
  };
}

export async function findSource(
  catalog: Client<CatalogServiceDefinition>,
  photoId: number,
  signal: AbortSignal,
): Promise<RenderSource | undefined> {
  const [photo] = (await catalog.GetPhotos({ ids: [photoId] }, { signal })).photos;
  return photo && sourceOf(photo);
}

/** The photos of every album that is not missing, an album at a time, those found last first. */
export async function* allManifests(
  catalog: Client<CatalogServiceDefinition>,
  signal: AbortSignal,
): AsyncGenerator<ManifestEntry[]> {
  const { albumIds } = await catalog.ListAlbumRevisions({}, { signal });
  for (const ids of inBatches(
    albumIds.sort((a, b) => b - a),
    ALBUMS_A_CALL,
  )) {
    for (const { roster } of (await catalog.GetAlbums({ ids }, { signal })).albums) {
      yield Array.from({ length: manifestLength(roster) }, (_, index) => manifestEntry(roster, index));
    }
  }
}
