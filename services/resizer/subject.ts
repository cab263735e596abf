import type { CatalogServiceDefinition, Media, Original, Photo } from '../generated/catalog.js';
import type { Content } from '../media/manifest.js';
import type { Client } from '../platform/rpc/client.js';

/** A photo or video that a scan has read, and whose file was there when last seen. */
export interface Subject extends Content {
  photoId: number;
  original: Original;
  media: Media;
}

export function subjectOf({ id, original, media, missing }: Photo): Subject | undefined {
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

export async function findSubject(
  catalog: Client<CatalogServiceDefinition>,
  photoId: number,
  signal: AbortSignal,
): Promise<Subject | undefined> {
  const [photo] = (await catalog.GetPhotos({ ids: [photoId] }, { signal })).photos;
  return photo && subjectOf(photo);
}
