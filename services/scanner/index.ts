import type { Bus } from '../platform/bus/bus.js';
import type { Peers } from '../platform/rpc/client.js';
import type { ReadableStorage } from '../platform/storage/storage.js';
import type { ScannerSettings } from './settings.js';
import type { Service } from '../platform/lifecycle.js';
import type { Log } from '../platform/log.js';

export interface ScannerOptions {
  settings: ScannerSettings;
  photos: ReadableStorage;
  peers: Peers;
  bus: Bus;
  log: Log;
}

export function startScanner(_options: ScannerOptions): Promise<Service> {
  return Promise.resolve({ endpoints: [], ready: () => Promise.resolve(), stop: () => Promise.resolve() });
}
