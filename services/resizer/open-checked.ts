import { constants } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { codeOf } from '../platform/errors.js';
import { changedSinceScan, fingerprintOf, HEAD_BYTES } from '../media/originals.js';
import { fileForbidden } from '../platform/storage/refusals.js';
import type { LocalFile } from './decoder/protocol.js';
import { resizerError } from './error-codes.js';

export interface OpenFile {
  handle: FileHandle;
  size: number;
  head: Buffer;
}

/** Turns an error of the disk into one that is not remembered as a fault of the photo. */
export function readFault(cause: unknown): never {
  if (codeOf(cause) === 'ENOENT') throw changedSinceScan();
  if (codeOf(cause) === 'EACCES') throw fileForbidden(cause);
  throw resizerError('original-not-read', { cause });
}

/** Checks the open file and not its name, so that what is then read from it is the scanned content. */
export async function withOpenFile<T>(file: LocalFile, use: (opened: OpenFile) => Promise<T>): Promise<T> {
  const handle = await open(file.path, constants.O_RDONLY | constants.O_NONBLOCK).catch(readFault);
  try {
    const { size } = await handle.stat().catch(readFault);
    const { buffer, bytesRead } = await handle
      .read(Buffer.allocUnsafe(HEAD_BYTES), 0, HEAD_BYTES, 0)
      .catch(readFault);
    const head = buffer.subarray(0, bytesRead);
    if (fingerprintOf(size, head) !== file.fingerprint) throw changedSinceScan();
    return await use({ handle, size, head });
  } finally {
    await handle.close();
  }
}
