import { platformError } from '../error-codes.js';
import type { SettingsOf } from '../settings/setting.js';
import { createFolderStorage } from './folder.js';
import { bucketOf, originsOf, type BucketRole } from './s3/bucket.js';
import type {
  backupStorageSettings,
  cacheStorageSettings,
  photoStorageSettings,
  StorageLocation,
} from './settings.js';
import type { ReadableStorage, Storage, StorageOrigin } from './storage.js';

type PhotoSettings = SettingsOf<typeof photoStorageSettings>;
type CacheSettings = SettingsOf<typeof cacheStorageSettings>;
type BackupSettings = SettingsOf<typeof backupStorageSettings>;
type EitherSettings = Partial<PhotoSettings & CacheSettings & BackupSettings> &
  (PhotoSettings | CacheSettings | BackupSettings);

function placeOf(role: BucketRole, settings: EitherSettings): StorageLocation {
  const place = settings[`GALLERY_${role}_STORAGE`];
  if (!place) throw platformError('storage-not-set', { role });
  return place;
}

function originOf(role: BucketRole, settings: EitherSettings): StorageOrigin {
  const place = placeOf(role, settings);
  return place.kind === 'folder' ? place : originsOf(bucketOf(role, place, settings));
}

async function open(role: BucketRole, settings: EitherSettings): Promise<Storage> {
  const place = placeOf(role, settings);
  if (place.kind === 'folder') {
    const followLinks = settings.GALLERY_FOLLOW_LINKS;
    return createFolderStorage(
      place.path,
      role === 'PHOTO' ? { role: 'photo', followLinks } : { role: role === 'CACHE' ? 'cache' : 'backup' },
    );
  }
  const { createS3Storage } = await import('./s3/storage.js');
  return createS3Storage(bucketOf(role, place, settings));
}

export function openPhotoStorage(settings: PhotoSettings): Promise<ReadableStorage> {
  return open('PHOTO', settings);
}

export function openCacheStorage(settings: CacheSettings): Promise<Storage> {
  return open('CACHE', settings);
}

export function openBackupStorage(settings: BackupSettings): Promise<Storage> {
  return open('BACKUP', settings);
}

/** A storage's origin without opening it, which needs no keys. */
export function photoOrigin(settings: PhotoSettings): StorageOrigin {
  return originOf('PHOTO', settings);
}

export function cacheOrigin(settings: CacheSettings): StorageOrigin {
  return originOf('CACHE', settings);
}
