import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { flag, parsed, type Setting } from '../settings/setting.js';
import { isSafeKey } from './keys.js';
import type { BucketRole } from './s3/bucket.js';
import { s3Overrides, s3Settings } from './s3/settings.js';

export type StorageLocation =
  | { kind: 'folder'; path: string }
  /** The prefix is empty, or ends in a slash. */
  | { kind: 's3'; bucket: string; prefix: string };

/** A settings file or a quoted argument leaves `~` as it is. */
export function resolveFolder(path: string): string {
  return resolve(path.replace(/^~(?=$|[\\/])/, () => homedir()));
}

function parseLocation(value: string): StorageLocation | undefined {
  if (!/^\w+:\/\//.test(value)) return { kind: 'folder', path: resolveFolder(value) };
  const [, bucket, prefix] = /^s3:\/\/([^/]+)\/*(.*?)\/*$/.exec(value) ?? [];
  const valid = bucket && /^[a-z\d][a-z\d.-]{1,61}[a-z\d]$/.test(bucket) && (!prefix || isSafeKey(prefix));
  return valid ? { kind: 's3', bucket, prefix: prefix ? `${prefix}/` : '' } : undefined;
}

function location(role: BucketRole, about: string): Setting<StorageLocation | undefined> {
  return {
    ...parsed('a folder or s3://bucket/prefix', parseLocation, about),
    check: (place, others) =>
      place?.kind === 's3' && !others.GALLERY_S3_ENDPOINT && !others[`GALLERY_${role}_S3_ENDPOINT`]
        ? 'a bucket needs GALLERY_S3_ENDPOINT, such as https://s3.eu-west-1.amazonaws.com.'
        : undefined,
  };
}

export function describeLocation(place: StorageLocation): string {
  return place.kind === 'folder' ? place.path : `s3://${place.bucket}/${place.prefix}`;
}

export const photoStorageSettings = {
  GALLERY_PHOTO_STORAGE: location(
    'PHOTO',
    'Where the originals are: a folder, or `s3://bucket/prefix`. Never written to.',
  ),
  GALLERY_FOLLOW_LINKS: flag('Follow symbolic links that lead out of the photo folder.'),
  ...s3Settings,
  ...s3Overrides('PHOTO'),
};

export const cacheStorageSettings = {
  GALLERY_CACHE_STORAGE: location(
    'CACHE',
    'Where renditions and archives are kept: a folder, or `s3://bucket/prefix`. Unset: `cache` in the data folder.',
  ),
  ...s3Settings,
  ...s3Overrides('CACHE'),
};

export const backupStorageSettings = {
  GALLERY_BACKUP_STORAGE: location(
    'BACKUP',
    'Where automatic backups are kept: a folder, or `s3://bucket/prefix`. Unset: `backups` in the data folder for `vitrine serve`, and none are made by `vitrine service`.',
  ),
  ...s3Settings,
  ...s3Overrides('BACKUP'),
};
