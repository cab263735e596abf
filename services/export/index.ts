import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import type { PrepareArchiveRequest, PrepareArchiveResponse } from '../generated/export.js';
import { drain, listen } from '../platform/http-port.js';
import { proofOf } from '../platform/http-transfer.js';
import type { Service } from '../platform/lifecycle.js';
import type { Log } from '../platform/log.js';
import { repeat } from '../platform/repeat.js';
import type { Peers } from '../platform/rpc/peers.js';
import { CATALOG, EXPORT } from '../platform/rpc/contracts.js';
import { endpoint } from '../platform/rpc/endpoint.js';
import { Semaphore } from '../platform/semaphore.js';
import { readinessOf } from '../platform/storage/readiness.js';
import type { ReadableStorage, Storage } from '../platform/storage/storage.js';
import { DAY_MS } from '../platform/time.js';
import { originOf } from './address.js';
import { Cleaner } from './cleaner.js';
import { downloadListener } from './downloads.js';
import { exportError } from './error-codes.js';
import { inspectOriginals, type OriginalsNow } from './inspect-originals.js';
import { KeptArchives } from './kept-archives.js';
import type { Item, Layout } from './layout.js';
import type { Notice } from './notice.js';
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
  const cleaner = new Cleaner(photos, cache, log);
  const tickets = new Tickets();

  const proof = Buffer.from(proofOf(internalToken));
  const server = createServer(
    downloadListener({ photos, cache, cleaner, kept, tickets, semaphore, proof, log }),
  );
  await listen(server, host, settings.GALLERY_EXPORT_PORT, 'GALLERY_EXPORT_PORT');
  const origin = originOf(server.address() as AddressInfo, settings.GALLERY_EXPORT_ADVERTISE);
  const everyMs = Math.min(SWEEP_MS, Math.max(1000, expiryMs || SWEEP_MS));
  const stopSweeping = repeat({ name: 'Clearing expired archives', everyMs, log }, (signal) =>
    kept.sweep(signal),
  );

  async function find(
    request: PrepareArchiveRequest,
    signal: AbortSignal,
  ): Promise<OriginalsNow & { items: Item[] }> {
    semaphore.check(request.client);
    const items = await findItems(peers.client(CATALOG), request, signal);
    const originals = items.map(({ original }) => original);
    return { items, ...(await inspectOriginals(photos, originals, { signal, log })) };
  }

  function issue(
    { client, keep }: PrepareArchiveRequest,
    { layout, notice }: { layout: Layout; notice?: Notice },
    originalsChanged: boolean,
  ): PrepareArchiveResponse {
    const { size, etag, modifiedAt } = layout;
    const url = `${origin}/${tickets.issue({ layout, notice, keep, client })}`;
    return { url, size, etag, modifiedAt, originalsChanged };
  }

  return {
    endpoints: [
      endpoint(EXPORT, {
        async PrepareArchive(request, { signal }) {
          const { items, archived, changed } = await find(request, signal);
          return issue(request, layOutWithout(archived, items, new Map(), request.language), changed);
        },
        async PrepareCleanedArchive({ archive, cleanedPhotoIds, substitutes }, { signal }) {
          if (!archive) throw exportError('archive-empty');
          const { items, archived, changed } = await find(archive, signal);
          const cleaned = new Set(cleanedPhotoIds);
          for (const item of items) if (cleaned.has(item.photoId)) item.form = 'cleaned';
          const given = new Map(substitutes.map((substitute) => [substitute.photoId, substitute]));
          const toClean = items.filter(
            ({ photoId, form, original }) => form && !given.has(photoId) && !archived.has(original.key),
          );
          // With substitutes it is the caller's second call, and the visitor has waited for this once.
          if (given.size === 0) await cleaner.examine(toClean);
          const uncleanablePhotoIds = (await cleaner.knownUncleanable(toClean)).map(({ photoId }) => photoId);
          if (uncleanablePhotoIds.length > 0) return { uncleanablePhotoIds };
          return {
            prepared: issue(archive, layOutWithout(archived, items, given, archive.language), changed),
          };
        },
      }),
    ],
    ready: readinessOf(photos),
    async stop() {
      cleaner.stop();
      if (tickets.waiting) await pause(LAST_TICKETS_MS);
      await Promise.all([stopSweeping(), drain(server, graceMs)]);
    },
  };
}
