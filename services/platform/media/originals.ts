import { createHash } from 'node:crypto';
import type { Original } from '../../generated/catalog.js';
import { GalleryError } from '../errors.js';
import type { ObjectInfo, ReadableStorage } from '../storage/storage.js';
import { formatOf } from './formats.js';

/** A fingerprint covers this much of a file's start. Stored fingerprints depend on it. */
export const HEAD_BYTES = 64 * 1024;

/** Recognises a file under another name. `head` is its first HEAD_BYTES, or all of a shorter one. */
export function fingerprintOf(size: number, head: Buffer): string {
  return createHash('sha256')
    .update(`${size}\0`)
    .update(head.subarray(0, HEAD_BYTES))
    .digest('hex')
    .slice(0, 32);
}

/**
 * Two files can differ only past their heads, as a TIFF and its redacted copy do, and must not share
 * renditions. So the storage's version counts too: its first word, which a rename keeps.
 */
export function contentVersionOf(fingerprint: string, storageVersion: string): string {
  const [lasting] = storageVersion.split(' ');
  return createHash('sha256').update(`${fingerprint}\0${lasting}`).digest('hex').slice(0, 32);
}

/**
 * Confirms that the file at an original's key is the one that was scanned, or rejects as `not-found`.
 * Between two scans another file, perhaps a hidden one, may have taken its name.
 */
export async function confirmOriginal(photos: ReadableStorage, original: Original): Promise<ObjectInfo> {
  const info = await photos.stat(original.key);
  if (!info) throw new GalleryError('not-found', 'The file is no longer there.');
  if (info.version === original.storageVersion) return info;
  const head = info.size === original.size && (await photos.readBytes(original.key, 0, HEAD_BYTES));
  // A file that was only touched is the same. But a TIFF can be edited without changing its size or head.
  if (!head || formatOf(head) === 'tiff' || fingerprintOf(info.size, head) !== original.fingerprint) {
    throw changedSinceScan();
  }
  return info;
}

export function changedSinceScan(): GalleryError {
  return new GalleryError('not-found', 'The file has changed since the last scan.');
}
