import type { CatalogServiceDefinition } from '../generated/catalog.js';
import { parseRenditionKey, type Preset, RENDITION_PREFIX } from '../media/renditions.js';
import { inBatches } from '../platform/batches.js';
import { fullDisk } from '../platform/full-disk.js';
import type { Client } from '../platform/rpc/peers.js';
import type { Storage } from '../platform/storage/storage.js';
import { resizerError } from './error-codes.js';
import { renditionsCleared } from './metrics.js';
import { allManifests, type RenderSource } from './sources.js';

/** Anything younger stays: it may still be being written, or belong to a scan or a roll-out that is under way. */
const GRACE_MS = 3_600_000;
const PHOTOS_A_CALL = 1000;

const VERSION_NOTE_PREFIX = `${RENDITION_PREFIX}versions/`;
const VERSION_NOTE = new RegExp(`^${VERSION_NOTE_PREFIX}([\\da-f]{32})-(\\d{1,10})\\.photo`);

/** Content versions are held as numbers to save memory. If two share a number, a stale file merely stays. */
const shortened = (contentVersion: string): number => parseInt(contentVersion.slice(0, 12), 16);

/**
 * Albums' manifests name only the version of a photo that is shown. For any other that is rendered, a note
 * in the cache names its photo, so that the sweep can ask the catalog about those few photos alone.
 */
export async function noteVersion(cache: Storage, { contentVersion, photoId }: RenderSource): Promise<void> {
  const key = `${VERSION_NOTE_PREFIX}${contentVersion}-${photoId}.photo`;
  if (await cache.stat(key)) return;
  await cache.write(key, Buffer.from('\n'), { contentType: 'text/plain' }).catch((cause: unknown) => {
    throw fullDisk(cause) ?? resizerError('cache-not-writable', { cause });
  });
}

/** Adds the noted versions that their photos still have to `inUse`. Returns the keys of the other old notes. */
async function checkVersionNotes(
  cache: Storage,
  catalog: Client<CatalogServiceDefinition>,
  { inUse, oldBefore, signal }: { inUse: Set<number>; oldBefore: number; signal: AbortSignal },
): Promise<string[]> {
  const outdated: string[] = [];
  for await (const { objects } of cache.list({ prefix: VERSION_NOTE_PREFIX, signal })) {
    const notes = objects.flatMap(({ key, modifiedAt }) => {
      const [, contentVersion, photoId] = VERSION_NOTE.exec(key) ?? [];
      return contentVersion ? [{ key, modifiedAt, contentVersion, photoId: Number(photoId) }] : [];
    });
    for (const batch of inBatches(notes, PHOTOS_A_CALL)) {
      const { photos } = await catalog.GetPhotos({ ids: batch.map(({ photoId }) => photoId) }, { signal });
      const files = photos.flatMap((photo) => [photo, ...photo.versions]);
      const current = new Set(files.map(({ original }) => original?.contentVersion));
      for (const { key, modifiedAt, contentVersion } of batch) {
        if (current.has(contentVersion)) inUse.add(shortened(contentVersion));
        else if (modifiedAt < oldBefore) outdated.push(key);
      }
    }
  }
  return outdated;
}

/** Missing photos count, so that a disk that is away for a while does not cost its renditions. */
async function shownContentVersions(
  catalog: Client<CatalogServiceDefinition>,
  signal: AbortSignal,
): Promise<Set<number>> {
  const shown = new Set<number>();
  for await (const entries of allManifests(catalog, signal)) {
    for (const { contentVersion } of entries) shown.add(shortened(contentVersion));
  }
  for (let offset = 0, total = 1; offset < total; offset += PHOTOS_A_CALL) {
    const { photos, photoTotal } = await catalog.ListMissing({ offset, limit: PHOTOS_A_CALL }, { signal });
    for (const { original } of photos) if (original) shown.add(shortened(original.contentVersion));
    total = photoTotal;
  }
  return shown;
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
  const inUse = await shownContentVersions(catalog, signal);
  const outdatedNotes = await checkVersionNotes(cache, catalog, { inUse, oldBefore, signal });
  // A photo that moved while the albums were read may be in none of them.
  const settled = (await catalog.GetRevision({}, { signal })).revision === revision;
  if (settled && outdatedNotes.length > 0) await cache.remove(outdatedNotes);

  const isStale = (key: string): boolean => {
    const own = parseRenditionKey(key);
    if (!own) return false;
    if (own.partial || (own.digest && !digests.has(own.digest))) return true;
    return settled && !inUse.has(shortened(own.contentVersion));
  };
  for await (const { objects } of cache.list({ prefix: RENDITION_PREFIX, signal })) {
    const keys = objects
      .filter(({ key, modifiedAt }) => modifiedAt < oldBefore && isStale(key))
      .map(({ key }) => key);
    if (keys.length > 0) await cache.remove(keys);
    renditionsCleared.inc(keys.length);
  }
}
