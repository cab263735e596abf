import { join } from 'node:path';
import { describeLocation, type StorageLocation } from '../platform/storage/settings.js';
import { cacheOf, dataFolderOf, isInside, lastPhotos, realPath, rememberPhotos } from './data-folder.js';
import { cliError } from './error-codes.js';
import type { AllSettings } from './settings.js';

export type StandaloneSettings = AllSettings & {
  GALLERY_DATA: string;
  GALLERY_PHOTO_STORAGE: StorageLocation;
  GALLERY_CACHE_STORAGE: StorageLocation;
};

/** Fills in where a standalone gallery keeps its data, its cache and its backups. */
export function withPlaces(settings: AllSettings, photos: StorageLocation): StandaloneSettings {
  const data = dataFolderOf(settings);
  const cache = cacheOf(settings);
  return {
    ...settings,
    GALLERY_DATA: data,
    GALLERY_PHOTO_STORAGE: photos,
    GALLERY_CACHE_STORAGE: cache,
    GALLERY_BACKUP_STORAGE: settings.GALLERY_BACKUP_STORAGE ?? {
      kind: 'folder',
      path: join(data, 'backups'),
    },
  };
}

function contains(outer: StorageLocation, inner: StorageLocation): boolean {
  if (outer.kind === 'folder') return inner.kind === 'folder' && isInside(outer.path, inner.path);
  return inner.kind === 's3' && describeLocation(inner).startsWith(describeLocation(outer));
}

/** Vitrine never writes among the originals, and never clears anything where they are. */
export function refuseOverlaps(settings: StandaloneSettings): void {
  const { GALLERY_DATA: data, GALLERY_PHOTO_STORAGE: photos, GALLERY_CACHE_STORAGE: cache } = settings;
  const [inPhotos, inCache] = [describeLocation(photos), describeLocation(cache)];
  if (contains(photos, { kind: 'folder', path: data })) {
    throw cliError('data-inside-photos', { data, photos: inPhotos });
  }
  if (contains(photos, cache)) {
    throw cliError('cache-inside-photos', { cache: inCache, photos: inPhotos });
  }
  if (contains(cache, photos)) {
    throw cliError('photos-inside-cache', { photos: inPhotos, cache: inCache });
  }
}

/** The photos are never written to, and the cache may be emptied at any time. */
export function refuseMisplacedBackups(settings: AllSettings): void {
  const { GALLERY_BACKUP_STORAGE: backups, GALLERY_PHOTO_STORAGE: photos } = settings;
  const outer = backups && [photos, cacheOf(settings)].find((place) => place && contains(place, backups));
  if (outer)
    throw cliError('backups-misplaced', {
      backups: describeLocation(backups),
      outer: describeLocation(outer),
    });
}

/** Policies follow paths, so those of one library must never be applied to another by mistake. */
export function claimPhotos(
  { GALLERY_DATA: data, GALLERY_PHOTO_STORAGE: photos }: StandaloneSettings,
  moved: boolean,
): void {
  const now = photos.kind === 'folder' ? realPath(photos.path) : describeLocation(photos);
  const before = lastPhotos(data);
  if (before === now) return;
  if (before !== undefined && !moved) {
    throw cliError('other-photo-folder', { data, before, now });
  }
  rememberPhotos(data, now);
}
