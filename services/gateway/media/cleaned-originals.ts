import { buffer } from 'node:stream/consumers';
import { LRUCache } from 'lru-cache';
import type { Original } from '../../generated/catalog.js';
import { planOriginal, readCleaned } from '../../media/location/clean.js';
import type { CleaningPlan } from '../../media/location/plan.js';
import { Semaphore } from '../../platform/semaphore.js';
import type { ReadableStorage } from '../../platform/storage/storage.js';

/** A player asks for many ranges of one video, and each would read its index again. */
const KEPT_PLAN_BYTES = 64 * 1024 * 1024;
const BYTES_A_PART = 100;

/** Gives a storage in which this original reads as cleaned, or undefined where it cannot be cleaned. */
export type OriginalCleaner = (original: Original, client: string) => Promise<ReadableStorage | undefined>;

export function originalCleaner(photos: ReadableStorage): OriginalCleaner {
  const planning = new Semaphore('downloads', { total: 64, perClient: 32 });
  const plans = new LRUCache<string, { plan: CleaningPlan | undefined }>({
    maxSize: KEPT_PLAN_BYTES,
    sizeCalculation: ({ plan }) =>
      (plan?.parts ?? []).reduce((sum, { bytes }) => sum + BYTES_A_PART + (bytes?.length ?? 0), 1000),
  });

  return async (original, client) => {
    const identity = `${original.contentVersion} ${original.key}`;
    const known = plans.get(identity) ?? {
      plan: await planning.use(client, () => planOriginal(photos, original)),
    };
    plans.set(identity, known);
    const { plan } = known;
    if (!plan) return undefined;
    return {
      ...photos,
      read: (key, range) => readCleaned(photos, key, plan, range),
      readBytes: async (key, start, length) =>
        buffer(await readCleaned(photos, key, plan, { start, end: start + length - 1 })),
      locate: () => Promise.reject(new Error('No other program may send a file that has to be cleaned.')),
    };
  };
}
