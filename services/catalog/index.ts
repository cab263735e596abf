import type { Bus } from '../platform/bus/bus.js';
import type { DatabaseLocation } from '../platform/database/settings.js';
import type { Service } from '../platform/lifecycle.js';
import { CATALOG, CATALOG_TRANSFER, SCANNING } from '../platform/rpc/contracts.js';
import { endpoint } from '../platform/rpc/server.js';
import { catalogHandlers } from './catalog-handlers.js';
import { createRevision } from './revision.js';
import { scanningHandlers } from './scanning-handlers.js';
import { openCatalogStore } from './store/open.js';
import { transferHandlers } from './transfer/handlers.js';

export interface CatalogOptions {
  database: DatabaseLocation;
  bus: Bus;
}

export async function startCatalog({ database, bus }: CatalogOptions): Promise<Service> {
  const store = await openCatalogStore(database);
  const revision = createRevision(store.counters, bus);

  return {
    endpoints: [
      endpoint(CATALOG, catalogHandlers(store, revision.moveAndAnnounce)),
      endpoint(CATALOG_TRANSFER, transferHandlers(store, revision.moveAndAnnounce)),
      endpoint(SCANNING, scanningHandlers(store, revision)),
    ],
    async ready() {
      await store.counters.read('revision');
    },
    stop: () => store.close(),
  };
}
