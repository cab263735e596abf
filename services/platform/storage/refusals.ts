import { platformError } from '../error-codes.js';
import { type GalleryError, isKind } from '../errors.js';

export function noSuchFile(cause?: unknown): GalleryError {
  return platformError('file-gone', { cause });
}

export function fileForbidden(cause: unknown): GalleryError {
  return platformError('file-forbidden', { cause });
}

export function fileArchived(cause?: unknown): GalleryError {
  return platformError('file-in-cold-storage', { cause });
}

/** Also knows a refusal that has crossed gRPC. */
export function isArchivedRefusal(error: unknown): boolean {
  return isKind(error, 'forbidden') && error.code === 'file-in-cold-storage';
}
