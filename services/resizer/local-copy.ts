import { createWriteStream } from 'node:fs';
import { truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Original } from '../generated/catalog.js';
import { changedSinceScan, confirmOriginal, fingerprintOf, HEAD_BYTES } from '../media/originals.js';
import { fullDisk } from '../platform/full-disk.js';
import { fileArchived } from '../platform/storage/refusals.js';
import type { ByteRange, ReadableStorage } from '../platform/storage/storage.js';
import type { LocalFile } from './decoder/protocol.js';
import { resizerError } from './error-codes.js';
import { scratchFault, withScratch } from './scratch.js';

/**
 * Runs `work` only if the file is the scanned one, and keeps its outcome only if the file stayed so.
 * Otherwise another file's pixels, or another file's failure, could land under this content's key.
 */
export async function whileUnchanged<T>(
  photos: ReadableStorage,
  original: Original,
  work: () => Promise<T>,
): Promise<T> {
  const before = await confirmOriginal(photos, original);
  if (before.archived) throw fileArchived();
  const [outcome] = await Promise.allSettled([work()]);
  if ((await photos.stat(original.key))?.version !== before.version) throw changedSinceScan();
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}

/** Writes a range of an original into an existing file, from the offset `at`. */
async function copyRange(
  photos: ReadableStorage,
  key: string,
  range: ByteRange,
  { path, at, signal }: { path: string; at: number; signal: AbortSignal },
): Promise<void> {
  const content = await photos.read(key, range);
  const copy = createWriteStream(path, { flags: 'r+', start: at });
  const cause = await pipeline(content, copy, { signal }).catch((error: unknown) => error);
  if (cause || copy.bytesWritten !== range.end - range.start + 1) {
    throw fullDisk(cause) ?? resizerError('original-not-copied', { cause });
  }
}

/**
 * Gives decoders a file on this machine, so that none of them ever opens a connection. An object in
 * S3 is copied. With `parts`, only those are, and the rest of the copy reads as zeros.
 */
export async function withLocalCopy<T>(
  photos: ReadableStorage,
  { key, size, fingerprint }: Original,
  { signal, parts = [{ start: 0, end: size - 1 }] }: { signal: AbortSignal; parts?: ByteRange[] },
  use: (file: LocalFile, partial: boolean) => Promise<T>,
): Promise<T> {
  const where = await photos.locate(key);
  if (where.kind === 'file') return use({ path: where.path, fingerprint }, false);
  return withScratch(async (folder) => {
    const path = join(folder, 'original');
    await writeFile(path, '').catch(scratchFault);
    await truncate(path, size).catch(scratchFault);
    for (const part of parts) await copyRange(photos, key, part, { path, at: part.start, signal });
    return use({ path: Buffer.from(path), fingerprint }, parts.length > 1);
  });
}

/** Gives decoders the clip inside a motion photo as a file of its own. */
export async function withCopyOfClip<T>(
  photos: ReadableStorage,
  { key, size }: Original,
  { start, length, signal }: { start: number; length: number; signal: AbortSignal },
  use: (file: LocalFile) => Promise<T>,
): Promise<T> {
  if (start < 0 || length <= 0 || start + length > size) {
    throw resizerError('motion-clip-cut-short');
  }
  const fingerprint = fingerprintOf(length, await photos.readBytes(key, start, Math.min(length, HEAD_BYTES)));
  return withScratch(async (folder) => {
    const path = join(folder, 'clip');
    await writeFile(path, '').catch(scratchFault);
    await copyRange(photos, key, { start, end: start + length - 1 }, { path, at: 0, signal });
    return use({ path: Buffer.from(path), fingerprint });
  });
}
