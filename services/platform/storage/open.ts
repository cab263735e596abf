import { GalleryError } from '../errors.js';
import type { SettingsOf } from '../settings/setting.js';
import { createFolderStorage } from './folder.js';
import type { cacheStorageSettings, photoStorageSettings } from './settings.js';
import type { ReadableStorage, Storage } from './storage.js';

export function openPhotoStorage(
  settings: SettingsOf<typeof photoStorageSettings>,
): Promise<ReadableStorage> {
  const place = settings.GALLERY_PHOTO_STORAGE;
  if (place?.kind !== 'folder') throw new GalleryError('invalid', 'GALLERY_PHOTO_STORAGE must be a folder.');
  return Promise.resolve(
    createFolderStorage(place.path, { role: 'photo', followLinks: settings.GALLERY_FOLLOW_LINKS }),
  );
}

export function openCacheStorage(settings: SettingsOf<typeof cacheStorageSettings>): Promise<Storage> {
  const place = settings.GALLERY_CACHE_STORAGE;
  if (place?.kind !== 'folder') throw new GalleryError('invalid', 'GALLERY_CACHE_STORAGE must be a folder.');
  return Promise.resolve(createFolderStorage(place.path, { role: 'cache' }));
}
