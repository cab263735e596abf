// What a file and its sidecars say. It needs nothing but the storage, and takes and gives plain data, so a worker
// thread can run it.
import type { Media, Position } from '../../generated/catalog.js';
import { contentVersionOf, fingerprintOf, HEAD_BYTES } from '../../media/originals.js';
import { type ErrorKind, GalleryError, messageOf } from '../../platform/errors.js';
import { type CodedMessage, codedPartOf } from '../../platform/messages.js';
import { nameOf } from '../../platform/storage/keys.js';
import { listingMessage } from '../../platform/storage/messages.js';
import type { ObjectInfo, ReadableStorage } from '../../platform/storage/storage.js';
import { scannerError } from '../error-codes.js';
import { READER_VERSION, readMedia } from '../metadata/read-media.js';
import { MAX_SIDECAR_BYTES, readSidecar, type Sidecar } from '../sidecars/read-sidecar.js';
import { withSidecars } from '../sidecars/with-sidecars.js';
import { pictureDigestOf } from './picture-digest.js';
import type { SkippedFile } from './scan-cache.js';

/** Enough to hide a bucket's latency, and few enough that their parsing does not hold pages up. */
export const FILES_AT_ONCE = 16;

export interface InspectionRequest {
  file: ObjectInfo;
  sidecars: readonly ObjectInfo[];
  legacyEncoding: string;
  /** Check that the file is still the listed one. Another in its place would be known by the wrong size. */
  confirm: boolean;
}

export interface Findings {
  fingerprint: string;
  contentVersion: string;
  pictureDigest: string;
  media: Media;
  /** The position in the file itself, whatever its sidecars say. */
  ownPosition: Position | null;
  /** The sidecars that cannot be read. */
  skipped: SkippedFile[];
}

interface Failure {
  /** Unset for a fault of ours. */
  kind: ErrorKind | undefined;
  refusal: CodedMessage;
}

export type Inspection = Findings | Failure;

export function skippedFile({ key, version }: ObjectInfo, refusal: CodedMessage): SkippedFile {
  return { key, version, refusal, readerVersion: READER_VERSION };
}

function failureOf(error: unknown): Failure {
  return error instanceof GalleryError
    ? { kind: error.kind, refusal: codedPartOf(error) }
    : { kind: undefined, refusal: listingMessage('unreadable', { detail: messageOf(error) }) };
}

async function readSidecars(
  photos: ReadableStorage,
  files: readonly ObjectInfo[],
  skipped: SkippedFile[],
): Promise<Sidecar[]> {
  const sidecars: Sidecar[] = [];
  for (const file of files.filter(({ size }) => size > 0)) {
    // One byte past the limit is enough for the refusal.
    const bytes = await photos.readBytes(file.key, 0, Math.min(file.size, MAX_SIDECAR_BYTES + 1));
    try {
      sidecars.push(readSidecar(nameOf(file.key), bytes));
    } catch (error) {
      skipped.push(skippedFile(file, failureOf(error).refusal));
    }
  }
  return sidecars;
}

async function findingsOf(
  photos: ReadableStorage,
  { file, sidecars, legacyEncoding, confirm }: InspectionRequest,
): Promise<Findings> {
  const { key, size, version } = file;
  const head = size > 0 ? await photos.readBytes(key, 0, Math.min(size, HEAD_BYTES)) : Buffer.alloc(0);
  const own = await readMedia(photos, file, head, { legacyEncoding });
  const fingerprint = fingerprintOf(size, head);
  const pictureDigest = await pictureDigestOf(photos, file, { head, fingerprint, media: own });
  if (confirm && (await photos.stat(key))?.version !== version) {
    throw scannerError('file-changed-during-scan');
  }
  const skipped: SkippedFile[] = [];
  const told = withSidecars(own, await readSidecars(photos, sidecars, skipped));
  const { capturedAt, capturedPrecision, capturedFrom } = own;
  const media =
    told.capturedAt === capturedAt
      ? told
      : { ...told, ownDate: { capturedAt, capturedPrecision, capturedFrom } };
  // The first release may have cached this picture on its side, under the plain content version.
  const contentVersion = contentVersionOf(own.turnedByExif ? `${fingerprint} turned` : fingerprint, version);
  return { fingerprint, contentVersion, pictureDigest, media, ownPosition: own.position, skipped };
}

/** It never rejects. */
export function inspectFile(photos: ReadableStorage, request: InspectionRequest): Promise<Inspection> {
  return findingsOf(photos, request).catch(failureOf);
}
