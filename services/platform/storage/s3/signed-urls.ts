import { LRUCache } from 'lru-cache';
import type { Client } from 'minio';
import type { LocateOptions } from '../storage.js';
import { translate } from './requests.js';

/** URLs are dated at the start of a period and live for two, so every replica gives the same one for a while. */
const PERIOD_MS = 5 * 60_000;

type Signer = (key: string, options?: LocateOptions) => Promise<string>;

/** Signing halves the rate of warm thumbnails, so a URL is kept for the rest of its period. */
export function createSigner(bucket: string, clients: { internal: Client; public: Client }): Signer {
  const kept = new LRUCache<string, string>({
    maxSize: 24 * 1024 * 1024,
    sizeCalculation: (url, name) => url.length + name.length + 100,
  });
  let keptPeriod = 0;

  return async (key, { method = 'GET', public: isPublic = false, responseHeaders } = {}) => {
    const period = Math.floor(Date.now() / PERIOD_MS);
    if (period !== keptPeriod) kept.clear();
    keptPeriod = period;
    const name = `${method}${isPublic ? '+' : '-'}${key}\0${responseHeaders ? JSON.stringify(responseHeaders) : ''}`;
    const known = kept.get(name);
    if (known) return known;

    const overrides = Object.entries({
      'response-cache-control': responseHeaders?.cacheControl,
      'response-content-disposition': responseHeaders?.contentDisposition,
      'response-content-type': responseHeaders?.contentType,
    }).filter((entry): entry is [string, string] => Boolean(entry[1]));
    const client = isPublic ? clients.public : clients.internal;
    const life = (2 * PERIOD_MS) / 1000;
    const url = await client
      .presignedUrl(method, bucket, key, life, Object.fromEntries(overrides), new Date(period * PERIOD_MS))
      .catch((error: unknown) => Promise.reject(translate(error)));
    if (period === keptPeriod) kept.set(name, url);
    return url;
  };
}
