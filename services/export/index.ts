import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { drain, listen } from '../platform/http-port.js';
import { proofOf } from '../platform/http-transfer.js';
import type { Service } from '../platform/lifecycle.js';
import type { Log } from '../platform/log.js';
import { repeat } from '../platform/repeat.js';
import type { Peers } from '../platform/rpc/client.js';
import { CATALOG, EXPORT } from '../platform/rpc/contracts.js';
import { endpoint } from '../platform/rpc/server.js';
import { Semaphore } from '../platform/semaphore.js';
import { readinessOf } from '../platform/storage/readiness.js';
import type { ReadableStorage, Storage } from '../platform/storage/storage.js';
import { DAY_MS } from '../platform/time.js';
import { originOf } from './address.js';
import { downloadListener } from './downloads.js';
import { inspectOriginals } from './inspect-originals.js';
import { KeptArchives } from './kept-archives.js';
import { findItems, layOutWithout } from './prepare.js';
import type { ExportSettings } from './settings.js';
import { Tickets } from './tickets.js';

const SWEEP_MS = 600_000;
/** A ticket is redeemed within moments, or never, as after a HEAD. */
const LAST_TICKETS_MS = 200;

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

export async function startExport(options: ExportOptions): Promise<Service> {
  const { settings, photos, cache, peers, host, internalToken, graceMs, log } = options;
  const expiryMs = settings.GALLERY_ARCHIVE_EXPIRY * DAY_MS;
  const kept = new KeptArchives(
    cache,
    { expiryMs, maxBytes: settings.GALLERY_ARCHIVE_CACHE_MB * 2 ** 20 },
    log,
  );
  const total = settings.GALLERY_ARCHIVE_DOWNLOADS;
  const semaphore = new Semaphore('downloads', { total, perClient: Math.ceil(total / 2) });
  const tickets = new Tickets();

  const proof = Buffer.from(proofOf(internalToken));
  const server = createServer(downloadListener({ photos, kept, tickets, semaphore, proof, log }));
  await listen(server, host, settings.GALLERY_EXPORT_PORT, 'GALLERY_EXPORT_PORT');
  const origin = originOf(server.address() as AddressInfo, settings.GALLERY_EXPORT_ADVERTISE);
  const everyMs = Math.min(SWEEP_MS, Math.max(1000, expiryMs || SWEEP_MS));
  const stopSweeping = repeat({ name: 'Clearing expired archives', everyMs, log }, (signal) =>
    kept.sweep(signal),
  );

  return {
    endpoints: [
      endpoint(EXPORT, {
        async PrepareArchive(request, { signal }) {
          const { client, keep } = request;
          semaphore.check(client);
          const items = await findItems(peers.client(CATALOG), request, signal);
          const originals = items.map(({ original }) => original);
          const { archived, changed } = await inspectOriginals(photos, originals, { signal, log });
          const { layout, notice } = layOutWithout(archived, items);
          const { size, etag, modifiedAt } = layout;
          const url = `${origin}/${tickets.issue({ layout, notice, keep, client })}`;
          return { url, size, etag, modifiedAt, originalsChanged: changed };
        },
      }),
    ],
    ready: readinessOf(photos),
    async stop() {
      if (tickets.waiting) await pause(LAST_TICKETS_MS);
      await Promise.all([stopSweeping(), drain(server, graceMs)]);
    },
  };
}
