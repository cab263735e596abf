import { openBus } from '../../platform/bus/open.js';
import { createLog } from '../../platform/log.js';
import { createPeers } from '../../platform/rpc/client.js';
import { SCANNER, SERVICE_NAMES } from '../../platform/rpc/contracts.js';
import { startRpcServer } from '../../platform/rpc/server.js';
import { newToken } from '../../platform/secrets.js';
import { openCacheStorage, openPhotoStorage } from '../../platform/storage/open.js';
import { announceRunning, lockDataFolder, makeDataFolder, ownInternalToken } from '../data-folder.js';
import { startOps } from '../ops.js';
import { allSettings, readSettings } from '../settings.js';
import { Started, stopRequested } from '../shutdown.js';
import { claimPhotos, refuseOverlaps, withPlaces } from '../standalone-places.js';
import { startService } from '../wiring.js';

const LOOPBACK = '127.0.0.1';
const GRACE_MS = 2000;

export interface ServeFlags {
  data?: string;
  port?: string;
  host?: string;
  photosMoved?: boolean;
}

/** `vitrine serve`: all six services in this process, which still talk over gRPC. */
export async function serve(photos: string | undefined, flags: ServeFlags): Promise<void> {
  const given = readSettings(allSettings, {
    GALLERY_PHOTO_STORAGE: photos,
    GALLERY_DATA: flags.data,
    GALLERY_PORT: flags.port,
    GALLERY_HOST: flags.host,
  });
  if (!given.GALLERY_PHOTO_STORAGE) throw new Error('Name the photos');
  const settings = withPlaces(given, given.GALLERY_PHOTO_STORAGE);
  const { GALLERY_DATA: data, GALLERY_HOST: host, GALLERY_API_TOKEN: apiToken } = settings;
  await (await openPhotoStorage(settings)).check();
  refuseOverlaps(settings);
  makeDataFolder(data);

  const log = createLog(settings, 'warn');
  const stopping = stopRequested();
  const started = new Started();
  try {
    started.add(await lockDataFolder(data));
    claimPhotos(settings, flags.photosMoved ?? false);
    await (await openCacheStorage(settings)).check();

    const internalToken = settings.GALLERY_INTERNAL_TOKEN ?? ownInternalToken(data);
    const localToken = newToken();
    const bus = await openBus(settings, log);
    started.add(() => bus.close());
    const rpc = await startRpcServer(LOOPBACK, 0, { token: internalToken }, log);
    started.add(() => rpc.stop(0));
    const peers = createPeers(() => `${LOOPBACK}:${rpc.port}`, { token: internalToken });
    started.add(() => peers.close());

    const apiTokens = apiToken ? [localToken, apiToken] : [localToken];
    const around = {
      settings,
      log,
      bus,
      peers,
      internalToken,
      apiTokens,
      internalHost: LOOPBACK,
      graceMs: GRACE_MS,
    };
    const checks: (() => Promise<void>)[] = [];
    let port: number | undefined;
    for (const name of SERVICE_NAMES) {
      const running = await startService(name, around);
      started.add(() => running.stop());
      rpc.add(running.endpoints);
      checks.push(() => running.ready());
      port ??= running.port;
    }
    const ready = async (): Promise<void> => {
      for (const check of checks) await check();
    };
    await ready();
    rpc.setServing(true);
    if (settings.GALLERY_OPS_PORT) started.add(await startOps(host, settings.GALLERY_OPS_PORT, ready));

    await peers
      .client(SCANNER)
      .StartScan({})
      .catch((err: unknown) => log.warn({ err }, 'no scan'));
    const url = `http://${host}:${port}${settings.GALLERY_URL?.pathname.replace(/\/$/, '') ?? ''}`;
    announceRunning(data, { url, token: localToken, pid: process.pid });
    console.log(`Vitrine is running at ${url}/`);
    await stopping;
  } finally {
    await started.stop(log);
  }
}
