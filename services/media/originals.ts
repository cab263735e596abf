import { hash } from 'node:crypto';
import type { Original } from '../generated/catalog.js';
import { platformError } from '../platform/error-codes.js';
import type { GalleryError } from '../platform/errors.js';
import { noSuchFile } from '../platform/storage/refusals.js';
import type { ObjectInfo, ReadableStorage } from '../platform/storage/storage.js';
import { formatOf } from './formats.js';

/** A fingerprint covers this much of a file's start. Stored fingerprints depend on it. */
export const HEAD_BYTES = 64 * 1024;

/** In one call, since a `Hash` object takes longer to make and to collect than these bytes take to copy. */
export const digestOf = (parts: readonly Buffer[]): string =>
  hash('sha256', Buffer.concat(parts)).slice(0, 32);

/** Recognises a file under another name. `head` is its first HEAD_BYTES, or all of a shorter one. */
export function fingerprintOf(size: number, head: Buffer): string {
  return digestOf([Buffer.from(`${size}\0`), head.subarray(0, HEAD_BYTES)]);
}

const lastingPart = (storageVersion: string): string => storageVersion.replace(/ .*/s, '');

/**
 * Two files can differ only past their heads, as a TIFF and its redacted copy do, and must not share
 * renditions. So the storage's version counts too: its first word, which a rename keeps.
 */
export function contentVersionOf(fingerprint: string, storageVersion: string): string {
  return hash('sha256', `${fingerprint}\0${lastingPart(storageVersion)}`).slice(0, 32);
}

/**
 * Confirms that the file at an original's key is the one that was scanned, or rejects as `not-found`.
 * Between two scans another file, perhaps a hidden one, may have taken its name.
 */
export async function confirmOriginal(photos: ReadableStorage, original: Original): Promise<ObjectInfo> {
  const info = await photos.stat(original.key);
  if (!info) throw noSuchFile();
  if (info.version === original.storageVersion) return info;
  // With another time or ETag it may differ past its head, as a redacted copy does, and only a scan can tell
  // whose it is. So only a change of owner, mode or links is let through, and not even that for a TIFF.
  const alike = lastingPart(info.version) === lastingPart(original.storageVersion);
  const head = alike && (await photos.readBytes(original.key, 0, HEAD_BYTES));
  if (!head || formatOf(head) === 'tiff' || fingerprintOf(info.size, head) !== original.fingerprint) {
    throw changedSinceScan();
  }
  return info;
}

export function changedSinceScan(): GalleryError {
  return platformError('file-changed-since-scan');
}
