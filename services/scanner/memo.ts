import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Media, Original, ScanNote } from '../generated/catalog.js';

const FORMAT = 1;
/** Half of what MongoDB allows a document. A folder with more reads its skipped files again when it changes. */
const MAX_BYTES = 8 * 1024 * 1024;

/** What came of reading a file. */
export type Reading =
  { original: Original; media: Media } | { key: string; version: string; refusal: string };

/** What a scan keeps of a folder beside its photos. */
export interface Memo {
  problems: ScanNote[];
  /** The files that were skipped, or paired with another. */
  asides: Reading[];
}

export function pack(value: unknown): Buffer {
  // The copy lets go of zlib's larger buffer.
  return Buffer.from(deflateRawSync(JSON.stringify(value), { level: 1 }));
}

export function unpack(bytes: Buffer): unknown {
  return JSON.parse(inflateRawSync(bytes).toString());
}

export function packMemo({ problems, asides }: Memo): Buffer {
  if (problems.length + asides.length === 0) return Buffer.alloc(0);
  const bytes = pack({ format: FORMAT, problems, asides });
  return bytes.length <= MAX_BYTES ? bytes : pack({ format: FORMAT, problems, asides: [] });
}

/** A memo only saves work, so one in another format counts as empty. */
export function unpackMemo(bytes: Buffer | undefined): Memo {
  const memo = bytes?.length ? (unpack(bytes) as Memo & { format: number }) : undefined;
  return memo?.format === FORMAT ? memo : { problems: [], asides: [] };
}
