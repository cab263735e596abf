// The calls of CollectionService.
import { createHash } from 'node:crypto';
import type { Collection, CollectionServiceDefinition } from '../generated/catalog.js';
import type { Handlers } from '../platform/rpc/endpoint.js';
import { TEXT_LIMITS } from './albums.js';
import { catalogError } from './error-codes.js';
import { betweenScans } from './lease.js';
import type { CatalogStore, CollectionRecord } from './store/store.js';

export function collectionOf(record: CollectionRecord): Collection {
  const { id, path, scannedName, missing, name, description, coverPhotoId } = record;
  const edited = Boolean(name || description || coverPhotoId);
  return { id, path, scannedName, missing, name: name || scannedName, description, coverPhotoId, edited };
}

export function collectionHandlers(
  store: CatalogStore,
  announce: () => Promise<void>,
): Handlers<CollectionServiceDefinition> {
  return {
    async ListCollections({ knownVersion }) {
      // The stamps are read first, so a change between the two reads is fetched again by the next call.
      const stamps = JSON.stringify(await store.collections.stamps());
      const version = createHash('sha256').update(stamps).digest('base64url');
      if (version === knownVersion) return { version };
      return { version, collections: (await store.collections.all()).map(collectionOf) };
    },

    async EditCollection({ id, name, description, coverPhotoId }) {
      if ([...(name ?? '')].length > TEXT_LIMITS.name)
        throw catalogError('collection-name-too-long', { limit: TEXT_LIMITS.name });
      if ([...(description ?? '')].length > TEXT_LIMITS.description)
        throw catalogError('collection-description-too-long', { limit: TEXT_LIMITS.description });
      const record = await store.collections.edit(id, { name, description, coverPhotoId });
      if (!record) throw catalogError('collection-not-found');
      await announce();
      return { collection: collectionOf(record) };
    },

    async PurgeCollections(request) {
      const named = new Set(request.ids);
      const ids = await betweenScans(store.scans, async () => {
        const purged = (await store.collections.all()).flatMap(({ id, missing }) =>
          missing && (request.all || named.has(id)) ? id : [],
        );
        await store.collections.remove(purged);
        return purged;
      });
      await announce();
      return { ids };
    },
  };
}
