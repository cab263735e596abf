import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { LRUCache } from 'lru-cache';
import type { Original } from '../generated/catalog.js';
import { CLEANING_VERSION, isCleanedType, planOriginal, readCleaned } from '../media/location/clean.js';
import type { CleaningPlan } from '../media/location/plan.js';
import { inBatches } from '../platform/batches.js';
import type { Log } from '../platform/log.js';
import type { ReadableStorage, Storage } from '../platform/storage/storage.js';
import type { Item } from './layout.js';

/** An empty file here, named by a content version, tells every replica that this content cannot be cleaned. */
const NOTE_PREFIX = `export/uncleanable-${CLEANING_VERSION}/`;
/** How long an archive's first byte waits for its files to be examined. */
const PATIENCE_MS = 3000;
const EXAMINED_AT_ONCE = 4;

/** For these only an index is read, and they are the likeliest to be refused. */
const hasIndex = ({ contentType }: Item): boolean => /^video\/|\/(hei[cf]|avif)$/.test(contentType);

/**
 * Gives originals without position and place, and tells beforehand which cannot be had so. A file that was not
 * examined in time is taken to be sound. If it is not, its download fails, and the next has a substitute.
 */
export class Cleaner {
  readonly #photos: ReadableStorage;
  readonly #cache: Storage;
  readonly #log: Log;
  /** Whether each content version can be cleaned. With `max`, the cache would fill its tables at the start. */
  readonly #verdicts = new LRUCache<string, boolean>({ maxSize: 200_000, sizeCalculation: () => 1 });
  readonly #stopping = new AbortController();
  #examiningRest = false;

  constructor(photos: ReadableStorage, cache: Storage, log: Log) {
    this.#photos = photos;
    this.#cache = cache;
    this.#log = log;
  }

  /** Those that are known not to be cleanable, by their type or from an earlier look. */
  async knownUncleanable(items: readonly Item[]): Promise<Item[]> {
    const unknown = items.some(({ original }) => !this.#verdicts.has(original.contentVersion));
    if (unknown) await this.#withPatience((signal) => this.#readNotes(signal));
    return items.filter(
      ({ contentType, original }) =>
        !isCleanedType(contentType) || this.#verdicts.get(original.contentVersion) === false,
    );
  }

  /** Looks at as many of them as it can in a few seconds. */
  examine(items: readonly Item[]): Promise<void> {
    const likely = items.filter(({ contentType }) => isCleanedType(contentType));
    const ordered = [...likely.filter(hasIndex), ...likely.filter((item) => !hasIndex(item))];
    return this.#withPatience((signal) =>
      this.#examineAll(
        ordered.map(({ original }) => original),
        signal,
      ),
    );
  }

  /** `others` are the archive's other files. One surprise makes more likely, so they are then examined too. */
  async open(original: Original, others: () => Original[], signal: AbortSignal): Promise<Readable> {
    const plan = await this.#plan(original, signal);
    if (plan) return readCleaned(this.#photos, original.key, plan);
    if (!this.#examiningRest) {
      this.#examiningRest = true;
      void this.#examineAll(others(), this.#stopping.signal).finally(() => (this.#examiningRest = false));
    }
    throw new Error('Its location cannot be removed. The next download has a substitute for it.');
  }

  stop(): void {
    this.#stopping.abort();
  }

  async #plan(original: Original, signal: AbortSignal): Promise<CleaningPlan | undefined> {
    const plan = await planOriginal(this.#photos, original, signal);
    this.#verdicts.set(original.contentVersion, plan !== undefined);
    if (plan) return plan;
    await this.#cache
      .write(NOTE_PREFIX + original.contentVersion, Buffer.from('\n'), { contentType: 'text/plain' })
      .catch((err: unknown) => this.#log.info({ err }, 'a file that cannot be cleaned was not noted'));
    return undefined;
  }

  async #examineAll(originals: Original[], signal: AbortSignal): Promise<void> {
    const unknown = originals.filter(({ contentVersion }) => !this.#verdicts.has(contentVersion));
    for (const batch of inBatches(unknown, EXAMINED_AT_ONCE)) {
      if (signal.aborted) return;
      // A file that cannot be read now gets no verdict, and is met again when it is sent.
      await Promise.allSettled(batch.map((original) => this.#plan(original, signal)));
    }
  }

  async #readNotes(signal: AbortSignal): Promise<void> {
    for await (const { objects } of this.#cache.list({ prefix: NOTE_PREFIX, signal })) {
      for (const { key } of objects) this.#verdicts.set(key.slice(NOTE_PREFIX.length), false);
    }
  }

  async #withPatience(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    await Promise.race([work(signal), once(signal, 'abort')]).catch((err: unknown) =>
      this.#log.info({ err }, 'the notes on files that cannot be cleaned were not read'),
    );
  }
}
