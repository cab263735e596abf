import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import type { Media, Original } from '../generated/catalog.js';
import type { GalleryError } from '../platform/errors.js';
import type { Size } from '../media/orientation.js';
import { resizerError } from './error-codes.js';
import type { ResizerSettings } from './settings.js';

export function assertPixels({ width, height }: Size, maxPixels: number): void {
  if (width * height <= maxPixels) return;
  throw resizerError('too-many-pixels', { width, height, limit: maxPixels / 1e6 });
}

export function assertFileSize(
  { size }: Original,
  settings: ResizerSettings,
  limit: 'GALLERY_MAX_PHOTO_MEGABYTES' | 'GALLERY_MAX_VIDEO_MEGABYTES',
): void {
  const megabytes = Math.ceil(size / 1e6);
  if (megabytes <= settings[limit]) return;
  throw resizerError('file-too-large', { size: megabytes, limit: settings[limit], setting: limit });
}

/** A decoder peaks at about 350 MB on a 24-megapixel HEIC. */
const MEMORY_PER_DECODER = 384 * 1024 * 1024;
/** The JPEG XL decoder can address no more, and the other formats are held to the same. */
const MOST_MEMORY_FOR_A_PHOTO = 2 * 1024 ** 3;

const allowedMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return '';
  }
}

/** `quota` is a control group's "QUOTA PERIOD", where no limit is written as `max` or -1. */
export function decodersFor(cores: number, quota: string, memoryBytes: number): number {
  const [allowed = NaN, period = NaN] = quota.split(' ').map(Number);
  const limit = allowed > 0 && period > 0 ? Math.ceil(allowed / period) : cores;
  return Math.max(1, Math.min(cores, limit, Math.floor(memoryBytes / MEMORY_PER_DECODER)));
}

/** Node.js 20 counts the machine's cores, whatever the container's CPU limit. */
export function allowedDecoders(): number {
  const version1 = ['quota', 'period'].map((name) => readOrEmpty(`/sys/fs/cgroup/cpu/cpu.cfs_${name}_us`));
  const quota = readOrEmpty('/sys/fs/cgroup/cpu.max') || version1.join(' ');
  return decodersFor(availableParallelism(), quota, allowedMemory());
}

/** The most memory that decoding one BMP, JPEG XL or TIFF may take. */
export function allowedPhotoMemory(): number {
  return Math.min(MOST_MEMORY_FOR_A_PHOTO, Math.max(MEMORY_PER_DECODER, allowedMemory() / 2));
}

export function needsTooMuchMemory(maxBytes: number): GalleryError {
  return resizerError('decoding-needs-too-much-memory', { limit: Math.round(maxBytes / 2 ** 20) });
}

/**
 * The memory that a pixel takes while it is decoded. JPEG XL takes from 32 (lossy) to 48 (lossless, with alpha).
 * For a TIFF it is the worst case: one strip with four 16-bit channels.
 */
const BYTES_A_PIXEL: Record<string, number> = { 'image/bmp': 4, 'image/jxl': 36, 'image/tiff': 8 };

/** An estimate for the formats that may be held whole, file and pixels. 0 for the others. */
function memoryToDecode({ size }: Original, { contentType, width, height }: Media): number {
  const bytesAPixel = BYTES_A_PIXEL[contentType];
  return bytesAPixel ? size + width * height * bytesAPixel : 0;
}

/** Whether it may take more than one decoder's share of the memory. */
export function needsMuchMemory(original: Original, media: Media): boolean {
  return memoryToDecode(original, media) > MEMORY_PER_DECODER;
}

/** Most TIFFs need far less than the estimate, so they are let through and their decoder is watched. */
export function assertMemory(original: Original, media: Media, maxBytes: number): void {
  if (media.contentType === 'image/tiff' || memoryToDecode(original, media) <= maxBytes) return;
  throw needsTooMuchMemory(maxBytes);
}
