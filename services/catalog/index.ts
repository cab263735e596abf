import type { Bus } from '../platform/bus/bus.js';
import { CATALOG_CHANGED } from '../platform/bus/subjects.js';
import type { DatabaseLocation } from '../platform/database/settings.js';
import type { Service } from '../platform/lifecycle.js';
import type { Log } from '../platform/log.js';
import { CATALOG, CATALOG_TRANSFER, SCANNING } from '../platform/rpc/contracts.js';
import { endpoint } from '../platform/rpc/server.js';
import { catalogHandlers } from './catalog-handlers.js';
import { scanningHandlers } from './scanning-handlers.js';
import { openCatalogStore } from './store/open.js';
import { transferHandlers } from './transfer/handlers.js';

export interface CatalogOptions {
  database: DatabaseLocation;
  bus: Bus;
  log: Log;
}

export async function startCatalog({ database, bus, log }: CatalogOptions): Promise<Service> {
  const store = await openCatalogStore(database);

  async function announce(): Promise<void> {
    const revision = await store.counters.add('revision', 1);
    log.debug({ revision }, 'catalog changed');
    bus.publish(CATALOG_CHANGED, { revision });
  }

  return {
    endpoints: [
      endpoint(CATALOG, catalogHandlers(store, announce)),
      endpoint(CATALOG_TRANSFER, transferHandlers(store, announce)),
      endpoint(SCANNING, scanningHandlers(store, announce)),
    ],
    async ready() {
      await store.counters.read('revision');
    },
    stop: () => store.close(),
  };
}
