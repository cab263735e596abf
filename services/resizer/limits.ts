import type { Original } from '../generated/catalog.js';
import { GalleryError } from '../platform/errors.js';
import type { Size } from '../media/orientation.js';
import type { ResizerSettings } from './settings.js';

export function assertPixels({ width, height }: Size, maxPixels: number): void {
  if (width * height <= maxPixels) return;
  throw new GalleryError(
    'unprocessable',
    `At ${width} × ${height} pixels it is past the limit of ${maxPixels / 1e6} megapixels (GALLERY_MAX_MEGAPIXELS).`,
  );
}

export function assertFileSize(
  { size }: Original,
  settings: ResizerSettings,
  limit: 'GALLERY_MAX_PHOTO_MEGABYTES' | 'GALLERY_MAX_VIDEO_MEGABYTES',
): void {
  const megabytes = Math.ceil(size / 1e6);
  if (megabytes <= settings[limit]) return;
  throw new GalleryError(
    'unprocessable',
    `At ${megabytes} MB it is past the limit of ${settings[limit]} MB (${limit}).`,
  );
}
