import assert from 'node:assert/strict';
import { join } from 'node:path';
import { removeFolder } from '../../support/files.js';
import { cookieOf, viewerSite } from '../audience.js';
import { atMost, median, report } from '../figures.js';
import { INCOMING, library, linkCameraAlbum, writeAlbums } from '../libraries.js';
import { load } from '../load.js';
import { atEnd, timed } from '../run.js';
import { photosWaiting, scanEnded, scanNow } from '../scanning.js';
import { peakMb } from '../usage.js';
import { startScanned } from '../vitrine.js';
import { albumPages, assertRendition, indexPages } from '../workloads.js';

const NEW_ALBUMS = 150;
const CAMERA = `${INCOMING}/2099/01_01_Camera`;
/** As many as a browser opens. */
const CONNECTIONS = 6;

/** Loads pages a second at a time while `goesOn`, and gives the 95th percentile of each second. */
async function percentilesWhile(pages, goesOn) {
  const percentiles = [];
  while (await goesOn(percentiles.length)) {
    const work = pages[percentiles.length % pages.length];
    percentiles.push((await load(work, { seconds: 1, connections: CONNECTIONS })).p95Ms);
  }
  assert.ok(percentiles.length > 0, 'The work ended before a page was asked for');
  return percentiles;
}

/** Asks for JPEGs, which are not rendered ahead, so that each has to pass the queue. */
async function waitsForRenditions(gallery, album) {
  const cookie = await cookieOf(gallery, 'owner', { permissions: ['view'] });
  const { photos } = await gallery.admin.api('GET', `/albums/${album.id}/photos?pageSize=1000`);
  const waits = [];
  for (const { id } of photos.slice(-9)) {
    const ask = async () => {
      const response = await fetch(`${gallery.url}/resized/standard/${id}/`, { headers: { cookie } });
      await assertRendition(await response.arrayBuffer(), 768, 576);
    };
    waits.push(await timed(ask));
  }
  return waits;
}

/** 30,000 photos are scanned while the default presets of 200 of 12 megapixels are rendered, and then their own. */
async function whileBusy(photos) {
  const gallery = await startScanned(photos, { env: { GALLERY_PRERENDER: undefined } });
  const site = await viewerSite(gallery);
  const pages = [await indexPages(site), await albumPages(site)];
  atEnd(() => removeFolder(join(photos.root, INCOMING)));
  await linkCameraAlbum(join(photos.root, CAMERA), 200);
  await scanNow(gallery);
  await writeAlbums(join(photos.root, INCOMING), { first: photos.albums, albums: NEW_ALBUMS });

  const { id } = await gallery.admin.api('POST', '/scans', {});
  const scanning = async () => !(await gallery.admin.api('GET', `/scans/${id}`)).finishedAt;
  const duringScan = await percentilesWhile(pages, scanning);
  await scanEnded(gallery, id);
  const duringRendering = await percentilesWhile(pages, (seconds) => seconds < 10);
  const waits = await waitsForRenditions(gallery, await gallery.album(CAMERA));
  const waiting = await photosWaiting(gallery);
  assert.ok(waiting > 1000, 'Rendering ended too soon');

  report('Warm pages during a scan and its rendering: 95th percentile', median(duringScan), 'ms');
  report(`  in the worst of its ${duringScan.length} seconds`, Math.max(...duringScan), 'ms', atMost(100));
  report('  in the worst second of rendering alone', Math.max(...duringRendering), 'ms', atMost(100));
  report('Photos that wait to be rendered', waiting, '');
  report('  while a visitor waits for one of 12 megapixels', median(waits), 'ms', atMost(1000));
  report('Peak memory, with the decoders', peakMb(gallery.pid), 'MB', atMost(700));
}

export const busy = async () => whileBusy(await library('usual'));
export const millionBusy = async () => whileBusy(await library('million'));
