import { createHash } from 'node:crypto';
import PQueue from 'p-queue';
import type { Media, Original, ScanOptions } from '../../generated/catalog.js';
import { type ErrorKind, GalleryError } from '../../platform/errors.js';
import type { CodedMessage } from '../../platform/messages.js';
import { nameOf } from '../../platform/storage/keys.js';
import type { ObjectInfo, ReadableStorage } from '../../platform/storage/storage.js';
import { READER_VERSION } from '../metadata/read-media.js';
import type { Report } from '../report.js';
import {
  FILES_AT_ONCE,
  type Findings,
  inspectFile,
  type Inspection,
  type InspectionRequest,
  skippedFile,
} from './inspect-file.js';
import type { ReaderThreads } from './reader-threads.js';
import type { SkippedFile } from './scan-cache.js';
import { hasWithheld, withholdPosition, withholdText } from './withheld-text.js';

/** Fewer files are read in less time than it takes to start a thread. */
const FILES_WORTH_A_THREAD = 200;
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
  /** Says how many files are sure to come, so that the first ones go to a thread too. */
  expect(files: number): void;
  /** `earlier` gives what a former scan read of the file, which is known by its fingerprint once it is read. */
  read(file: ObjectInfo, sidecars: readonly ObjectInfo[], earlier: EarlierReadings): Promise<ReadOutcome>;
  /** Whether reading the file again would give this reading. */
  isCurrent(reading: Reading, file: ObjectInfo, sidecars: readonly ObjectInfo[]): boolean;
}

export interface ReaderOptions extends Pick<InspectionRequest, 'legacyEncoding' | 'confirm'> {
  options: Pick<ScanOptions, 'showNewText'>;
  photos: ReadableStorage;
  /** Unset where the photos are in a bucket. */
  threads: ReaderThreads | undefined;
  report: Report;
  signal: AbortSignal;
}

const STORAGE_FAILURES: readonly ErrorKind[] = ['unavailable', 'busy'];
const PASSING_FAILURES: readonly ErrorKind[] = [...STORAGE_FAILURES, 'forbidden', 'not-found'];

export function createFileReader({
  options: { showNewText },
  photos,
  threads,
  report,
  signal,
  legacyEncoding,
  confirm,
}: ReaderOptions): FileReader {
  const queue = new PQueue({ concurrency: FILES_AT_ONCE });
  let [failures, expected] = [0, 0];
  let outage: GalleryError | undefined;

  const digestOf = (sidecars: readonly ObjectInfo[]): string =>
    createHash('sha256')
      .update(JSON.stringify([legacyEncoding, ...sidecars.map(({ key, version }) => [nameOf(key), version])]))
      .digest('base64')
      .slice(0, 11);
  const withNoSidecar = digestOf([]);
  const readWithOf = (sidecars: readonly ObjectInfo[]): string =>
    sidecars.length > 0 ? digestOf(sidecars) : withNoSidecar;

  function readingOf(
    { file: { key, size, modifiedAt, version }, sidecars }: InspectionRequest,
    { fingerprint, contentVersion, pictureDigest, media, ownPosition }: Findings,
    earlier: EarlierReadings,
  ): Reading {
    const original = {
      key,
      size,
      modifiedAt,
      storageVersion: version,
      fingerprint,
      contentVersion,
      pictureDigest,
      readWith: readWithOf(sidecars),
    };
    const reading = { original, media };
    if (showNewText) return reading;
    const before = earlier(fingerprint);
    return withholdText(withholdPosition(reading, before, ownPosition), before);
  }

  function outcomeOf(request: InspectionRequest, found: Inspection, earlier: EarlierReadings): ReadOutcome {
    report.counts.filesRead += 1;
    if (!('refusal' in found)) {
      failures = 0;
      return { reading: readingOf(request, found, earlier), skipped: found.skipped };
    }
    const { kind, refusal } = found;
    if (!kind || !PASSING_FAILURES.includes(kind)) return { skipped: [skippedFile(request.file, refusal)] };
    if (STORAGE_FAILURES.includes(kind) && (failures += 1) >= MAX_FAILURES)
      throw (outage = new GalleryError(kind, refusal));
    return { postponed: refusal };
  }

  return {
    expect: (files) => void (expected = files),

    isCurrent: ({ original, media }, file, sidecars) =>
      original.storageVersion === file.version &&
      media.readerVersion === READER_VERSION &&
      !(showNewText && hasWithheld(media)) &&
      original.readWith === readWithOf(sidecars),

    read(file, sidecars, earlier) {
      report.counts.filesToRead += 1;
      const request = { file, sidecars, legacyEncoding, confirm };
      if (threads && Math.max(expected, report.counts.filesToRead) >= FILES_WORTH_A_THREAD)
        return threads.inspect(request).then((found) => outcomeOf(request, found, earlier));
      return queue.add(async () => {
        signal.throwIfAborted();
        if (outage) throw outage;
        return outcomeOf(request, await inspectFile(photos, request), earlier);
      });
    },
  };
}
