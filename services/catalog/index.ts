import type { Bus } from '../platform/bus/bus.js';
import type { DatabaseLocation } from '../platform/database/settings.js';
import type { Service } from '../platform/lifecycle.js';
import type { Log } from '../platform/log.js';

export interface CatalogOptions {
  database: DatabaseLocation;
  bus: Bus;
  log: Log;
}

export function startCatalog(_options: CatalogOptions): Promise<Service> {
  return Promise.resolve({ endpoints: [], ready: () => Promise.resolve(), stop: () => Promise.resolve() });
}
