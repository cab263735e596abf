import type { Client } from 'minio';
import { platformError } from '../../error-codes.js';
import { isKind } from '../../errors.js';
import { isSafeKey } from '../keys.js';
import { listingMessage } from '../messages.js';
import type { Listing, ListOptions, ObjectInfo } from '../storage.js';
import type { Bucket } from './bucket.js';
import { isArchiveClass, tryReading } from './cold-storage.js';
import { fetchPage, type ListedObject, type ListingPage } from './listing-page.js';
import { explain, persist } from './requests.js';

const PAGE_SIZE = 1000;

export function infoOf(key: string, object: { size: number; lastModified: Date; etag: string }): ObjectInfo {
  // A listing may give milliseconds, and a HEAD never does.
  const modifiedAt = Math.floor(object.lastModified.getTime() / 1000) * 1000;
  const etag = object.etag.replace(/^"|"$/g, '');
  return { key, size: object.size, modifiedAt, version: etag || `${object.size}-${modifiedAt}` };
}

/** A server that takes a backslash for a slash must not be led out of the prefix by one. */
export function isSafeObjectKey(key: string): boolean {
  return isSafeKey(key) && !/(^|[\\/])\.\.([\\/]|$)/.test(key);
}

/** Gives page after page, and asks for the next while the caller works on this one. */
async function* pagesOf(
  client: Client,
  bucket: Bucket,
  { prefix = '', shallow, signal }: ListOptions,
  maxKeys: number,
): AsyncGenerator<ListedObject[]> {
  const wanted = { bucketName: bucket.name, prefix: bucket.prefix + prefix, maxKeys, shallow };

  async function fetchWithStatus(token: string): Promise<ListingPage> {
    const page = await persist(() => fetchPage(client, { ...wanted, token }), signal);
    if (!page.objects.some(({ storageClass }) => isArchiveClass(storageClass))) return page;
    // Asked only where it matters, since a server may refuse a header that it does not know.
    return fetchPage(client, { ...wanted, token, askRestored: true }).catch(() => page);
  }

  function request(token: string): Promise<ListingPage> {
    const page = fetchWithStatus(token).catch((error: unknown) => {
      throw isKind(error, 'unavailable', 'forbidden', 'not-found') ? explain(bucket, error.cause) : error;
    });
    // The caller may stop before it comes to this page.
    page.catch(() => undefined);
    return page;
  }

  // Keys come in no known order, but a listing that goes back must pass the end of an earlier page again.
  const pageEnds = new Set<string>();
  const tokens = new Set<string>();
  for (let next: Promise<ListingPage> | undefined = request(''); next;) {
    const { objects, nextToken }: ListingPage = await next;
    if (objects.some(({ name }) => pageEnds.has(name)) || (nextToken && tokens.has(nextToken))) {
      throw platformError('bucket-listing-repeats', { bucket: bucket.name });
    }
    const last = objects.at(-1);
    if (last) pageEnds.add(last.name);
    if (nextToken) tokens.add(nextToken);
    next = nextToken ? request(nextToken) : undefined;
    yield objects;
  }
}

export async function* listBucket(
  client: Client,
  bucket: Bucket,
  options: ListOptions,
  pageSize = PAGE_SIZE,
): AsyncGenerator<Listing> {
  const { prefix = '', exclude } = options;
  let archiveClassReads: Awaited<ReturnType<typeof tryReading>> = 'unknown';

  async function isArchived({ name }: ListedObject): Promise<boolean> {
    if (archiveClassReads === 'unknown') archiveClassReads = await tryReading(client, bucket.name, name);
    return archiveClassReads === 'refused';
  }

  for await (const objects of pagesOf(client, bucket, options, pageSize)) {
    const listing: Listing = { objects: [], unreadable: [], skipped: [] };
    for (const object of objects) {
      // A key that ends in a slash only marks a folder.
      if (object.name.endsWith('/')) continue;
      const key = object.name.slice(bucket.prefix.length);
      if (exclude && key.slice(prefix.length).split('/').some(exclude)) continue;
      if (!isSafeObjectKey(key)) {
        listing.skipped.push({ key, ...listingMessage('key-unsafe') });
        continue;
      }
      const info = infoOf(key, object);
      if (object.storageClass === 'INTELLIGENT_TIERING') info.mayBeArchived = true;
      if (isArchiveClass(object.storageClass) && !object.restored && (await isArchived(object)))
        info.archived = true;
      listing.objects.push(info);
    }
    yield listing;
  }
}
