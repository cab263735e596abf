// What a scan keeps of a folder beside its photos, in the field `memo` of the folder's record.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { DatePrecision, ScanNote } from '../../generated/catalog.js';
import { type CodedMessage, uncoded } from '../../platform/messages.js';

const FORMAT = 2;
/** Half of what MongoDB allows a document. A folder with more is read in full when it changes. */
const MAX_BYTES = 8 * 1024 * 1024;
/** From this many files on, the cache keeps what it takes to add more without looking at the others. */
export const LARGE_FOLDER_FILES = 1000;

/** A file that is no photo, or a sidecar that cannot be read. It is not read again while it stays the same. */
export interface SkippedFile {
  key: string;
  version: string;
  refusal: CodedMessage;
  /** Unset in format 1. */
  readerVersion?: number;
}

export interface ScanCache {
  problems: ScanNote[];
  skipped: SkippedFile[];
  /** The folder's listing, and the distinct days of its photos, from which its album is dated. */
  large?: { listing: string; days: [takenAt: string, precision: DatePrecision][] };
}

export function compress(value: unknown): Buffer {
  // The copy lets go of zlib's larger buffer.
  return Buffer.from(deflateRawSync(JSON.stringify(value), { level: 1 }));
}

export function decompress(bytes: Buffer): unknown {
  return JSON.parse(inflateRawSync(bytes).toString());
}

export function packScanCache(cache: ScanCache): Buffer {
  if (cache.problems.length + cache.skipped.length === 0 && !cache.large) return Buffer.alloc(0);
  const bytes = compress({ format: FORMAT, ...cache });
  return bytes.length <= MAX_BYTES
    ? bytes
    : compress({ format: FORMAT, problems: cache.problems, skipped: [] });
}

/** Format 1 has sentences without codes. */
interface FirstFormat {
  format: 1;
  problems: { path: string; message: string }[];
  asides: { key: string; version: string; refusal?: string }[];
}

type Stored = (ScanCache & { format: typeof FORMAT }) | FirstFormat;

/** The cache only saves work, so one in an unknown format counts as empty. */
export function unpackScanCache(bytes: Buffer | undefined): ScanCache {
  const stored = bytes?.length ? (decompress(bytes) as Stored) : undefined;
  if (stored?.format === FORMAT) return stored;
  if (stored?.format !== 1) return { problems: [], skipped: [] };
  return {
    problems: stored.problems.map(({ path, message }) => ({ path, ...uncoded(message) })),
    skipped: stored.asides.flatMap(({ key, version, refusal }) =>
      refusal === undefined ? [] : { key, version, refusal: uncoded(refusal) },
    ),
  };
}
