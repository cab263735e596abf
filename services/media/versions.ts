import type { Photo } from '../generated/catalog.js';
import { displayKey, nameOf } from '../platform/storage/keys.js';
import type { Content } from './manifest.js';

type Shot = Pick<Photo, 'filename' | 'original' | 'media' | 'role' | 'versions'>;

/** The same shot, showing its version with this content. It stays as it is if it has no such other version. */
export function showingVersion<T extends Shot>(shot: T, contentVersion: string): T {
  const chosen = shot.versions.find(({ original }) => original?.contentVersion === contentVersion);
  if (!chosen) return shot;
  const { role, original, media } = shot;
  return {
    ...shot,
    ...chosen,
    filename: displayKey(nameOf(chosen.original?.key ?? '')),
    versions: shot.versions.map((version) => (version === chosen ? { role, original, media } : version)),
  };
}

/** What the renditions of the version that a record shows depend on. */
export function contentOf(shot: Shot | undefined): Content | undefined {
  if (!shot?.original || !shot.media) return undefined;
  const { kind, transparent, animated } = shot.media;
  return {
    contentVersion: shot.original.contentVersion,
    video: kind === 'MEDIA_KIND_VIDEO',
    transparent,
    animated,
  };
}

/** Whether an admin has made a choice here that no scan would make again. */
export function hasChoice({ versionChosen, clipShown }: Pick<Photo, 'versionChosen' | 'clipShown'>): boolean {
  return versionChosen || clipShown === false;
}
