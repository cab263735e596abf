import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { launch } from '../../support/processes.js';
import { allAlbums, cookieOf } from '../audience.js';
import { atLeast, atMost, medians, report } from '../figures.js';
import { linkCameraAlbum } from '../libraries.js';
import { eachOf } from '../load.js';
import { myksPeer } from '../peers/myks.js';
import { scratchFolder, timed } from '../run.js';
import { renderingEnded, scanEnded, scanNow } from '../scanning.js';
import { childrenOf, cpuMs } from '../usage.js';
import { startVitrine } from '../vitrine.js';
import { assertRendition } from '../workloads.js';

const ROUNDS = 5;
const PHOTOS_A_ROUND = 40;
const AHEAD = { GALLERY_PRERENDER: '["thumb","standard"]', GALLERY_PRERENDER_FORMATS: '["jpeg"]' };

async function fetchBoth({ url, cookie }, ids) {
  assert.equal(ids.length, PHOTOS_A_ROUND);
  await eachOf(ids, async (id) => {
    for (const [preset, ...size] of [
      ['thumb', 128, 128],
      ['standard', 768, 576],
    ]) {
      const response = await fetch(`${url}/resized/${preset}/${id}/`, { headers: { cookie } });
      await assertRendition(await response.arrayBuffer(), ...size);
    }
  });
}

async function newestIds(gallery) {
  const { id } = (await allAlbums(gallery)).at(-1);
  return (await gallery.admin.api('GET', `/albums/${id}/photos`)).photos.map((photo) => photo.id);
}

async function cpuAPhoto(pid, work) {
  const before = cpuMs(pid);
  await work();
  return (cpuMs(pid) - before) / PHOTOS_A_ROUND;
}

/** The cores that are kept busy while 200 photos are rendered ahead, and the decoders that do it. */
async function coresUsed(allowed) {
  const photos = scratchFolder();
  await linkCameraAlbum(join(photos, 'Camera'), 200);
  const pin = async (cores) =>
    assert.equal(await launch('taskset', ['-cp', cores, `${process.pid}`]).exited, 0);
  const own = launch('taskset', ['-cp', `${process.pid}`]);
  await own.exited;
  const all = own.stdout.trim().split(' ').at(-1);
  // The gallery inherits the limit.
  if (allowed === 1) await pin(`${parseInt(all)}`);
  const gallery = await startVitrine(photos, { env: AHEAD }).finally(() => pin(all));
  await scanEnded(gallery);
  const before = cpuMs(gallery.pid);
  const ms = await timed(() => renderingEnded(gallery));
  return { cores: (cpuMs(gallery.pid) - before) / ms, decoders: childrenOf(gallery.pid).length };
}

export async function rendering() {
  const photos = scratchFolder();
  const peer = await myksPeer(photos);
  const gunicorn = await peer.start();
  const ahead = await startVitrine(photos, { env: AHEAD, peers: [peer] });
  const onDemand = await startVitrine(photos);
  const siteOf = async (gallery) => ({
    url: gallery.url,
    cookie: await cookieOf(gallery, 'owner', { permissions: ['view'] }),
  });
  const [aheadSite, onDemandSite] = [await siteOf(ahead), await siteOf(onDemand)];

  const cpu = await medians(ROUNDS, {
    async myks(round) {
      const folder = join(photos, '2020', `01_0${round + 1}_Camera`);
      await linkCameraAlbum(folder, PHOTOS_A_ROUND, round * PHOTOS_A_ROUND);
      await peer.scan();
      const site = await peer.site('owner');
      return cpuAPhoto(gunicorn, () => fetchBoth(site, site.albums.at(-1).photoIds));
    },
    // With the scan that finds them, since it cannot be told apart.
    async ahead(round) {
      const ms = await cpuAPhoto(ahead.pid, () => scanNow(ahead).then(() => renderingEnded(ahead)));
      const files = readdirSync(ahead.settings.GALLERY_CACHE_STORAGE, { recursive: true });
      assert.equal(files.filter((key) => key.endsWith('.jpeg')).length, 2 * PHOTOS_A_ROUND * (round + 1));
      await fetchBoth(aheadSite, await newestIds(ahead));
      return ms;
    },
    async onDemand() {
      await scanNow(onDemand);
      const ids = await newestIds(onDemand);
      return cpuAPhoto(onDemand.pid, () => fetchBoth(onDemandSite, ids));
    },
  });
  report('CPU time for both presets: myks-gallery', cpu.myks, 'ms');
  report('CPU time for both presets: Vitrine, after a scan', cpu.ahead, 'ms');
  report('  against myks-gallery', cpu.ahead / cpu.myks, 'times', atMost(1 / 3));
  report('CPU time for both presets: Vitrine, each on demand', cpu.onDemand, 'ms');
  report('  against myks-gallery', cpu.onDemand / cpu.myks, 'times');

  for (const allowed of new Set([availableParallelism(), 1])) {
    const { cores, decoders } = await coresUsed(allowed);
    report(`Cores kept busy by rendering, of ${allowed} allowed`, cores, '', atLeast(allowed * 0.85));
    report('  decoders, of one thread each', decoders, '', atMost(allowed));
  }
}
