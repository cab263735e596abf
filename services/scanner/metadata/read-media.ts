import type { Media } from '../../generated/catalog.js';
import { GalleryError } from '../../platform/errors.js';
import type { ObjectInfo, ReadableStorage } from '../../platform/storage/storage.js';

/**
 * Reads a file's headers. `head` is its first HEAD_BYTES, and the rest is fetched only where needed.
 * Rejects as `unprocessable`, with a sentence for the report, when it is no photo or video.
 */
export function readMedia(_photos: ReadableStorage, _file: ObjectInfo, _head: Buffer): Promise<Media> {
  return Promise.reject(new GalleryError('unprocessable', 'This is not a photo or a video.'));
}
