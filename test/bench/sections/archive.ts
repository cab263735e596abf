import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { finished, pipeline } from 'node:stream/promises';
import { removeFolder } from '../../support/files.js';
import { runStep } from '../../support/servers/install.js';
import { cookieOf } from '../audience.js';
import { atLeast, atMost, medians, report } from '../figures.js';
import { linkCameraAlbum } from '../libraries.js';
import { myksPeer } from '../peers/myks.js';
import { scratchFolder } from '../run.js';
import { scanEnded, scanNow } from '../scanning.js';
import { peakMb } from '../usage.js';
import { startVitrine } from '../vitrine.js';

const PHOTOS = 200;

async function open(url, cookie) {
  const [response] = await once(get(url, { headers: { cookie } }), 'response');
  if (response.statusCode === 302) return open(new URL(response.resume().headers.location, url), cookie);
  assert.equal(response.statusCode, 200, `${url}`);
  return response;
}

/** Downloads an archive that is not in the cache. With `file`, it is kept and tested. */
async function download({ url, cookie, cache }, albumId, file) {
  removeFolder(cache);
  // What the last download left to be written must not slow this one.
  runStep('sync', []);
  const startedAt = performance.now();
  const response = await open(`${url}/export/${albumId}/`, cookie);
  let [bytes, firstByteAt] = [0, 0];
  response.on('data', (chunk) => {
    firstByteAt ||= performance.now();
    bytes += chunk.length;
  });
  await (file ? pipeline(response, createWriteStream(file)) : finished(response));
  const seconds = (performance.now() - firstByteAt) / 1000;
  assert.equal(bytes, Number(response.headers['content-length']));
  if (file) assert.equal(runStep('unzip', ['-t', file]).match(/\.jpg\s+OK/g).length, PHOTOS);
  return { firstByteMs: firstByteAt - startedAt, megabytes: bytes / 1e6, speed: bytes / 1e6 / seconds };
}

export async function archive() {
  const photos = scratchFolder();
  await linkCameraAlbum(join(photos, '2020/01_01_Camera'), PHOTOS);
  const peer = await myksPeer(photos);
  await peer.scan();
  await peer.start();
  const gallery = await startVitrine(photos, { peers: [peer] });
  await scanEnded(gallery);
  const myksSite = { ...(await peer.site('owner')), cache: peer.cache };
  const site = {
    url: gallery.url,
    cookie: await cookieOf(gallery, 'owner', { permissions: ['view'] }),
    cache: gallery.settings.GALLERY_CACHE_STORAGE,
  };
  const { id } = await gallery.album('2020/01_01_Camera');
  const downloads = {
    myks: (file) => download(myksSite, myksSite.albums[0].id, file),
    ours: (file) => download(site, id, file),
  };
  for (const take of Object.values(downloads)) await take(join(scratchFolder(), 'album.zip'));
  const { myks, ours } = await medians(5, { myks: () => downloads.myks(), ours: () => downloads.ours() });
  report('Archive', ours.megabytes, 'MB');
  report('First byte: myks-gallery', myks.firstByteMs, 'ms');
  report('First byte: Vitrine', ours.firstByteMs, 'ms');
  report('  against myks-gallery', ours.firstByteMs / myks.firstByteMs, 'times', atMost(1 / 20));
  report('Speed from then on', ours.speed, 'MB/s', atLeast(150));

  await linkCameraAlbum(join(photos, '2020/01_02_Larger'), 4 * PHOTOS);
  await scanNow(gallery);
  const before = peakMb(gallery.pid);
  await download(site, (await gallery.album('2020/01_02_Larger')).id);
  report('Peak memory', before, 'MB');
  report('  after an archive four times as large', peakMb(gallery.pid) / before, 'times', atMost(1.2));
}
