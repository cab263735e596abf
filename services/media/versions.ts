import type { Photo } from '../generated/catalog.js';
import { displayKey, nameOf } from '../platform/storage/keys.js';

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
