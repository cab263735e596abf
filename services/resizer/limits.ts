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

/** A decoder's process, before it is given a photo. */
export const DECODER_BYTES = 80e6;
/** What every decode is granted beyond that. It holds a phone's photo of 24 megapixels. */
export const USUAL_DECODE_BYTES = 160e6;
/** What is kept for the gallery's own process in a container. */
const RESERVED_BYTES = 400e6;

/** A machine runs other programs too. Without a limit, `containerBytes` is 0 or more than the machine has. */
export function budgetFor(machineBytes: number, containerBytes: number): number {
  const limited = containerBytes > 0 && containerBytes < machineBytes;
  const share = limited ? Math.max(containerBytes / 2, containerBytes - RESERVED_BYTES) : machineBytes / 2;
  return Math.max(DECODER_BYTES + USUAL_DECODE_BYTES, Math.floor(share));
}

/** The memory that all decodes and conversions may take together. */
export function memoryBudgetOf({ GALLERY_RENDER_MEMORY_MEGABYTES: megabytes }: ResizerSettings): number {
  return megabytes ? megabytes * 1e6 : budgetFor(totalmem(), process.constrainedMemory() || 0);
}

export function needsTooMuchMemory(maxBytes: number): GalleryError {
  return resizerError('decoding-needs-too-much-memory', { limit: Math.round(maxBytes / 2 ** 20) });
}

/**
 * The memory that a pixel takes while it is decoded. JPEG XL takes from 32 (lossy) to 48 (lossless, with alpha).
 * For a TIFF it is the worst case: one strip with four 16-bit channels.
 */
const BYTES_A_PIXEL: Record<string, number> = { 'image/bmp': 4, 'image/jxl': 36, 'image/tiff': 8 };
/** The JPEG XL decoder can address no more. */
const MAX_JXL_BYTES = 2 * 1024 ** 3;

/**
 * What to grant a decode at first, from what the scan knows. The decoder asks for more if the file's headers
 * call for it. Throws if it cannot fit, except for a TIFF: most need far less than the estimate.
 */
export function memoryToDecode({ size }: Original, media: Media, maxBytes: number): number {
  const { contentType, width, height } = media;
  const pixelBytes = width * height * (BYTES_A_PIXEL[contentType] ?? 0);
  const limit = contentType === 'image/jxl' ? Math.min(maxBytes, MAX_JXL_BYTES) : maxBytes;
  const estimate = size + pixelBytes;
  if (pixelBytes > 0 && contentType !== 'image/tiff' && estimate > limit) throw needsTooMuchMemory(limit);
  return Math.min(maxBytes, Math.max(USUAL_DECODE_BYTES, estimate + USUAL_DECODE_BYTES / 2));
}

const HD_PIXELS = 1920 * 1080;

/**
 * What ffmpeg takes for a video's poster, or to convert it with so many threads: the program, the frames that
 * its decoder holds, and those of the encoder. The estimate is rough, so one of up to twice the budget is let
 * in with all of the budget. Throws for a larger one.
 */
export function memoryForVideo({ kind, width, height }: Media, budget: number, threads?: number): number {
  // The clip in a motion photo is far smaller than its still.
  const pixels = (kind === 'MEDIA_KIND_VIDEO' && width * height) || HD_PIXELS;
  const decoding = 120e6 + 3 * pixels * (6 + (threads ?? 0));
  const estimate = decoding + (threads ? Math.min(pixels, HD_PIXELS) * (80 + 8 * threads) : 0);
  if (estimate > 2 * budget) throw needsTooMuchMemory(budget);
  return Math.min(budget, estimate);
}
