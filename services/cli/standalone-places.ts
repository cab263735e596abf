import { GalleryError } from '../platform/errors.js';
import { describeLocation, type StorageLocation } from '../platform/storage/settings.js';
import { cacheOf, dataFolderOf, isInside, lastPhotos, realPath, rememberPhotos } from './data-folder.js';
import type { AllSettings } from './settings.js';

export type StandaloneSettings = AllSettings & {
  GALLERY_DATA: string;
  GALLERY_PHOTO_STORAGE: StorageLocation;
  GALLERY_CACHE_STORAGE: StorageLocation;
};

/** Fills in where a standalone gallery keeps its data and its cache. */
export function withPlaces(settings: AllSettings, photos: StorageLocation): StandaloneSettings {
  const data = dataFolderOf(settings);
  const cache = cacheOf(settings);
  return { ...settings, GALLERY_DATA: data, GALLERY_PHOTO_STORAGE: photos, GALLERY_CACHE_STORAGE: cache };
}

function contains(outer: StorageLocation, inner: StorageLocation): boolean {
  if (outer.kind === 'folder') return inner.kind === 'folder' && isInside(outer.path, inner.path);
  return inner.kind === 's3' && describeLocation(inner).startsWith(describeLocation(outer));
}

/** Vitrine never writes among the originals, and never clears anything where they are. */
export function refuseOverlaps(settings: StandaloneSettings): void {
  const { GALLERY_DATA: data, GALLERY_PHOTO_STORAGE: photos, GALLERY_CACHE_STORAGE: cache } = settings;
  const refuse = (sentence: string): never => {
    throw new GalleryError('invalid', sentence);
  };
  const [inPhotos, inCache] = [describeLocation(photos), describeLocation(cache)];
  if (contains(photos, { kind: 'folder', path: data })) {
    refuse(
      `The data folder ${data} is inside the photo folder ${inPhotos}: choose one outside it with --data.`,
    );
  }
  if (contains(photos, cache)) {
    refuse(
      `The cache folder ${inCache} is inside the photo folder ${inPhotos}: set GALLERY_CACHE_STORAGE to one outside it.`,
    );
  }
  if (contains(cache, photos)) {
    refuse(
      `The photo folder ${inPhotos} is inside the cache folder ${inCache}: set GALLERY_CACHE_STORAGE to another.`,
    );
  }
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
    throw new GalleryError(
      'conflict',
      `The gallery in ${data} shows the photos in ${before}, not ${now}: to keep both galleries, give this one ` +
        'its own data folder with --data DIR, or if the photos have moved, confirm that with --photos-moved.',
    );
  }
  rememberPhotos(data, now);
}
