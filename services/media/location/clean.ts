import { Readable } from 'node:stream';
import type { Original } from '../../generated/catalog.js';
import type { ByteRange, ReadableStorage } from '../../platform/storage/storage.js';
import type { ByteSource } from '../byte-source.js';
import { type FileFormat, formatOf } from '../formats.js';
import { confirmOriginal } from '../originals.js';
import { planGif } from './gif.js';
import { planHeif } from './heif.js';
import { planJpeg } from './jpeg.js';
import { planMovie } from './movie.js';
import { isUnexpected, type CleaningPlan, type FilePart, planOf, cleanedBytes, rangeToRead } from './plan.js';
import { planPng } from './png.js';
import { planWebp } from './webp.js';

/** Part of every ETag. Raise it when the same file would be cleaned to other bytes, or resumed downloads break. */
export const CLEANING_VERSION = 1;

const PLANNERS: Partial<Record<FileFormat, (file: ByteSource) => Promise<FilePart[]>>> = {
  jpeg: planJpeg,
  png: planPng,
  webp: planWebp,
  gif: planGif,
  heic: planHeif,
  avif: planHeif,
  mov: planMovie,
};
const CLEANED_TYPES = /^(image\/(jpeg|png|webp|gif|hei[cf]|avif)|video\/(mp4|quicktime|3gpp2?))$/;
const WINDOW_BYTES = 1024 * 1024;

/** Whether files of this type can be cleaned, unless they are odd or damaged. */
export function isCleanedType(contentType: string): boolean {
  return CLEANED_TYPES.test(contentType);
}

/**
 * Works out how to give a file without position and place, the same way each time. Only what is known to be
 * harmless stays. Undefined where that cannot be done with certainty.
 */
export async function planCleaning(file: ByteSource): Promise<CleaningPlan | undefined> {
  try {
    const format = formatOf(await file.read(0, 1024));
    const parts = format && (await PLANNERS[format]?.(file));
    return parts && planOf(file.size, parts);
  } catch (error) {
    if (isUnexpected(error)) return undefined;
    throw error;
  }
}

/** The planners read from start to end in small steps, so one window spares nearly all requests. */
function windowedSource(photos: ReadableStorage, { key, size }: Original, signal?: AbortSignal): ByteSource {
  let window: { at: number; bytes: Buffer } = { at: 0, bytes: Buffer.alloc(0) };
  return {
    size,
    async read(start, length) {
      const end = Math.min(size, start + length);
      if (!(start >= 0 && start < end)) return Buffer.alloc(0);
      if (start < window.at || end > window.at + window.bytes.length) {
        signal?.throwIfAborted();
        const wanted = Math.min(size - start, Math.max(length, WINDOW_BYTES));
        window = { at: start, bytes: await photos.readBytes(key, start, wanted) };
      }
      return window.bytes.subarray(start - window.at, end - window.at);
    },
  };
}

/** Rejects as `not-found` unless what it read was the scanned file. */
export async function planOriginal(
  photos: ReadableStorage,
  original: Original,
  signal?: AbortSignal,
): Promise<CleaningPlan | undefined> {
  const plan = await planCleaning(windowedSource(photos, original, signal));
  await confirmOriginal(photos, original);
  return plan;
}

/** As a storage's `read`, of the cleaned file. The caller then confirms that the file is still the planned one. */
export async function readCleaned(
  photos: ReadableStorage,
  key: string,
  plan: CleaningPlan,
  range: ByteRange = { start: 0, end: plan.size - 1 },
): Promise<Readable> {
  // Its error comes up again when it is read.
  const original = (await photos.read(key, rangeToRead(plan, range))).on('error', () => undefined);
  const chunks = cleanedBytes(plan, range, original);
  return Readable.from(chunks, { objectMode: false }).once('close', () => original.destroy());
}
