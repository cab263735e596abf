import assert from 'node:assert/strict';
import { allAlbums, isShared, viewerSite } from '../audience.js';
import { atMost, report } from '../figures.js';
import { library, PHOTOS_AN_ALBUM } from '../libraries.js';
import { timed } from '../run.js';
import { scanEnded } from '../scanning.js';
import { HOME, positionOf, randomFrom, taggedData, wordOf } from '../tagging.js';
import { peakMb } from '../usage.js';
import { startVitrine } from '../vitrine.js';
import { assertAccessChecked } from '../workloads.js';

const REQUESTS = 400;

const pick = (random, items) => items[Math.floor(random() * items.length)];
const common = (random) => wordOf(Math.floor(5000 ** random()) - 1);
const person = (random) => wordOf(100_000 + Math.floor(300 ** random()) - 1);

function wordsOf(random, { months }) {
  const year = pick(random, months).month.slice(0, 4);
  return pick(random, [
    common(random),
    `${common(random)}s`,
    `${common(random)} ${common(random)}`,
    `${person(random)} ${year}`,
    `June ${year}`,
    `${pick(random, ['Paris', 'Japan', 'California', 'Canon', 'iphone'])} ${pick(random, ['', year, common(random)])}`,
    `IMG_${String(Math.floor(random() * 2000)).padStart(4, '0')}`,
    pick(random, ['video', 'nothing like it', 'Album 12']),
  ]);
}

/** A window of 1280 by 800 pixels. */
function mapView(random) {
  const { latitude, longitude } = random() < 0.5 ? HOME : positionOf(Math.floor(random() * 3000));
  const zoom = 2 + Math.floor(random() * 15);
  const across = (360 * 640) / 256 / 2 ** zoom;
  const up = across * 0.625 * Math.cos((latitude * Math.PI) / 180);
  const within = (degrees, most) => Math.max(-most, Math.min(most, degrees));
  const [south, north] = [within(latitude - up, 85), within(latitude + up, 85)];
  return `/map?zoom=${zoom}&area=${[south, within(longitude - across, 180), north, within(longitude + across, 180)]}`;
}

/** For each kind of request, how to make one and whether its answer holds anything. */
const KINDS = {
  'Timeline page': [(random, { months }) => `/timeline?from=${pick(random, months).from}`, 'photos'],
  Search: [(random, site) => `/search?q=${encodeURIComponent(wordsOf(random, site))}`, 'photos'],
  Suggestion: [
    (random) => `/search/suggestions?q=${pick(random, [common, person])(random).slice(0, 1 + random() * 6)}`,
    'suggestions',
  ],
  'Map view': [mapView, 'clusters'],
};

async function ask({ url, cookie }, path) {
  const response = await fetch(`${url}/api/v1${path}`, { headers: { cookie } });
  assert.equal(response.status, 200, `${path} answered ${response.status}`);
  return response.json();
}

/** A restarted gallery whose albums are indexed, and a viewer who may locate the 60% that they see. */
async function siteOf(photos) {
  const data = await taggedData(photos);
  const indexing = await startVitrine(photos.root, { data });
  await scanEnded(indexing);
  const ids = (await allAlbums(indexing)).filter((_, index) => isShared(index)).map(({ id }) => id);
  const policy = { groups: ['family'], location: 'shown' };
  await indexing.admin.api('POST', '/policies', { target: 'album', ids, policy });
  // It is refused for as long as the albums are being indexed.
  while ((await indexing.admin.call('GET', '/timeline/months')).body.code === 'albums-being-indexed');
  await indexing.stop();

  const gallery = await startVitrine(photos.root, { data });
  await scanEnded(gallery);
  const site = await viewerSite(gallery);
  await assertAccessChecked(site);
  const size = photos.photos.toLocaleString('en');
  for (const path of ['/timeline', '/search/suggestions?q=a', '/map']) {
    report(`The first ${path} after a restart: ${size} photos`, await timed(() => ask(site, path)), 'ms');
  }
  const { months } = await ask(site, '/timeline/months');
  const seen = months.reduce((sum, { count }) => sum + count, 0);
  assert.equal(seen, ids.length * (PHOTOS_AN_ALBUM - site.albums[0].hiddenIds.length));
  return { ...site, months, size, pid: gallery.pid };
}

export async function finding(libraries = ['usual', 'million']) {
  const sites = [];
  for (const name of libraries) sites.push(await siteOf(await library(name)));
  for (const [name, [pathOf, list]] of Object.entries(KINDS)) {
    const taken = sites.map(() => []);
    const filled = sites.map(() => 0);
    // In turn, so that a slow spell hits both.
    for (let round = 0; round < REQUESTS; round++) {
      for (const [number, site] of sites.entries()) {
        const path = pathOf(randomFrom(round), site);
        taken[number].push(
          await timed(async () => (filled[number] += Math.sign((await ask(site, path))[list].length))),
        );
      }
    }
    assert.ok(Math.min(...filled) > REQUESTS / 3, `Only ${filled} answers held any ${list}`);
    const [usual, large] = taken.map((times) => times.sort((a, b) => a - b)[Math.floor(REQUESTS * 0.95)]);
    report(`${name}, 95th percentile: ${sites[0].size} photos`, usual, 'ms');
    report(`${name}, 95th percentile: ${sites[1].size} photos`, large, 'ms', atMost(100));
    report(`  against ${sites[0].size}`, large / usual, 'times', atMost(2));
  }
  report('Peak memory', peakMb(sites[1].pid), 'MB', atMost(700));
}
