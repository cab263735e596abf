import { createHash } from 'node:crypto';
import PQueue from 'p-queue';
import type { Media, Original, ScanOptions } from '../../generated/catalog.js';
import { contentVersionOf, fingerprintOf, HEAD_BYTES } from '../../media/originals.js';
import { GalleryError, isKind, messageOf } from '../../platform/errors.js';
import { type CodedMessage, codedPartOf } from '../../platform/messages.js';
import { nameOf } from '../../platform/storage/keys.js';
import { listingMessage } from '../../platform/storage/messages.js';
import type { ObjectInfo, ReadableStorage } from '../../platform/storage/storage.js';
import { scannerError } from '../error-codes.js';
import { READER_VERSION, readMedia } from '../metadata/read-media.js';
import type { Report } from '../report.js';
import { withSidecars } from '../sidecars/with-sidecars.js';
import { MAX_SIDECAR_BYTES, readSidecar, type Sidecar } from '../sidecars/read-sidecar.js';
import { pictureDigestOf } from './picture-digest.js';
import type { SkippedFile } from './scan-cache.js';
import { hasWithheld, withholdPosition, withholdText } from './withheld-text.js';

/** Enough to hide a bucket's latency, and few enough that their parsing does not hold pages up. */
const AT_ONCE = 16;
/** So many failures in a row are the storage's, and not the files'. */
const MAX_FAILURES = 32;

/** A photo or a video that has been read. */
export interface Reading {
  original: Original;
  media: Media;
}

export interface ReadOutcome {
  reading?: Reading;
  /** The file itself if it is no photo, or else those of its sidecars that cannot be read. */
  skipped?: SkippedFile[];
  /** Why it could not be read this time, or null where that is reported already. */
  postponed?: CodedMessage | null;
}

type EarlierReadings = (fingerprint: string) => Reading | undefined;

export interface FileReader {
  /** `earlier` gives what a former scan read of the file, which is known by its fingerprint once it is read. */
  read(file: ObjectInfo, sidecars: readonly ObjectInfo[], earlier: EarlierReadings): Promise<ReadOutcome>;
  /** Whether reading the file again would give this reading. */
  isCurrent(reading: Reading, file: ObjectInfo, sidecars: readonly ObjectInfo[]): boolean;
}

export interface ReaderOptions {
  options: Pick<ScanOptions, 'showNewText'>;
  photos: ReadableStorage;
  report: Report;
  signal: AbortSignal;
  legacyEncoding: string;
  /** Check that each file is still the listed one. Another in its place would be known by the wrong size. */
  confirm: boolean;
}

const isPassing = (error: unknown): error is GalleryError =>
  isKind(error, 'unavailable', 'busy', 'forbidden', 'not-found');

function skip({ key, version }: ObjectInfo, error: unknown): SkippedFile {
  const refusal =
    error instanceof GalleryError
      ? codedPartOf(error)
      : listingMessage('unreadable', { detail: messageOf(error) });
  return { key, version, refusal, readerVersion: READER_VERSION };
}

export function createFileReader({
  options: { showNewText },
  photos,
  report,
  signal,
  legacyEncoding,
  confirm,
}: ReaderOptions): FileReader {
  const queue = new PQueue({ concurrency: AT_ONCE });
  let failures = 0;
  let outage: GalleryError | undefined;

  const digestOf = (sidecars: readonly ObjectInfo[]): string =>
    createHash('sha256')
      .update(JSON.stringify([legacyEncoding, ...sidecars.map(({ key, version }) => [nameOf(key), version])]))
      .digest('base64')
      .slice(0, 11);
  const withNoSidecar = digestOf([]);
  const readWithOf = (sidecars: readonly ObjectInfo[]): string =>
    sidecars.length > 0 ? digestOf(sidecars) : withNoSidecar;

  async function readSidecars(files: readonly ObjectInfo[], skipped: SkippedFile[]): Promise<Sidecar[]> {
    const sidecars: Sidecar[] = [];
    for (const file of files.filter(({ size }) => size > 0)) {
      // One byte past the limit is enough for the refusal.
      const bytes = await photos.readBytes(file.key, 0, Math.min(file.size, MAX_SIDECAR_BYTES + 1));
      try {
        sidecars.push(readSidecar(nameOf(file.key), bytes));
      } catch (error) {
        skipped.push(skip(file, error));
      }
    }
    return sidecars;
  }

  async function read(
    file: ObjectInfo,
    sidecars: readonly ObjectInfo[],
    earlier: EarlierReadings,
  ): Promise<ReadOutcome> {
    const { key, size, modifiedAt, version } = file;
    const head = size > 0 ? await photos.readBytes(key, 0, Math.min(size, HEAD_BYTES)) : Buffer.alloc(0);
    const own = await readMedia(photos, file, head, { legacyEncoding });
    const fingerprint = fingerprintOf(size, head);
    const pictureDigest = await pictureDigestOf(photos, file, { head, fingerprint, media: own });
    if (confirm && (await photos.stat(key))?.version !== version) {
      throw scannerError('file-changed-during-scan');
    }
    const skipped: SkippedFile[] = [];
    const told = withSidecars(own, await readSidecars(sidecars, skipped));
    const { capturedAt, capturedPrecision, capturedFrom } = own;
    const media =
      told.capturedAt === capturedAt
        ? told
        : { ...told, ownDate: { capturedAt, capturedPrecision, capturedFrom } };
    // The first release may have cached this picture on its side, under the plain content version.
    const contentVersion = contentVersionOf(
      own.turnedByExif ? `${fingerprint} turned` : fingerprint,
      version,
    );
    const readWith = readWithOf(sidecars);
    const original = {
      key,
      size,
      modifiedAt,
      storageVersion: version,
      fingerprint,
      contentVersion,
      pictureDigest,
      readWith,
    };
    const reading = { original, media };
    if (showNewText) return { reading, skipped };
    const before = earlier(fingerprint);
    return { reading: withholdText(withholdPosition(reading, before, own.position), before), skipped };
  }

  return {
    isCurrent: ({ original, media }, file, sidecars) =>
      original.storageVersion === file.version &&
      media.readerVersion === READER_VERSION &&
      !(showNewText && hasWithheld(media)) &&
      original.readWith === readWithOf(sidecars),

    read(file, sidecars, earlier) {
      report.counts.filesToRead += 1;
      return queue.add(async () => {
        signal.throwIfAborted();
        if (outage) throw outage;
        try {
          const outcome = await read(file, sidecars, earlier);
          failures = 0;
          return outcome;
        } catch (error) {
          if (isKind(error, 'unavailable', 'busy') && (failures += 1) >= MAX_FAILURES) throw (outage = error);
          return isPassing(error) ? { postponed: codedPartOf(error) } : { skipped: [skip(file, error)] };
        } finally {
          report.counts.filesRead += 1;
        }
      });
    },
  };
}
