import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { CatalogServiceDefinition } from '../generated/catalog.js';
import { GalleryError, isKind } from '../platform/errors.js';
import type { Log } from '../platform/log.js';
import { failureKey } from '../media/renditions.js';
import { type CodedMessage, codedPartOf } from '../platform/messages.js';
import type { Client } from '../platform/rpc/peers.js';
import { isArchivedRefusal } from '../platform/storage/refusals.js';
import type { Storage } from '../platform/storage/storage.js';
import { DAY_MS } from '../platform/time.js';
import { memoryBudgetOf } from './limits.js';
import type { ResizerSettings } from './settings.js';

/** After this a file is tried once more: the cause may have been an overloaded machine, or an old decoder. */
const REMEMBERED_MS = DAY_MS;
const MAX_NOTE_BYTES = 16_000;

/** Undefined for a note that is damaged. */
function parseReason(json: string): CodedMessage | undefined {
  try {
    return codedPartOf(JSON.parse(json) as CodedMessage);
  } catch {
    return undefined;
  }
}

/** Retrying cannot help a file that is damaged, or that changed, vanished or became unreadable since the scan. */
export function isWorthRetrying(error: unknown): boolean {
  return !isKind(error, 'unprocessable', 'not-found', 'forbidden');
}

export interface RenderAttempt {
  photoId: number;
  contentVersion: string;
  /** The catalog lists failures only of the version that is shown. */
  shown: boolean;
  of: 'picture' | 'video';
}

/**
 * Remembers in the cache which contents cannot be rendered, so that no replica tries them on every
 * request, and tells the catalog for the admin's sake. Temporary errors are never remembered.
 */
export interface RenderFailures {
  /** Rejects as `unprocessable`, with the reason, while a failure is remembered. */
  assertNone(attempt: RenderAttempt): Promise<void>;
  /** Runs a render, and records how it went. */
  record(attempt: RenderAttempt, render: () => Promise<void>): Promise<void>;
  /** Tells which photos the catalog lists as failed, so that a later success takes them off that list. */
  noteListed(photoIds: number[]): void;
}

export function createFailures(
  settings: ResizerSettings,
  cache: Storage,
  catalog: Client<CatalogServiceDefinition>,
  log: Log,
): RenderFailures {
  // A note of failure is this heading and then the reason, as JSON. A note with another heading was written under
  // other limits or by older decoders, and is ignored.
  const limits = Object.entries(settings).filter(([name]) =>
    /^GALLERY_(MAX_.*MEGA|RENDER_TIMEOUT|FFMPEG)/.test(name),
  );
  limits.push(['memory', memoryBudgetOf(settings)]);
  const heading = `format 2, limits ${createHash('sha256').update(JSON.stringify(limits)).digest('hex').slice(0, 10)}\n`;
  const listed = new LRUCache<number, string>({ max: 10_000 });

  async function report(
    { photoId, contentVersion, shown }: RenderAttempt,
    reason?: CodedMessage,
  ): Promise<void> {
    if (!shown) return;
    const { message = '', code, parameters } = reason ?? {};
    try {
      await catalog.SetRenderFailure({ photoId, contentVersion, reason: message, code, parameters });
      listed.set(photoId, reason ? contentVersion : undefined);
    } catch (err) {
      log.warn({ err, photoId }, 'the outcome of a render could not be reported');
    }
  }

  async function reasonNoted({
    contentVersion,
    of,
    photoId,
  }: RenderAttempt): Promise<CodedMessage | undefined> {
    const key = failureKey(contentVersion, of);
    const info = await cache.stat(key);
    if (!info) return undefined;
    const note = String(await cache.readBytes(key, 0, MAX_NOTE_BYTES).catch(() => ''));
    const current = note.startsWith(heading) && Date.now() - info.modifiedAt < REMEMBERED_MS;
    const reason = current ? parseReason(note.slice(heading.length)) : undefined;
    if (reason) return reason;
    listed.set(photoId, '');
    await cache.remove([key]);
    return undefined;
  }

  return {
    async assertNone(attempt) {
      const reason = await reasonNoted(attempt);
      if (!reason) return;
      // Two photos with the same content share one note, but the catalog lists each of them.
      if (listed.get(attempt.photoId) !== attempt.contentVersion) await report(attempt, reason);
      throw new GalleryError('unprocessable', reason);
    },
    async record(attempt, render) {
      try {
        await render();
      } catch (err) {
        // It gets a placeholder but no note, so that it renders as soon as it has been restored.
        if (err instanceof GalleryError && isArchivedRefusal(err)) {
          if (listed.get(attempt.photoId) !== attempt.contentVersion) await report(attempt, err);
          throw new GalleryError('unprocessable', err, { cause: err });
        }
        if (!isKind(err, 'unprocessable')) throw err;
        log.info({ err, photoId: attempt.photoId }, 'a file cannot be rendered');
        await cache
          .write(
            failureKey(attempt.contentVersion, attempt.of),
            Buffer.from(heading + JSON.stringify(codedPartOf(err))),
            {
              contentType: 'text/plain',
            },
          )
          .catch((cause: unknown) => log.warn({ err: cause }, 'a failed render could not be noted'));
        await report(attempt, err);
        throw err;
      }
      if (!listed.has(attempt.photoId)) return;
      const other = await reasonNoted({ ...attempt, of: attempt.of === 'video' ? 'picture' : 'video' });
      if (!other) await report(attempt);
    },
    noteListed(photoIds) {
      for (const id of photoIds) if (!listed.has(id)) listed.set(id, '');
    },
  };
}
