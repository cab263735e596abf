import PQueue from 'p-queue';
import { GalleryError, isKind, messageOf } from '../platform/errors.js';
import { contentVersionOf, fingerprintOf, HEAD_BYTES } from '../media/originals.js';
import type { ObjectInfo, ReadableStorage } from '../platform/storage/storage.js';
import type { Reading } from './memo.js';
import { readMedia } from './metadata/read-media.js';
import type { Report } from './report.js';

/** Enough to hide a bucket's latency, and few enough that their parsing does not hold pages up. */
const AT_ONCE = 16;
/** So many failures in a row are the storage's, and not the files'. */
const MAX_FAILURES = 32;

/** `postponed` says why a file could not be read this time. */
export type ReadFile = (file: ObjectInfo) => Promise<Reading | { postponed: string }>;

export interface ReaderOptions {
  photos: ReadableStorage;
  report: Report;
  signal: AbortSignal;
  /** Check that each file is still the listed one. Another in its place would be known by the wrong size. */
  confirm: boolean;
}

export function createFileReader({ photos, report, signal, confirm }: ReaderOptions): ReadFile {
  const queue = new PQueue({ concurrency: AT_ONCE });
  let failures = 0;
  let outage: GalleryError | undefined;

  async function read(file: ObjectInfo): Promise<Reading> {
    const { key, size, modifiedAt, version } = file;
    if (size === 0) return { key, version, refusal: 'The file is empty.' };
    const head = await photos.readBytes(key, 0, Math.min(size, HEAD_BYTES));
    const media = await readMedia(photos, file, head);
    if (confirm && (await photos.stat(key))?.version !== version) {
      throw new GalleryError('not-found', 'The file changed during the scan.');
    }
    const fingerprint = fingerprintOf(size, head);
    const contentVersion = contentVersionOf(fingerprint, version);
    return {
      media,
      original: {
        key,
        size,
        modifiedAt,
        storageVersion: version,
        fingerprint,
        contentVersion,
        pictureDigest: '',
        readWith: '',
      },
    };
  }

  return (file) => {
    report.counts.filesToRead += 1;
    return queue.add(async () => {
      signal.throwIfAborted();
      if (outage) throw outage;
      try {
        const reading = await read(file);
        failures = 0;
        return reading;
      } catch (error) {
        if (isKind(error, 'unavailable', 'busy') && (failures += 1) >= MAX_FAILURES) throw (outage = error);
        if (isKind(error, 'unavailable', 'busy', 'forbidden', 'not-found'))
          return { postponed: error.message };
        const refusal =
          error instanceof GalleryError ? error.message : `It cannot be read (${messageOf(error)}).`;
        return { key: file.key, version: file.version, refusal };
      } finally {
        report.counts.filesRead += 1;
      }
    });
  };
}
