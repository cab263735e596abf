import type { ReadableStorage } from './storage.js';

const BUCKET_TRUSTED_MS = 60_000;

/**
 * A storage's check, for probes. They come every second or two, and a cloud bills each listing, so a bucket
 * that answered is left alone for a minute.
 */
export function readinessOf(storage: ReadableStorage): () => Promise<void> {
  let trustedUntil = 0;
  return async () => {
    if (performance.now() < trustedUntil) return;
    await storage.check();
    if (storage.origin.kind === 's3') trustedUntil = performance.now() + BUCKET_TRUSTED_MS;
  };
}
