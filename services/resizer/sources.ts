import type { CatalogServiceDefinition, Media, Original, Photo } from '../generated/catalog.js';
import { type Content, type ManifestEntry, manifestEntry, manifestLength } from '../media/manifest.js';
import { inBatches } from '../platform/batches.js';
import type { Client } from '../platform/rpc/peers.js';

const ALBUMS_A_CALL = 20;

/** A file to render: one version of a photo or video that a scan has read, and that was there when last seen. */
export interface RenderSource extends Content {
  photoId: number;
  albumId: number;
  original: Original;
  media: Media;
  /** Whether it is the version that lists show. */
  shown: boolean;
  /** Whether its video is the few seconds of a Live Photo or a motion photo. */
  motion: boolean;
}

/** The version of a photo that has this content, or the one that is shown if no content is named. */
export function sourceOf(photo: Photo, contentVersion?: string): RenderSource | undefined {
  const shown = contentVersion === undefined || contentVersion === photo.original?.contentVersion;
  const version = shown
    ? undefined
    : photo.versions.find(({ original }) => original?.contentVersion === contentVersion);
  const { original, media } = shown ? photo : (version ?? {});
  if (photo.missing || !original?.fingerprint || !media) return undefined;
  const video = media.kind === 'MEDIA_KIND_VIDEO';
  return {
    photoId: photo.id,
    albumId: photo.albumId,
    original,
    media,
    contentVersion: original.contentVersion,
    video,
    transparent: media.transparent,
    animated: media.animated,
    shown,
    motion: video ? version?.role === 'VERSION_ROLE_MOTION' : media.motionClip !== null,
  };
}

/** Only a JPEG can be decoded small. Any other file costs as much for a tile as for all, so it is decoded once. */
export const decodesSmall = ({ media }: RenderSource): boolean => media.contentType === 'image/jpeg';

export async function findSource(
  catalog: Client<CatalogServiceDefinition>,
  { photoId, contentVersion }: { photoId: number; contentVersion: string },
  signal: AbortSignal,
): Promise<RenderSource | undefined> {
  const [photo] = (await catalog.GetPhotos({ ids: [photoId] }, { signal })).photos;
  return photo && sourceOf(photo, contentVersion);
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
