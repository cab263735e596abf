import { once } from 'node:events';
import { readdirSync, readlinkSync, truncateSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import sharp from 'sharp';
import { download } from '../../support/downloads.js';
import { jpeg, jpegs } from '../../support/pictures.js';
import { freePort } from '../../support/servers/ports.js';
import { startStandalone } from '../../support/standalone.js';
import { until } from '../../support/wait.js';
import { addPhoto, awkwardFileNames, playableVideos } from './shared.js';

let gallery, routes, metricsUrl, exportUrl;
let readers = [];

beforeAll(async () => {
  const [ops, exportPort] = [await freePort(), await freePort()];
  metricsUrl = `http://127.0.0.1:${ops}/metrics`;
  exportUrl = `http://127.0.0.1:${exportPort}`;
  const env = { GALLERY_ARCHIVE_DOWNLOADS: '2', GALLERY_OPS_PORT: ops, GALLERY_EXPORT_PORT: exportPort };
  gallery = await startStandalone({ files: await jpegs(['large/photo.jpg']), env });
  // More than the sockets on its way can hold.
  truncateSync(join(gallery.library.root, 'large/photo.jpg'), 2 ** 30);
  await gallery.scan();
  const { id, photos } = await gallery.album('large');
  routes = { archive: `/export/${id}/`, original: `/original/${photos['photo.jpg'].id}/` };
});
afterEach(leave);
afterAll(() => gallery?.stop());

function leave() {
  for (const reader of readers) reader.destroy();
  readers = [];
}

/** Starts a download, as a visitor behind a proxy on this machine, and reads none of it. */
async function stall(path, visitor) {
  const headers = { authorization: `Bearer ${gallery.apiToken}`, 'x-forwarded-for': `192.0.2.${visitor}` };
  const request = get(gallery.url + path, { headers, agent: false });
  readers.push(request);
  const [response] = await once(request, 'response');
  response.on('error', () => undefined);
  return [response.statusCode, response.headers['retry-after']];
}

/** Only Linux tells which files a process holds. */
function heldFiles() {
  if (process.platform !== 'linux') return [];
  const folder = `/proc/${gallery.process().child.pid}/fd`;
  return readdirSync(folder).filter((fd) => /photo\.jpg|\.partial/.test(readlinkSync(join(folder, fd))));
}

test('slow readers of archives meet a limit while pages stay up, and free everything when they leave', async () => {
  expect(await stall(routes.archive, 1)).toEqual([200, undefined]);
  expect(await stall(routes.archive, 1)).toEqual([429, '60']);
  expect(await stall(routes.archive, 2)).toEqual([200, undefined]);
  expect(await stall(routes.archive, 3)).toEqual([503, '2']);
  expect(await gallery.admin.status('/')).toBe(200);

  leave();
  const metrics = async () => (await fetch(metricsUrl)).text();
  await until('the downloads to end', async () =>
    /^vitrine_archive_downloads_running\S* 0$/m.test(await metrics()),
  );
  expect(await metrics()).toMatch(/^vitrine_archive_downloads_total\{outcome="abandoned".* 2$/m);
  await until('the files to close', () => heldFiles().length === 0);
  expect(await stall(routes.archive, 1)).toEqual([200, undefined]);
});

test('so do slow readers of originals', async () => {
  const answers = await Promise.all(Array.from({ length: 65 }, () => stall(routes.original, 1)));
  expect(answers.map(([status]) => status).sort()).toEqual([...Array(64).fill(200), 429]);
  expect(await stall(routes.original, 2)).toEqual([200, undefined]);
  leave();
  await until('the files to close', () => heldFiles().length === 0);
  await until('a free place', async () => (await stall(routes.original, 1))[0] === 200);
});

test("the export service's port is closed to those without the token", async () => {
  expect((await fetch(`${exportUrl}/anything`)).status).toBe(403);
});

test('a photo that cannot be rendered gets a placeholder that is not kept for long', async () => {
  const bytes = await jpeg();
  // Its headers are sound, but name a component that its frame does not have.
  bytes[bytes.lastIndexOf(Buffer.of(0xff, 0xda)) + 5] = 9;
  const { status, headers, body } = await download(
    gallery.admin,
    (await addPhoto(gallery, 'broken', bytes)).thumb,
  );
  expect([status, headers['cache-control'], headers.etag]).toEqual([200, 'private, max-age=60', undefined]);
  expect([headers['content-type'], (await sharp(body).metadata()).format]).toEqual(['image/png', 'png']);
});

awkwardFileNames(() => gallery);
playableVideos(() => gallery);
