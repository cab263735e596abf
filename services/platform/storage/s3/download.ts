import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import type { Client } from 'minio';
import { platformError } from '../../error-codes.js';
import { codeOf } from '../../errors.js';
import type { ByteRange } from '../storage.js';
import { persist, translate } from './requests.js';

/** Undefined where the range starts past the object's end, as any range of an empty object does. */
async function get(
  client: Client,
  bucketName: string,
  objectName: string,
  range: Partial<ByteRange> | undefined,
): Promise<IncomingMessage | undefined> {
  const headers = range && { range: `bytes=${range.start}-${range.end ?? ''}` };
  try {
    return await client.makeRequestAsync({ method: 'GET', bucketName, objectName, headers }, '', [200, 206]);
  } catch (error) {
    if (codeOf(error) === 'InvalidRange') return undefined;
    throw error;
  }
}

/**
 * Reads an object. Servers hang up on a slow reader, and restart, so a read that breaks after it has made
 * progress goes on from where it was, provided that the object is still the same.
 */
export async function download(
  client: Client,
  bucket: string,
  key: string,
  range?: ByteRange,
): Promise<Readable> {
  const stopped = new AbortController();
  let position = range?.start ?? 0;
  let etag: string | undefined;
  let response: IncomingMessage | undefined;
  let chunks: AsyncIterator<Buffer> | undefined;
  let mayResume = true;

  async function open(resuming: boolean): Promise<void> {
    const wanted = resuming ? { start: position, end: range?.end } : range;
    response = await persist(() => get(client, bucket, key, wanted), stopped.signal);
    chunks = response?.on('error', () => undefined)[Symbol.asyncIterator]();
    const ignoredRange = response?.statusCode === 200 && position > 0;
    if (stopped.signal.aborted || ignoredRange || (resuming && response?.headers.etag !== etag)) {
      response?.destroy();
      throw platformError('file-changed-while-read');
    }
    etag = response?.headers.etag;
  }

  async function nextChunk(): Promise<Buffer | null> {
    let next;
    try {
      next = await chunks?.next();
    } catch (error) {
      if (!mayResume || !etag) throw error;
      mayResume = false;
      await open(true);
      return nextChunk();
    }
    if (!next || next.done) return null;
    mayResume = true;
    position += next.value.length;
    return next.value;
  }

  await open(false);
  return new Readable({
    read() {
      nextChunk().then(
        (chunk) => this.push(chunk),
        (error: unknown) => this.destroy(translate(error)),
      );
    },
    destroy(error, done) {
      stopped.abort();
      if (!response?.readableEnded) response?.destroy();
      done(error);
    },
  });
}
