import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { CatalogServiceDefinition } from '../generated/catalog.js';
import { GalleryError, isKind } from '../platform/errors.js';
import type { Log } from '../platform/log.js';
import { failureKey } from '../media/renditions.js';
import type { Client } from '../platform/rpc/client.js';
import type { Storage } from '../platform/storage/storage.js';
import { DAY_MS } from '../platform/time.js';
import type { ResizerSettings } from './settings.js';

/** After this a file is tried once more: the cause may have been an overloaded machine, or an old decoder. */
const REMEMBERED_MS = DAY_MS;

/** A bad file has been reported, and one that has changed, gone or been locked is the next scan's. */
export function isWorthRetrying(error: unknown): boolean {
  return !isKind(error, 'unprocessable', 'not-found', 'forbidden');
}

export interface Attempt {
  photoId: number;
  contentVersion: string;
  of: 'picture' | 'video';
}

/**
 * Remembers in the cache which contents cannot be rendered, so that no replica tries them on every
 * request, and tells the catalog for the admin's sake. Passing faults are never remembered.
 */
export interface Failures {
  /** Rejects as `unprocessable`, with the reason, while a failure is remembered. */
  assertNone(attempt: Attempt): Promise<void>;
  /** Runs a render, and records how it went. */
  record(attempt: Attempt, render: () => Promise<void>): Promise<void>;
  /** The catalog lists these photos as failed, so a success has something to clear. */
  noteListed(photoIds: number[]): void;
}

export function createFailures(
  settings: ResizerSettings,
  cache: Storage,
  catalog: Client<CatalogServiceDefinition>,
  log: Log,
): Failures {
  // A note is this line and the reason. One that starts otherwise was made under other limits.
  const limits = Object.entries(settings).filter(([name]) =>
    /^GALLERY_(MAX_.*MEGA|RENDER_TIMEOUT|FFMPEG)/.test(name),
  );
  const heading = `format 1, limits ${createHash('sha256').update(JSON.stringify(limits)).digest('hex').slice(0, 10)}\n`;
  const listed = new LRUCache<number, string>({ max: 10_000 });

  async function report({ photoId, contentVersion }: Attempt, reason: string): Promise<void> {
    try {
      await catalog.SetRenderFailure({ photoId, contentVersion, reason });
      listed.set(photoId, reason ? contentVersion : undefined);
    } catch (err) {
      log.warn({ err, photoId }, 'the outcome of a render could not be reported');
    }
  }

  async function reasonNoted({ contentVersion, of, photoId }: Attempt): Promise<string | undefined> {
    const key = failureKey(contentVersion, of);
    const info = await cache.stat(key);
    if (!info) return undefined;
    const note = String(await cache.readBytes(key, 0, 2000).catch(() => ''));
    if (note.startsWith(heading) && Date.now() - info.modifiedAt < REMEMBERED_MS)
      return note.slice(heading.length);
    listed.set(photoId, '');
    await cache.remove([key]);
    return undefined;
  }

  return {
    async assertNone(attempt) {
      const reason = await reasonNoted(attempt);
      if (!reason) return;
      // A copy of a bad file shares its note, but has a line of its own in the catalog.
      if (listed.get(attempt.photoId) !== attempt.contentVersion) await report(attempt, reason);
      throw new GalleryError('unprocessable', reason);
    },
    async record(attempt, render) {
      try {
        await render();
      } catch (err) {
        if (!isKind(err, 'unprocessable')) throw err;
        log.info({ err, photoId: attempt.photoId }, 'a file cannot be rendered');
        await cache
          .write(failureKey(attempt.contentVersion, attempt.of), Buffer.from(heading + err.message), {
            contentType: 'text/plain',
          })
          .catch((cause: unknown) => log.warn({ err: cause }, 'a failed render could not be noted'));
        await report(attempt, err.message);
        throw err;
      }
      if (!listed.has(attempt.photoId)) return;
      const other = await reasonNoted({ ...attempt, of: attempt.of === 'video' ? 'picture' : 'video' });
      if (!other) await report(attempt, '');
    },
    noteListed(photoIds) {
      for (const id of photoIds) if (!listed.has(id)) listed.set(id, '');
    },
  };
}
