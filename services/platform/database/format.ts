import { GalleryError } from '../errors.js';

export function newerFormat(what: string, found: number, known: number): GalleryError {
  return new GalleryError(
    'unprocessable',
    `${what} was written by a newer Vitrine (format ${found}; this one reads up to ${known}): upgrade Vitrine to open it.`,
  );
}
