import { randomUUID } from 'node:crypto';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { RENDITION_PREFIX } from '../../media/renditions.js';
import { openBackupStorage, openCacheStorage, openPhotoStorage } from '../../platform/storage/open.js';
import { describeLocation, type StorageLocation } from '../../platform/storage/settings.js';
import type { Storage } from '../../platform/storage/storage.js';
import type { AllSettings } from '../settings.js';
import type { Check } from './check.js';

async function listPhotos(settings: AllSettings): Promise<void> {
  const photos = await openPhotoStorage(settings);
  await photos.check();
  for await (const { objects } of photos.list()) {
    if (objects[0]) return void (await photos.readBytes(objects[0].key, 0, 1));
  }
  throw new Error('It holds no file: check its name, and that the photos are synced to it.');
}

function assertCanBeMade(path: string): void {
  if (!existsSync(path)) return assertCanBeMade(dirname(path));
  if (!statSync(path).isDirectory()) throw new Error(`${path} is a file, not a folder.`);
  accessSync(path, constants.W_OK);
}

/** It makes no folder: under sudo, that would be one that the gallery cannot write to. */
async function tryWriting(place: StorageLocation, storage: Storage, bucketPrefix = ''): Promise<void> {
  if (place.kind === 'folder' && !existsSync(place.path)) return assertCanBeMade(place.path);
  await storage.check();
  const key = `${place.kind === 's3' ? bucketPrefix : ''}doctor.${randomUUID()}.partial`;
  await storage.write(key, Buffer.from('probe'), { contentType: 'text/plain' });
  await storage.readBytes(key, 0, 1);
  await storage.remove([key]);
}

/** A check for each storage that the settings name. Some services only read the cache, and may have keys to match. */
export function* storageChecks(settings: AllSettings, writesCache: boolean): Generator<Check> {
  const {
    GALLERY_PHOTO_STORAGE: photos,
    GALLERY_CACHE_STORAGE: cache,
    GALLERY_BACKUP_STORAGE: backups,
  } = settings;
  if (photos) yield { name: `Photos in ${describeLocation(photos)}`, run: () => listPhotos(settings) };
  if (cache) {
    yield {
      name: `Cache in ${describeLocation(cache)}`,
      async run() {
        const storage = await openCacheStorage(settings);
        await (writesCache ? tryWriting(cache, storage, RENDITION_PREFIX) : storage.check());
      },
    };
  }
  if (backups && settings.GALLERY_BACKUP_INTERVAL > 0) {
    yield {
      name: `Backups in ${describeLocation(backups)}`,
      run: async () => tryWriting(backups, await openBackupStorage(settings)),
    };
  }
}
