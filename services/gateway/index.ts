import { createServer } from 'node:http';
import type { Bus } from '../platform/bus/bus.js';
import { answerHealth } from '../platform/health.js';
import { drain, KEEP_ALIVE_SECONDS, listen } from '../platform/http-port.js';
import type { Service } from '../platform/lifecycle.js';
import { GATEWAY } from '../platform/rpc/contracts.js';
import { endpoint } from '../platform/rpc/endpoint.js';
import { openBackupStorage } from '../platform/storage/open.js';
import { describeLocation } from '../platform/storage/settings.js';
import { createListener } from './app.js';
import { type BackupSchedule, scheduleBackups } from './backups/schedule.js';
import { Urls } from './http/urls.js';
import { createIdentify } from './http/visits.js';
import { createRender } from './pages/render.js';
import type { Parts } from './parts.js';
import { Views } from './view/views.js';

export interface GatewayOptions extends Pick<
  Parts,
  'settings' | 'log' | 'peers' | 'photos' | 'cache' | 'internalToken'
> {
  bus: Bus;
  host: string;
  /** Each is as good as GALLERY_API_TOKEN. */
  apiTokens: readonly string[];
  /** How long requests in hand may take when the gateway stops. */
  graceMs: number;
}

function startBackups({ settings, peers, log }: GatewayOptions): BackupSchedule | undefined {
  const { GALLERY_BACKUP_INTERVAL: seconds, GALLERY_BACKUP_KEEP: keep } = settings;
  if (!settings.GALLERY_BACKUP_STORAGE || seconds === 0) return undefined;
  const place = {
    name: describeLocation(settings.GALLERY_BACKUP_STORAGE),
    open: () => openBackupStorage(settings),
  };
  return scheduleBackups(place, { keep, intervalMs: seconds * 1000 }, peers, log);
}

export async function startGateway(options: GatewayOptions): Promise<Service & { port: number }> {
  const { bus, host, apiTokens, graceMs, ...given } = options;
  const urls = new Urls(given.settings.GALLERY_URL);
  const views = new Views(given.peers, bus);
  const identify = createIdentify(views, apiTokens);
  const render = createRender(given.settings, urls);
  const backups = startBackups(options);
  const ready = async (): Promise<void> => void (await views.revisions());

  const server = createServer(
    {
      keepAliveTimeout: KEEP_ALIVE_SECONDS * 1000,
      headersTimeout: 30_000,
      // A restore reads its body as it writes. Node's own 5 minutes would cut a large one, on every try.
      requestTimeout: 3_600_000,
    },
    createListener({ ...given, urls, views, identify, render, backups }, answerHealth(ready)),
  );
  return {
    port: await listen(server, host, given.settings.GALLERY_PORT, '--port or GALLERY_PORT'),
    endpoints: [endpoint(GATEWAY, { GetRevisions: () => views.revisions() })],
    ready,
    async stop() {
      backups?.stop();
      await drain(server, graceMs);
      views.close();
    },
  };
}
