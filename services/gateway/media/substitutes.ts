import { once } from 'node:events';
import PQueue from 'p-queue';
import type { SubstituteFileInit } from '../../generated/export.js';
import { substituteFor } from '../../media/location/substitutes.js';
import type { Content } from '../../media/manifest.js';
import { inBatches } from '../../platform/batches.js';
import { isKind } from '../../platform/errors.js';
import { RESIZER } from '../../platform/rpc/contracts.js';
import type { ObjectInfo } from '../../platform/storage/storage.js';
import { gatewayError } from '../error-codes.js';
import type { MediaParts } from './media-request.js';

const STATS_AT_ONCE = 16;
/** Few, so that thumbnails do not wait behind an archive. */
const RENDERS_AT_ONCE = 2;
const MAX_WAITING = 2000;
const RENDER_DEADLINE_MS = 120_000;

/** Rejects as `unavailable` if they are not all there when `patience` ends. They go on being made. */
export type SubstituteFinder = (
  photos: (Content & { id: number })[],
  patience: AbortSignal,
) => Promise<SubstituteFileInit[]>;

/** Finds, or has the resizer make, what an archive holds in place of the originals that cannot be cleaned. */
export function substituteFinder({ settings, peers, cache }: MediaParts): SubstituteFinder {
  const resizer = peers.client(RESIZER);
  const queue = new PQueue({ concurrency: RENDERS_AT_ONCE });
  /** By key. Undefined: it cannot be made. */
  const making = new Map<string, Promise<ObjectInfo | undefined>>();

  async function render(photo: Content & { id: number }): Promise<ObjectInfo | undefined> {
    const { key, preset, format } = substituteFor(photo, settings);
    const wanted = { photoId: photo.id, contentVersion: photo.contentVersion, preset, format };
    try {
      await resizer.Render(wanted, { deadlineMs: RENDER_DEADLINE_MS });
    } catch (cause) {
      if (isKind(cause, 'unprocessable')) return undefined;
      throw gatewayError('download-not-ready', { cause });
    }
    return (await cache.stat(key)) ?? Promise.reject(gatewayError('download-not-ready'));
  }

  function make(photo: Content & { id: number }, key: string): Promise<ObjectInfo | undefined> {
    const begun = making.get(key);
    if (begun) return begun;
    if (making.size >= MAX_WAITING) return Promise.reject(gatewayError('download-not-ready'));
    const made = queue.add(() => render(photo)).finally(() => making.delete(key));
    making.set(key, made);
    return made;
  }

  async function find(photos: (Content & { id: number })[]): Promise<SubstituteFileInit[]> {
    const found: (ObjectInfo | undefined)[] = [];
    for (const batch of inBatches(photos, STATS_AT_ONCE)) {
      found.push(
        ...(await Promise.all(batch.map((photo) => cache.stat(substituteFor(photo, settings).key)))),
      );
    }
    return Promise.all(
      photos.map(async (photo, index) => {
        const info = found[index] ?? (await make(photo, substituteFor(photo, settings).key));
        return { photoId: photo.id, key: info?.key, size: info?.size, version: info?.version };
      }),
    );
  }

  return async (photos, patience) => {
    const late = patience.aborted ? Promise.resolve() : once(patience, 'abort');
    return Promise.race([find(photos), late.then(() => Promise.reject(gatewayError('download-not-ready')))]);
  };
}
