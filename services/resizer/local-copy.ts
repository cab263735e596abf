import { createWriteStream } from 'node:fs';
import { truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Original } from '../generated/catalog.js';
import { GalleryError } from '../platform/errors.js';
import { changedSinceScan, confirmOriginal } from '../media/originals.js';
import type { ByteRange, ReadableStorage } from '../platform/storage/storage.js';
import type { LocalFile } from './decoder/protocol.js';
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
  const [outcome] = await Promise.allSettled([work()]);
  if ((await photos.stat(original.key))?.version !== before.version) throw changedSinceScan();
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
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
    for (const part of parts) {
      const content = await photos.read(key, part);
      const copy = createWriteStream(path, { flags: 'r+', start: part.start });
      const cause = await pipeline(content, copy, { signal }).catch((error: unknown) => error);
      if (cause || copy.bytesWritten !== part.end - part.start + 1) {
        throw new GalleryError('unavailable', 'The original could not be copied to the temporary folder.', {
          cause,
        });
      }
    }
    return use({ path: Buffer.from(path), fingerprint }, parts.length > 1);
  });
}
