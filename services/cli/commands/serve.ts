import { Urls } from '../../gateway/http/urls.js';
import { isKind, messageOf } from '../../platform/errors.js';
import { createLog } from '../../platform/log.js';
import { newToken } from '../../platform/secrets.js';
import { openCacheStorage, openPhotoStorage } from '../../platform/storage/open.js';
import { describeLocation } from '../../platform/storage/settings.js';
import { announceRunning, lockDataFolder, makeDataFolder } from '../data-folder.js';
import { demoSettings } from '../demo/settings.js';
import { firstAdminToken } from '../first-admin.js';
import { outcomeOfScan, startOwnScan } from '../own-scan.js';
import { allSettings, readSettings } from '../settings.js';
import { Started, stopRequested } from '../shutdown.js';
import { localOrigin, startStandalone } from '../standalone.js';
import {
  claimPhotos,
  refuseMisplacedBackups,
  refuseOverlaps,
  type StandaloneSettings,
  withPlaces,
} from '../standalone-places.js';

export interface ServeFlags {
  data?: string;
  port?: string;
  host?: string;
  photosMoved?: boolean;
}

/** Under `npm start`, the command is not on the PATH. */
const BY_NPM = process.env.npm_lifecycle_event === 'start';

async function prepare(
  photos: string | undefined,
  flags: ServeFlags,
  started: Started,
): Promise<StandaloneSettings> {
  const given = readSettings(allSettings, {
    GALLERY_PHOTO_STORAGE: photos,
    GALLERY_DATA: flags.data,
    GALLERY_PORT: flags.port,
    GALLERY_HOST: flags.host,
  });
  if (!given.GALLERY_PHOTO_STORAGE) {
    const settings = demoSettings(given);
    console.log('No photos were named, so this is a demo. To show your own, name their folder:');
    console.log(
      `\n  ${BY_NPM ? 'npm start --' : 'vitrine serve'} ~/Pictures\n\nor set GALLERY_PHOTO_STORAGE.\n`,
    );
    makeDataFolder(settings.GALLERY_DATA);
    started.add(await lockDataFolder(settings.GALLERY_DATA));
    await (await import('../demo/library.js')).writeDemoLibrary(settings.demoPhotos);
    return settings;
  }

  const settings = withPlaces(given, given.GALLERY_PHOTO_STORAGE);
  await (await openPhotoStorage(settings)).check();
  refuseOverlaps(settings);
  refuseMisplacedBackups(given);
  makeDataFolder(settings.GALLERY_DATA);
  started.add(await lockDataFolder(settings.GALLERY_DATA));
  claimPhotos(settings, flags.photosMoved ?? false);
  return settings;
}

/** `vitrine serve` */
export async function serve(photos: string | undefined, flags: ServeFlags): Promise<void> {
  const started = new Started();
  try {
    const settings = await prepare(photos, flags, started);
    await (await openCacheStorage(settings)).check();
    const { GALLERY_DATA: data, GALLERY_API_TOKEN: apiToken } = settings;
    const stopping = stopRequested();
    const token = newToken();
    const { port, peers } = await startStandalone(
      settings,
      apiToken ? [token, apiToken] : [token],
      started,
      createLog(settings, 'warn'),
    );

    const urls = new Urls(settings.GALLERY_URL);
    const local = localOrigin(settings.GALLERY_HOST, port);
    const origin = settings.GALLERY_URL?.origin ?? local;
    const linkToken = await firstAdminToken(peers).catch((error: unknown) => {
      // A restore that was interrupted refuses every change, and needs the gallery running to be run again.
      if (!isKind(error, 'unavailable')) throw error;
      console.error(error.message);
    });
    const scanId = await startOwnScan(peers);
    announceRunning(data, { url: local + urls.base, token, pid: process.pid });

    const dataFlag = flags.data ? ` --data ${JSON.stringify(flags.data)}` : '';
    console.log(
      [
        `Vitrine is running at ${origin}${urls.to('/')}${origin === local ? '' : ` (listening on ${local})`}`,
        `  Photos: ${describeLocation(settings.GALLERY_PHOTO_STORAGE)}`,
        `  Data:   ${data}`,
        '',
        linkToken
          ? `Sign in as the admin with this link, and keep it to yourself:\n  ${origin}${urls.link(linkToken)}`
          : `For a new sign-in link, run: ${BY_NPM ? 'npx ' : ''}vitrine link admin${dataFlag}`,
        '',
        'Scanning. Ctrl-C stops the gallery.',
      ].join('\n'),
    );
    outcomeOfScan(peers, scanId, origin + urls.to('/admin/')).then(console.log, (error: unknown) =>
      console.error(messageOf(error)),
    );
    await stopping;
  } finally {
    await started.stop();
  }
}
