import type { Media } from '../../generated/catalog.js';
import { GalleryError } from '../../platform/errors.js';

/** What one block of metadata says of a photo. Text is as written, and is cleaned later. */
export interface Notes {
  /** When the shutter opened. */
  taken?: string;
  /** When the file was made, which for a scan of a print is years later. */
  created?: string;
  /** Best first. */
  captions?: (string | undefined)[];
  keywords?: string[];
  make?: string;
  model?: string;
  livePhotoId?: string;
  orientation?: number;
}

/** What a container says. Its size is as displayed, and its notes come best first. */
export type Facts = Pick<Media, 'contentType' | 'width' | 'height'> &
  Partial<Pick<Media, 'transparent' | 'animated' | 'durationSeconds' | 'raw'>> & { notes: Notes[] };

export function onlySound(): GalleryError {
  return new GalleryError('unprocessable', 'This is a sound recording, not a photo or a video.');
}
