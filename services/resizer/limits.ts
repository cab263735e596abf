import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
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

/** A decoder peaks at about 350 MB on a 24-megapixel HEIC. */
const MEMORY_PER_DECODER = 384 * 1024 * 1024;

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
  return decodersFor(
    availableParallelism(),
    quota,
    Math.min(totalmem(), process.constrainedMemory() || Infinity),
  );
}
