import type { ByteRange, Exposure, Media, Position } from '../../generated/catalog.js';
import type { GalleryError } from '../../platform/errors.js';
import { scannerError } from '../error-codes.js';
import type { TaggedDate } from './dates.js';

/** What XMP says of the clip at the end of a motion photo. */
export interface MotionHint {
  /** How far before the file's end the clip starts, if that is stated. */
  fromEnd?: number;
}

/** What one block of metadata says of a photo. Text is as written, and is cleaned later. */
export interface Notes {
  /** When the shutter opened. */
  taken?: TaggedDate;
  /** When the file was made, which for a scan of a print is years later. */
  created?: TaggedDate;
  /** The time in a video's header. */
  recorded?: TaggedDate;
  gpsTime?: TaggedDate;
  modified?: TaggedDate;
  /** Best first. A title comes after a description, since it serves as the caption where there is none. */
  captions?: (string | undefined)[];
  title?: string;
  keywords?: string[];
  people?: string[];
  position?: Position;
  rating?: number;
  make?: string;
  model?: string;
  software?: string;
  /** EXIF's FileSource: 1 and 2 are scanners, and 3 is a camera. */
  fileSource?: number;
  lens?: string;
  exposure?: Partial<Exposure>;
  livePhotoId?: string;
  motion?: MotionHint;
  orientation?: number;
}

/** What a container says. Its size is as displayed, and its notes come best first. */
export type Facts = Pick<Media, 'contentType' | 'width' | 'height'> &
  Partial<Pick<Media, 'transparent' | 'animated' | 'durationSeconds' | 'raw' | 'turnedByExif'>> & {
    motionClip?: ByteRange;
    notes: Notes[];
  };

export function onlySound(): GalleryError {
  return scannerError('sound-recording');
}
