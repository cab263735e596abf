import assert from 'node:assert/strict';
import sharp from 'sharp';
import { allAlbums, cookieOf, shareLibrary } from '../audience.js';
import { atLeast, medians, report } from '../figures.js';
import { library } from '../libraries.js';
import { load, workload } from '../load.js';
import { barePeer } from '../peers/bare.js';
import { scratchFolder } from '../run.js';
import { scanEnded } from '../scanning.js';
import { startVitrine } from '../vitrine.js';

const ROUNDS = 5;
/** What Chromium sends for an image. */
const ACCEPT = 'image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8';
const DEFAULT_PRESETS = { GALLERY_RESIZE_PRESETS: '', GALLERY_RESIZE_OPTIONS: '' };

/** The tiles of the album's photos that a relative may see. Those that are hidden must be refused. */
async function tilesOf(gallery, site) {
  const [album] = await allAlbums(gallery);
  const { photos } = await gallery.admin.api('GET', `/albums/${album.id}/photos?pageSize=1000`);
  const pathsOf = (wanted) =>
    photos.filter(({ hidden }) => hidden === wanted).map(({ id }) => `/resized/tile/${id}/`);
  for (const path of pathsOf(true))
    assert.equal((await fetch(site.url + path, { headers: { cookie: site.cookie } })).status, 404);
  return pathsOf(false);
}

async function compare(name, { behindNginx }, photos, cache) {
  const bare = await barePeer(cache, { behindNginx });
  const gallery = await startVitrine(photos.root, {
    env: { ...DEFAULT_PRESETS, GALLERY_CACHE_STORAGE: cache, GALLERY_DELIVERY: behindNginx ? 'x-accel' : '' },
    peers: behindNginx ? [bare] : [],
  });
  await scanEnded(gallery);
  await shareLibrary(gallery);
  const site = {
    url: behindNginx ? gallery.url : `http://127.0.0.1:${gallery.settings.GALLERY_PORT}`,
    cookie: await cookieOf(gallery, 'relative', { groups: ['family'] }),
    accept: ACCEPT,
  };
  const paths = await tilesOf(gallery, site);
  const assertTile = async (body) => assert.equal((await sharp(body).metadata()).height, 240);
  const keys = [];
  const ours = await workload(site, paths, (body, _index, { headers }) => {
    const file = JSON.parse(headers.get('etag'));
    keys.push(`renditions/${file.slice(0, 2)}/${file}`);
    return assertTile(body);
  });
  await bare.start(keys);
  const theirs = await workload({ ...site, url: bare.url }, paths, assertTile);

  const measures = { bare: async () => (await load(theirs)).rate, ours: async () => (await load(ours)).rate };
  // A first round warms the compilers, and is not counted.
  await medians(1, measures);
  const rates = await medians(ROUNDS, measures);
  report(`Warm thumbnails ${name}: the bare server`, rates.bare, '/s');
  report(`Warm thumbnails ${name}: Vitrine`, rates.ours, '/s');
  report('  against the bare server', rates.ours / rates.bare, 'times', atLeast(0.75));
  await gallery.stop();
}

export async function thumbnails() {
  const [photos, cache] = [await library('camera'), scratchFolder()];
  await compare('alone', { behindNginx: false }, photos, cache);
  await compare('behind nginx', { behindNginx: true }, photos, cache);
}
