import { GalleryError, isKind } from '../errors.js';

export function noSuchFile(cause?: unknown): GalleryError {
  return new GalleryError('not-found', 'The file is no longer there.', { cause });
}

export function fileForbidden(cause: unknown): GalleryError {
  return new GalleryError('forbidden', 'Permission to use the file was denied.', { cause });
}

const ARCHIVED = 'The file is in cold storage, and must be restored before it can be read.';

export function fileArchived(cause?: unknown): GalleryError {
  return new GalleryError('forbidden', ARCHIVED, { cause });
}

/** Also knows a refusal that has crossed gRPC, which keeps only its kind and its sentence. */
export function isArchivedRefusal(error: unknown): boolean {
  return isKind(error, 'forbidden') && error.message === ARCHIVED;
}
