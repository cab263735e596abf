import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { allAlbums, cookieOf, isShared, viewerSite } from './audience.js';
import { fillPlaceholders } from './placeholders.js';
import { poll, timed } from './run.js';
import { scanEnded } from './scanning.js';
import { cpuMs } from './usage.js';
import { scannedData, startVitrine } from './vitrine.js';
import { assertAlbumPage } from './workloads.js';

const CONNECTIONS = 3;
const VIEWERS = 4;

/** In place of myks-gallery's presets. Rendering ahead and watching stay off, which changes no page. */
const DEFAULTS = { GALLERY_RESIZE_PRESETS: undefined, GALLERY_RESIZE_OPTIONS: undefined };

/**
 * Fetches each `{ path, cookie }` once, which wrk cannot. The answers are unpacked only after the clock has stopped,
 * and `fetch` is not used, since either would cost about as much as the page.
 */
export async function fetchOnce({ url, pid }, visits) {
  const agent = new Agent({ keepAlive: true });
  const bodies = [];
  const waiting = visits.entries();
  async function connection() {
    for (const [index, { path, cookie }] of waiting) {
      const headers = { cookie, 'accept-encoding': 'gzip' };
      const [response] = await once(get(url + path, { agent, headers }), 'response');
      assert.equal(response.statusCode, 200, `${url}${path} answered ${response.statusCode}`);
      bodies[index] = [];
      await once(
        response.on('data', (chunk) => bodies[index].push(chunk)),
        'end',
      );
    }
  }
  const cpuBefore = cpuMs(pid);
  const ms = await timed(() => Promise.all(Array.from({ length: CONNECTIONS }, connection)));
  const cpu = cpuMs(pid) - cpuBefore;
  agent.destroy();
  const pages = bodies.map((chunks) => gunzipSync(Buffer.concat(chunks)).toString());
  assert.ok(pages.every((page) => page.endsWith('</html>')));
  return { rate: (visits.length / ms) * 1000, cpuMs: cpu / visits.length, pages };
}

const visitsOf = (cookies, albums) =>
  cookies.flatMap((cookie) => albums.map((album) => ({ path: `/album/${album.id}/`, cookie, album })));

/**
 * A gallery with the default presets that has settled: its albums are indexed, and its photos have placeholders.
 * `start` runs it, and `firstViews` measures a gallery that has just been started.
 */
export async function settledGallery(library, peers) {
  const data = await scannedData(library);
  await fillPlaceholders(data);
  async function start() {
    const gallery = await startVitrine(library.root, { data, env: DEFAULTS, peers });
    await scanEnded(gallery);
    return gallery;
  }

  const first = await start();
  // The catalog indexes albums by itself after a scan. An admin's timeline waits until it has.
  await poll(async () => (await first.admin.status('/api/v1/timeline?pageSize=1')) === 200);
  const site = await viewerSite(first);
  const others = (await allAlbums(first)).filter((_, index) => !isShared(index));
  await first.admin.api('PUT', '/groups/others', {});
  const policy = { groups: ['others'] };
  await first.admin.api('POST', '/policies', { target: 'album', ids: others.map(({ id }) => id), policy });
  const cookies = { family: [], others: [] };
  for (const [group, list] of Object.entries(cookies)) {
    for (let n = 0; n < VIEWERS; n++) list.push(await cookieOf(first, `${group}-${n}`, { groups: [group] }));
  }
  await first.stop();

  async function measure(gallery, viewers) {
    const visits = visitsOf(viewers, site.albums);
    const { pages, ...figures } = await fetchOnce(gallery, visits);
    for (const [index, page] of pages.entries()) {
      assertAlbumPage(page, visits[index].album);
      assert.equal(page.match(/data-blur="[\w-]{16}"/g).length, page.match(/class="tile /g).length);
    }
    return figures;
  }

  return {
    start,
    siteOf: ({ url }) => ({ ...site, url }),
    async firstViews(gallery) {
      // Other people's albums warm the compilers, and leave nothing in a cache that the family's could use.
      await fetchOnce(gallery, visitsOf(cookies.others, others));
      const unopened = await measure(gallery, cookies.family.slice(0, 1));
      return { unopened, opened: await measure(gallery, cookies.family.slice(1)) };
    },
  };
}
