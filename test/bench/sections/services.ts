import assert from 'node:assert/strict';
import { join } from 'node:path';
import { addressSetting } from '../../../services/cli/service-settings.js';
import { SERVICE_NAMES } from '../../../services/platform/rpc/contracts.js';
import { removeFolder } from '../../support/files.js';
import { galleryAt } from '../../support/gallery.js';
import { launchVitrine } from '../../support/processes.js';
import { startNats } from '../../support/servers/nats.js';
import { answersOk, freePort } from '../../support/servers/ports.js';
import { viewerSite } from '../audience.js';
import { atMost, report } from '../figures.js';
import { INCOMING, library, writeAlbums } from '../libraries.js';
import { load } from '../load.js';
import { startNginx } from '../nginx.js';
import { atEnd, timed } from '../run.js';
import { scanNow, unchangedScan } from '../scanning.js';
import { peakMb } from '../usage.js';
import { scannedData, settingsFor } from '../vitrine.js';
import { albumPages, indexPages, thumbnails } from '../workloads.js';

/** Starts a process for each service, and resolves when all are ready. */
async function startServices(settings, ports) {
  const starting = SERVICE_NAMES.map(async (name) => {
    const ops = await freePort();
    const env = { ...settings, GALLERY_GRPC_PORT: `${ports[name]}`, GALLERY_OPS_PORT: `${ops}` };
    const running = launchVitrine(['service', name], { env });
    atEnd(running.stop);
    await running.until(`${name} was ready`, () => answersOk(`http://127.0.0.1:${ops}/readyz`));
    return { name, running };
  });
  return Promise.all(starting);
}

/** Each service alone, on SQLite and NATS, on 1,000,000 photos: two scans, of which one adds 10,000, and a visit. */
export async function services() {
  const photos = await library('million');
  const nats = await startNats();
  atEnd(nats.stop);
  const settings = await settingsFor(photos.root, await scannedData(photos), {
    GALLERY_NATS_URL: nats.url,
    GALLERY_LOG_LEVEL: 'warn',
  });
  const ports = {};
  for (const name of SERVICE_NAMES) {
    ports[name] = await freePort();
    if (name !== 'gateway') settings[addressSetting(name)] = `127.0.0.1:${ports[name]}`;
  }
  await startNginx(settings);
  const started = await startServices(settings, ports);

  const gallery = galleryAt(settings.GALLERY_URL, settings.GALLERY_API_TOKEN);
  await unchangedScan(gallery, photos);
  const site = await viewerSite(gallery);
  atEnd(() => removeFolder(join(photos.root, INCOMING)));
  await writeAlbums(join(photos.root, INCOMING), { first: photos.albums, albums: 50 });
  assert.equal((await scanNow(gallery)).counts.photosAdded, 10_000);
  for (const workloadOf of [indexPages, albumPages, thumbnails]) await load(await workloadOf(site));
  const archive = await fetch(`${site.url}/export/${site.albums[0].id}/`, {
    headers: { cookie: site.cookie },
  });
  assert.ok(archive.ok && (await archive.arrayBuffer()).byteLength > 0, 'The archive failed');

  for (const { name, running } of started) {
    report(`Peak memory of ${name}, with any children`, peakMb(running.child.pid), 'MB', atMost(512));
  }
  for (const { running } of started) await running.stop();
  const ms = await timed(() => startServices(settings, ports));
  report('All six ready after starting at once', ms / 1000, 's', atMost(5));
}
