import type { Client } from 'minio';
import { GalleryError, isKind } from '../../errors.js';
import { isSafeKey } from '../keys.js';
import type { Listing, ListOptions, ObjectInfo } from '../storage.js';
import type { Bucket } from './bucket.js';
import { explain, persist } from './requests.js';

const PAGE_SIZE = 1000;

type Page = Awaited<ReturnType<Client['listObjectsV2Query']>>;

export function infoOf(key: string, object: { size: number; lastModified: Date; etag: string }): ObjectInfo {
  // A listing may give milliseconds, and a HEAD never does.
  const modifiedAt = Math.floor(object.lastModified.getTime() / 1000) * 1000;
  return { key, size: object.size, modifiedAt, version: object.etag || `${object.size}-${modifiedAt}` };
}

/** A server that takes a backslash for a slash must not be led out of the prefix by one. */
export function isSafeObjectKey(key: string): boolean {
  return isSafeKey(key) && !/(^|[\\/])\.\.([\\/]|$)/.test(key);
}

/** Lists page by page, and asks for the next while the caller works on this one. */
export async function* listBucket(
  client: Client,
  bucket: Bucket,
  { prefix = '', exclude, signal }: ListOptions,
): AsyncGenerator<Listing> {
  function request(token: string): Promise<Page> {
    const page = persist(
      () => client.listObjectsV2Query(bucket.name, bucket.prefix + prefix, token, '', PAGE_SIZE, ''),
      signal,
    ).catch((error: unknown) => {
      throw isKind(error, 'unavailable', 'forbidden', 'not-found') ? explain(bucket, error.cause) : error;
    });
    // The caller may stop before it comes to this page.
    page.catch(() => undefined);
    return page;
  }

  let token = '';
  for (let next: Promise<Page> | undefined = request(token); next;) {
    const page: Page = await next;
    const following = String(page.nextContinuationToken);
    if (page.isTruncated && (following === '' || following === token)) {
      throw new GalleryError('unavailable', `The listing of the bucket ${bucket.name} was cut short.`);
    }
    token = following;
    next = page.isTruncated ? request(token) : undefined;

    const listing: Listing = { objects: [], unreadable: [], skipped: [] };
    for (const object of page.objects) {
      // A key that ends in a slash only marks a folder.
      if (!object.name || object.name.endsWith('/')) continue;
      const key = object.name.slice(bucket.prefix.length);
      if (exclude && key.slice(prefix.length).split('/').some(exclude)) continue;
      if (isSafeObjectKey(key)) listing.objects.push(infoOf(key, object));
      else listing.skipped.push({ key, message: 'A part of its path is empty, "." or "..". Rename it.' });
    }
    yield listing;
  }
}
