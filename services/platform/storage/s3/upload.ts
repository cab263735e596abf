import type { Readable } from 'node:stream';
import type { Client } from 'minio';
import { assertSize } from '../storage.js';
import { persist, translate } from './requests.js';

const MIN_PART_BYTES = 8 * 1024 * 1024;
const MAX_PARTS = 10_000;

/** Parts of exactly one size, as some servers demand, and then what is left, which may be nothing. */
async function* inParts(source: AsyncIterable<Buffer> | Buffer[], partBytes: number): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let heldBytes = 0;
  for await (const chunk of source) {
    held.push(chunk);
    heldBytes += chunk.length;
    if (heldBytes < partBytes) continue;
    let rest = Buffer.concat(held);
    for (; rest.length >= partBytes; rest = rest.subarray(partBytes)) yield rest.subarray(0, partBytes);
    [held, heldBytes] = [[rest], rest.length];
  }
  yield Buffer.concat(held);
}

/**
 * Writes an object, holding one part in memory. The client's own `putObject` is given whole small objects only:
 * it would join another replica's upload of the same key, and it ignores a source that fails.
 */
export async function upload(
  client: Client,
  bucketName: string,
  objectName: string,
  content: Buffer | Readable,
  { contentType, size }: { contentType: string; size?: number },
): Promise<void> {
  const headers = { 'Content-Type': contentType };
  const partBytes = Math.max(MIN_PART_BYTES, Math.ceil((size ?? 0) / (MAX_PARTS - 1)));
  const parts: { part: number; etag: string }[] = [];
  let uploadId: string | undefined;
  let total = 0;
  try {
    for await (const part of inParts(Buffer.isBuffer(content) ? [content] : content, partBytes)) {
      total += part.length;
      const last = part.length < partBytes;
      if (last && size !== undefined) assertSize(total, size);
      if (last && !uploadId) {
        await persist(() => client.putObject(bucketName, objectName, part, part.length, headers));
        return;
      }
      const uploadID = (uploadId ??= await persist(() =>
        client.initiateNewMultipartUpload(bucketName, objectName, headers),
      ));
      const config = { bucketName, objectName, uploadID, partNumber: parts.length + 1 };
      if (part.length > 0)
        parts.push(await persist(() => client.uploadPart({ ...config, headers: {} }, part)));
      if (last) await persist(() => client.completeMultipartUpload(bucketName, objectName, uploadID, parts));
    }
  } catch (error) {
    if (uploadId) await client.abortMultipartUpload(bucketName, objectName, uploadId).catch(() => undefined);
    throw translate(error);
  }
}
