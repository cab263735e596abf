import type { CatalogServiceDefinition, Placeholder } from '../generated/catalog.js';
import { type ManifestEntry, manifestEntry, manifestLength } from '../media/manifest.js';
import { type Preset, renditionKey } from '../media/renditions.js';
import { inBatches } from '../platform/batches.js';
import { isKind } from '../platform/errors.js';
import type { Log } from '../platform/log.js';
import { repeat } from '../platform/repeat.js';
import type { Client } from '../platform/rpc/peers.js';
import type { Storage } from '../platform/storage/storage.js';

/** Each call makes the catalog wait for its disk, so placeholders are gathered for this long. */
const GATHER_MS = 1000;
const PLACEHOLDERS_A_CALL = 1000;
/** Short, since a resizer that is stopping waits for it. */
const SEND_DEADLINE_MS = 5000;
const LOOK_AGAIN_MS = 60_000;
/** After this many photos in a row with no tile in the cache, the rest of their album is taken to have none. */
const MAX_MISSES = 10;

/** Hands the blurs that pages show while tiles load to the catalog. One that is lost is made again after a start. */
export interface Placeholders {
  add(placeholder: Placeholder): void;
  /** Sends those that are gathered now. Never rejects. */
  flush(): Promise<void>;
}

export function createPlaceholders(catalog: Client<CatalogServiceDefinition>, log: Log): Placeholders {
  const gathered = new Map<number, Placeholder>();
  let timer: NodeJS.Timeout | undefined;
  let sending = Promise.resolve();

  async function send(): Promise<void> {
    const due = [...gathered.values()];
    gathered.clear();
    try {
      for (const placeholders of inBatches(due, PLACEHOLDERS_A_CALL))
        await catalog.SetPlaceholders({ placeholders }, { deadlineMs: SEND_DEADLINE_MS });
    } catch (err) {
      log.debug({ err }, 'placeholders could not be stored');
    }
  }

  function flush(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    return (sending = sending.then(send));
  }

  return {
    add(placeholder) {
      gathered.set(placeholder.photoId, placeholder);
      timer ??= setTimeout(() => void flush(), GATHER_MS).unref();
    },
    flush,
  };
}

interface FillingParts {
  catalog: Client<CatalogServiceDefinition>;
  cache: Storage;
  /** Those that are rendered ahead of time. */
  presets: Preset[];
  placeholders: Placeholders;
  renderer: { placeholderFrom(rendition: Buffer): Promise<Buffer | undefined> };
  log: Log;
}

/**
 * Once after a start, makes the placeholders that rendered albums lack, as after an upgrade or a restore.
 * It reads tiles from the cache, and never an original. Returns what stops it.
 */
export function startFillingPlaceholders(parts: FillingParts): () => Promise<void> {
  const { catalog, cache, presets, placeholders, renderer, log } = parts;
  const [smallest] = presets
    .filter(({ crop }) => !crop)
    .sort((a, b) => a.width * a.height - b.width * b.height);

  /** Whether the cache has a rendition to make it from. */
  async function fill({ id: photoId, contentVersion }: ManifestEntry, preset: Preset): Promise<boolean> {
    for (const format of ['webp', 'jpeg'] as const) {
      const info = await cache.stat(renditionKey(contentVersion, preset, format));
      if (!info) continue;
      try {
        const value = await renderer.placeholderFrom(await cache.readBytes(info.key, 0, info.size));
        if (value) placeholders.add({ photoId, contentVersion, value });
      } catch (error) {
        if (!isKind(error, 'unprocessable', 'not-found')) throw error;
      }
      return true;
    }
    return false;
  }

  let done = false;
  return repeat({ name: 'Making placeholders', everyMs: LOOK_AGAIN_MS, log }, async (signal) => {
    if (done || !smallest) return;
    // Tiles come first, and bring their placeholders with them.
    if ((await catalog.GetRenderStatus({}, { signal })).photosWithoutTiles > 0) return;
    const { albumIds } = await catalog.ListAlbumRevisions({}, { signal });
    for (const albumId of albumIds.sort((a, b) => b - a)) {
      const { manifest } = await catalog.ListMissingPlaceholders({ albumIds: [albumId] }, { signal });
      for (let index = 0, misses = 0; index < manifestLength(manifest) && misses < MAX_MISSES; index += 1) {
        signal.throwIfAborted();
        const entry = manifestEntry(manifest, index);
        if (!entry.transparent) misses = (await fill(entry, smallest)) ? 0 : misses + 1;
      }
    }
    done = true;
  });
}
