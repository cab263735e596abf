import type { Log } from '../platform/log.js';
import type { Peers } from '../platform/rpc/peers.js';
import type { ReadableStorage } from '../platform/storage/storage.js';
import type { BackupSchedule } from './backups/schedule.js';
import type { Urls } from './http/urls.js';
import type { Identify } from './http/visits.js';
import type { Render } from './pages/render.js';
import type { GatewaySettings } from './settings.js';
import type { Views } from './view/views.js';

/** What the entry file builds for the routes. Each area picks the parts that it uses. */
export interface Parts {
  settings: GatewaySettings;
  log: Log;
  peers: Peers;
  urls: Urls;
  views: Views;
  identify: Identify;
  render: Render;
  photos: ReadableStorage;
  cache: ReadableStorage;
  /** Unset while automatic backups are off. */
  backups?: BackupSchedule;
  internalToken: string;
}
