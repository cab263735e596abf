import type { CatalogServiceDefinition } from '../generated/catalog.js';
import { parseRenditionKey, type Preset, RENDITION_PREFIX } from '../media/renditions.js';
import type { Client } from '../platform/rpc/client.js';
import type { Storage } from '../platform/storage/storage.js';
import { renditionsCleared } from './metrics.js';
import { allManifests } from './sources.js';

/** Anything younger stays: it may still be being written, or belong to a scan or a roll-out that is under way. */
const GRACE_MS = 3_600_000;
const MISSING_A_CALL = 1000;

/** Content versions are held as numbers to save memory. If two share a number, a stale file merely stays. */
const shortened = (contentVersion: string): number => parseInt(contentVersion.slice(0, 12), 16);

/** Missing photos count, so that a disk that is away for a while does not cost its renditions. */
async function versionsInUse(
  catalog: Client<CatalogServiceDefinition>,
  signal: AbortSignal,
): Promise<Set<number>> {
  const versions = new Set<number>();
  for await (const entries of allManifests(catalog, signal)) {
    for (const { contentVersion } of entries) versions.add(shortened(contentVersion));
  }
  for (let offset = 0, total = 1; offset < total; offset += MISSING_A_CALL) {
    const { photos, photoTotal } = await catalog.ListMissing({ offset, limit: MISSING_A_CALL }, { signal });
    for (const { original } of photos) if (original) versions.add(shortened(original.contentVersion));
    total = photoTotal;
  }
  return versions;
}

/** Removes the renditions that no photo or preset leads to any more. A key of any other shape is left alone. */
export async function sweepRenditions(
  cache: Storage,
  catalog: Client<CatalogServiceDefinition>,
  presets: Iterable<Preset>,
  signal: AbortSignal,
): Promise<void> {
  const oldBefore = Date.now() - GRACE_MS;
  const digests = new Set(Array.from(presets, ({ digest }) => digest));
  const { revision } = await catalog.GetRevision({}, { signal });
  const versions = await versionsInUse(catalog, signal);
  // A photo that moved while the albums were read may be in none of them.
  const settled = (await catalog.GetRevision({}, { signal })).revision === revision;

  const isStale = (key: string): boolean => {
    const own = parseRenditionKey(key);
    if (!own) return false;
    if (own.partial || (own.digest && !digests.has(own.digest))) return true;
    return settled && !versions.has(shortened(own.contentVersion));
  };
  for await (const { objects } of cache.list({ prefix: RENDITION_PREFIX, signal })) {
    const keys = objects
      .filter(({ key, modifiedAt }) => modifiedAt < oldBefore && isStale(key))
      .map(({ key }) => key);
    if (keys.length > 0) await cache.remove(keys);
    renditionsCleared.inc(keys.length);
  }
}
