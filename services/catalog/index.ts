import { setTimeout as pause } from 'node:timers/promises';
import type { Bus } from '../platform/bus/bus.js';
import type { DatabaseLocation } from '../platform/database/settings.js';
import type { Service } from '../platform/lifecycle.js';
import { createLog, type Log } from '../platform/log.js';
import { repeat } from '../platform/repeat.js';
import { CATALOG, CATALOG_TRANSFER, COLLECTIONS, SCANNING } from '../platform/rpc/contracts.js';
import { endpoint } from '../platform/rpc/endpoint.js';
import { AlbumIndexes } from './album-indexes.js';
import { catalogHandlers } from './catalog-handlers.js';
import { collectionHandlers } from './collections.js';
import { createRevision } from './revision.js';
import { scanningHandlers } from './scanning-handlers.js';
import { openCatalogStore } from './store/open.js';
import { transferHandlers } from './transfer/handlers.js';

/** During a rolling upgrade, replicas of the earlier release go on writing photos that are not indexed. */
const INDEX_AGAIN_MS = 10_000;
/** Between batches, to leave the database free for visitors. */
const INDEXING_PAUSE_MS = 10;

export interface CatalogOptions {
  database: DatabaseLocation;
  bus: Bus;
  log?: Log;
}

export async function startCatalog(options: CatalogOptions): Promise<Service> {
  const { database, bus, log = createLog({ GALLERY_LOG_LEVEL: undefined }, 'warn') } = options;
  const store = await openCatalogStore(database);
  const revision = createRevision(store.counters, bus);
  const indexes = new AlbumIndexes(store, log);
  const stopIndexing = repeat({ name: 'Indexing photos', everyMs: INDEX_AGAIN_MS, log }, async (signal) => {
    while (await store.finder.indexOlderPhotos()) await pause(INDEXING_PAUSE_MS, undefined, { signal });
    await indexes.catchUp(signal);
  });

  return {
    endpoints: [
      endpoint(CATALOG, catalogHandlers(store, revision.moveAndAnnounce, indexes)),
      endpoint(COLLECTIONS, collectionHandlers(store, revision.moveAndAnnounce)),
      endpoint(CATALOG_TRANSFER, transferHandlers(store, revision.moveAndAnnounce)),
      endpoint(SCANNING, scanningHandlers(store, revision)),
    ],
    async ready() {
      await store.counters.read('revision');
    },
    async stop() {
      // Closing first ends a batch that waits for a database which is down.
      await Promise.all([stopIndexing(), store.close()]);
    },
  };
}
