import { GalleryError } from '../errors.js';

export function noSuchFile(cause?: unknown): GalleryError {
  return new GalleryError('not-found', 'The file is no longer there.', { cause });
}

export function fileForbidden(cause: unknown): GalleryError {
  return new GalleryError('forbidden', 'Permission to use the file was denied.', { cause });
}
