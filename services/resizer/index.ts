import type { Bus } from '../platform/bus/bus.js';
import type { Peers } from '../platform/rpc/client.js';
import type { ReadableStorage, Storage } from '../platform/storage/storage.js';
import type { ResizerSettings } from './settings.js';
import type { Service } from '../platform/lifecycle.js';
import type { Log } from '../platform/log.js';

export interface ResizerOptions {
  settings: ResizerSettings;
  photos: ReadableStorage;
  cache: Storage;
  peers: Peers;
  bus: Bus;
  log: Log;
}

export function startResizer(_options: ResizerOptions): Promise<Service> {
  return Promise.resolve({ endpoints: [], ready: () => Promise.resolve(), stop: () => Promise.resolve() });
}
