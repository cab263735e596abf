import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { flag, parsed, type Setting } from '../settings/setting.js';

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
  return bucket ? { kind: 's3', bucket, prefix: prefix ? `${prefix}/` : '' } : undefined;
}

function location(about: string): Setting<StorageLocation | undefined> {
  return parsed('a folder or s3://bucket/prefix', parseLocation, about);
}

export function describeLocation(place: StorageLocation): string {
  return place.kind === 'folder' ? place.path : `s3://${place.bucket}/${place.prefix}`;
}

export const photoStorageSettings = {
  GALLERY_PHOTO_STORAGE: location(
    'Where the originals are: a folder, or `s3://bucket/prefix`. Never written to.',
  ),
  GALLERY_FOLLOW_LINKS: flag('Follow symbolic links that lead out of the photo folder.'),
};

export const cacheStorageSettings = {
  GALLERY_CACHE_STORAGE: location(
    'Where renditions and archives are kept: a folder, or `s3://bucket/prefix`. Unset: `cache` in the data folder.',
  ),
};
