import type { Peers } from '../platform/rpc/client.js';
import type { ReadableStorage, Storage } from '../platform/storage/storage.js';
import type { ExportSettings } from './settings.js';
import type { Service } from '../platform/lifecycle.js';
import type { Log } from '../platform/log.js';

export interface ExportOptions {
  settings: ExportSettings;
  photos: ReadableStorage;
  cache: Storage;
  peers: Peers;
  /** Where its internal HTTP port listens. */
  host: string;
  internalToken: string;
  /** How long downloads in hand may take when the service stops. */
  graceMs: number;
  log: Log;
}

export function startExport(_options: ExportOptions): Promise<Service> {
  return Promise.resolve({ endpoints: [], ready: () => Promise.resolve(), stop: () => Promise.resolve() });
}
