import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { platformError } from '../../platform/error-codes.js';
import { GalleryError } from '../../platform/errors.js';
import { gatewayError } from '../error-codes.js';

const MAX_UPLOAD_BYTES = 1024 * 1024 * 1024;
const CHUNK_BYTES = 256 * 1024;

function diskFault(cause: unknown): never {
  throw platformError('temporary-folder-unusable', { cause });
}

function checkSize(bytes: number): void {
  if (bytes > MAX_UPLOAD_BYTES) throw gatewayError('request-too-large', { limit: MAX_UPLOAD_BYTES });
}

async function save(request: IncomingMessage, file: FileHandle): Promise<void> {
  let bytes = 0;
  try {
    // A refusal must leave the connection open for the answer.
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      checkSize((bytes += chunk.length));
      await file.appendFile(chunk).catch(diskFault);
    }
  } catch (cause) {
    request.resume();
    throw cause instanceof GalleryError ? cause : gatewayError('upload-broke-off', { cause });
  }
}

async function* chunksOf(file: FileHandle): AsyncGenerator<Buffer> {
  for (let position = 0; ;) {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, position);
    if (bytesRead === 0) return;
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

/** Takes in a request's whole body, which `use` can then read any number of times. */
export async function withUpload<T>(
  request: IncomingMessage,
  use: (read: () => Readable) => Promise<T>,
): Promise<T> {
  checkSize(Number(request.headers['content-length']));
  const path = join(tmpdir(), `vitrine-upload-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600).catch(diskFault);
  try {
    // With no name, it is gone when it is closed, also by a crash.
    await unlink(path).catch(diskFault);
    await save(request, file);
    return await use(() => Readable.from(chunksOf(file), { objectMode: false }));
  } finally {
    await file.close();
  }
}
