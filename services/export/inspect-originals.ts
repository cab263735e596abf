import { once } from 'node:events';
import type { Original } from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import type { Log } from '../platform/log.js';
import { folderOf } from '../platform/storage/keys.js';
import type { ObjectInfo, ReadableStorage } from '../platform/storage/storage.js';

/** Up to this many files of a folder are asked for one by one. For more, the folder is listed. */
const STATS_AT_ONCE = 16;
/** How many files, of those that a listing leaves in doubt, are asked for one by one. */
const MAX_DOUBTFUL = 1000;
/** Well within the caller's deadline. */
const PATIENCE_MS = 5000;

export interface OriginalsNow {
  /** The keys of those that are in cold storage. */
  archived: Set<string>;
  /** Whether any is gone, or has another version than the scanned one. */
  changed: boolean;
}

/**
 * Looks at an archive's originals without reading them. Where the storage is slow or away it gives what it has
 * found so far: the archive may be in the cache, and each file is checked again when it is read.
 */
export async function inspectOriginals(
  photos: ReadableStorage,
  originals: readonly Original[],
  { signal: leaving, log }: { signal: AbortSignal; log: Log },
): Promise<OriginalsNow> {
  const now: OriginalsNow = { archived: new Set(), changed: false };
  const patience = new AbortController();
  const { signal } = patience;

  function note({ key, storageVersion }: Original, info: ObjectInfo | undefined): void {
    if (info?.version !== storageVersion) now.changed = true;
    if (info?.archived) now.archived.add(key);
    else now.archived.delete(key);
  }

  async function statEach(some: Original[]): Promise<void> {
    for (const batch of inBatches(some, STATS_AT_ONCE)) {
      signal.throwIfAborted();
      await Promise.all(batch.map(async (original) => note(original, await photos.stat(original.key))));
    }
  }

  /** Gives those of which only `stat` can tell whether they can be read. */
  async function list(folder: string, wanted: Map<string, Original>): Promise<Original[]> {
    const doubtful: Original[] = [];
    for await (const { objects } of photos.list({ prefix: folder && `${folder}/`, shallow: true, signal })) {
      for (const info of objects) {
        const original = wanted.get(info.key);
        if (!original) continue;
        wanted.delete(info.key);
        note(original, info);
        // Not every server lists which archived objects have a restored copy.
        if (info.archived ?? info.mayBeArchived) doubtful.push(original);
      }
    }
    if (wanted.size > 0) now.changed = true;
    return doubtful;
  }

  async function inspect(): Promise<void> {
    const folders = new Map<string, Map<string, Original>>();
    for (const original of originals) {
      const folder = folderOf(original.key);
      folders.set(folder, (folders.get(folder) ?? new Map<string, Original>()).set(original.key, original));
    }
    const few: Original[] = [];
    const doubtful: Original[][] = [];
    for (const [folder, wanted] of folders) {
      if (wanted.size <= STATS_AT_ONCE) few.push(...wanted.values());
      else doubtful.push(await list(folder, wanted));
    }
    await statEach([...few, ...doubtful.flat().slice(0, MAX_DOUBTFUL)]);
  }

  const giveUp = (): void => patience.abort();
  const timer = setTimeout(giveUp, PATIENCE_MS);
  leaving.addEventListener('abort', giveUp);
  await Promise.race([inspect(), once(signal, 'abort')]).catch((err: unknown) =>
    log.info({ err }, "an archive's originals could not be looked at beforehand"),
  );
  clearTimeout(timer);
  leaving.removeEventListener('abort', giveUp);
  return now;
}
