import { inBatches } from '../../batches.js';
import { platformError } from '../../error-codes.js';
import { isKind } from '../../errors.js';
import type { Storage } from '../storage.js';
import { type Bucket, originsOf } from './bucket.js';
import { createClient, credentialsOf } from './client.js';
import { looksArchived, tryReading } from './cold-storage.js';
import { download } from './download.js';
import { infoOf, isSafeObjectKey, listBucket } from './listing.js';
import { explain, persist } from './requests.js';
import { createSigner } from './signed-urls.js';
import { upload } from './upload.js';

const MAX_KEY_BYTES = 1024;
const REMOVALS_AT_ONCE = 16;
const OWN_HEADER = /^x-amz-meta-(.+)/;

export function createS3Storage(bucket: Bucket): Storage {
  const credentials = credentialsOf(bucket);
  const client = createClient(bucket, bucket.endpoint, credentials);
  const sign = createSigner(bucket.name, {
    internal: client,
    public: createClient(bucket, bucket.publicEndpoint, credentials),
  });

  function objectOf(key: string): string {
    if (!isSafeObjectKey(key)) throw platformError('file-name-invalid');
    const name = bucket.prefix + key;
    if (Buffer.byteLength(name) > MAX_KEY_BYTES) throw platformError('file-name-too-long');
    return name;
  }

  return {
    name: `s3://${bucket.name}/${bucket.prefix}`,
    origin: originsOf(bucket),
    async check() {
      try {
        await client.listObjectsV2Query(bucket.name, bucket.prefix, '', '/', 1, '');
      } catch (cause) {
        throw explain(bucket, cause);
      }
    },
    async *list(options = {}) {
      if (options.prefix) objectOf(options.prefix.slice(0, -1));
      yield* listBucket(client, bucket, options);
    },
    async stat(key) {
      try {
        const name = objectOf(key);
        // The client's `statObject` drops the headers that tell of cold storage.
        const { headers } = await persist(() =>
          client.makeRequestAsyncOmit({ method: 'HEAD', bucketName: bucket.name, objectName: name }),
        );
        const info = infoOf(key, {
          size: Number(headers['content-length']),
          lastModified: new Date(headers['last-modified'] ?? ''),
          etag: headers.etag ?? '',
        });
        const metadata = Object.keys(headers).flatMap((header) => OWN_HEADER.exec(header)?.[1] ?? []);
        if (metadata.length > 0) info.metadata = metadata;
        if (looksArchived(headers) && (await tryReading(client, bucket.name, name)) === 'refused')
          info.archived = true;
        return info;
      } catch (error) {
        if (isKind(error, 'not-found')) return undefined;
        throw error;
      }
    },
    read: async (key, range) => download(client, bucket.name, objectOf(key), range),
    async readBytes(key, start, length) {
      const name = objectOf(key);
      if (length === 0) return Buffer.alloc(0);
      const stream = await download(client, bucket.name, name, { start, end: start + length - 1 });
      return Buffer.concat((await stream.toArray()) as Buffer[]).subarray(0, length);
    },
    locate: async (key, options) => ({ kind: 'url', url: await sign(objectOf(key), options) }),
    write: async (key, content, options) => upload(client, bucket.name, objectOf(key), content, options),
    async remove(keys) {
      for (const batch of inBatches(keys.map(objectOf), REMOVALS_AT_ONCE)) {
        await Promise.all(batch.map((name) => persist(() => client.removeObject(bucket.name, name))));
      }
    },
  };
}
