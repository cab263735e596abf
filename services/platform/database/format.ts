import { platformError } from '../error-codes.js';
import type { GalleryError } from '../errors.js';

export function newerFormat(what: string, found: number, known: number): GalleryError {
  return platformError('newer-format', { what, found, known });
}
