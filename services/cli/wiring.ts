import type { Bus } from '../platform/bus/bus.js';
import type { DatabaseLocation } from '../platform/database/settings.js';
import type { Service } from '../platform/lifecycle.js';
import type { Log } from '../platform/log.js';
import type { Peers } from '../platform/rpc/peers.js';
import type { ServiceName } from '../platform/rpc/contracts.js';
import { openCacheStorage, openPhotoStorage } from '../platform/storage/open.js';
import { limitHeapGrowth, optimiseLessAtStart } from '../platform/v8-flags.js';
import { cacheOf, dataFolderOf } from './data-folder.js';
import type { AllSettings } from './settings.js';

/** What the services of one process share. */
export interface ServiceDependencies {
  settings: AllSettings;
  log: Log;
  bus: Bus;
  peers: Peers;
  internalToken: string;
  apiTokens: readonly string[];
  /** Where internal ports listen. */
  internalHost: string;
  graceMs: number;
}

function databaseOf(settings: AllSettings): DatabaseLocation {
  const url = settings.GALLERY_MONGODB_URL;
  return url ? { kind: 'mongodb', url } : { kind: 'sqlite', folder: dataFolderOf(settings) };
}

/** Starts a service. Its code is loaded only now, so that a process holds only what it runs. */
export async function startService(
  name: ServiceName,
  dependencies: ServiceDependencies,
): Promise<Service & { port?: number }> {
  const { settings, bus, peers, internalToken, apiTokens, internalHost, graceMs } = dependencies;
  const log = dependencies.log.child({ service: name });
  if (name === 'catalog') {
    const { startCatalog } = await import('../catalog/index.js');
    return startCatalog({ database: databaseOf(settings), bus, log });
  }
  if (name === 'access') {
    const { startAccess } = await import('../access/index.js');
    return startAccess({ settings, database: databaseOf(settings), bus, log });
  }
  if (name === 'mail') {
    const { startMail } = await import('../mail/index.js');
    const cache = await openCacheStorage(settings);
    return startMail({ settings, database: databaseOf(settings), cache, peers, internalToken, log });
  }
  const photos = await openPhotoStorage(settings);
  if (name === 'scanner') {
    limitHeapGrowth();
    optimiseLessAtStart();
    const { startScanner } = await import('../scanner/index.js');
    const cache = cacheOf(settings);
    const ownFolders = [dataFolderOf(settings), ...(cache.kind === 'folder' ? [cache.path] : [])];
    return startScanner({ settings, photos, peers, bus, ownFolders, log });
  }
  const cache = await openCacheStorage(settings);
  if (name === 'resizer') {
    const { startResizer } = await import('../resizer/index.js');
    return startResizer({ settings, photos, cache, peers, bus, log });
  }
  if (name === 'export') {
    const { startExport } = await import('../export/index.js');
    return startExport({ settings, photos, cache, peers, host: internalHost, internalToken, graceMs, log });
  }
  const { startGateway } = await import('../gateway/index.js');
  const host = settings.GALLERY_HOST;
  return startGateway({ settings, photos, cache, peers, bus, host, internalToken, apiTokens, graceMs, log });
}
