import { once } from 'node:events';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { digest, download } from '../../support/downloads.js';
import { jpeg } from '../../support/pictures.js';
import { describeWith } from '../../support/servers/describe-with.js';
import { NGINX } from '../../support/servers/programs.js';
import { until } from '../../support/wait.js';
import { startBehind } from '../../support/web-servers.js';
import { addPhoto, awkwardFileNames, inEveryMode } from './shared.js';

/** Sends a path exactly as it is written, which fetch() does not. */
async function statusOf(url, path) {
  const { hostname, port } = new URL(url);
  const [response] = await once(get({ hostname, port, path, agent: false }), 'response');
  return response.resume().statusCode;
}

describeWith([NGINX], 'behind nginx, from folders', () => {
  let mount, routes;
  const gallery = inEveryMode(() =>
    startBehind('nginx', {
      map({ root, photos }) {
        const served = join(root, 'the "$uri" of nginx');
        symlinkSync(photos, served);
        mkdirSync((mount = join(root, 'mount')));
        return { [photos]: served, [join(photos, 'mounted')]: mount };
      },
    }),
  );
  beforeAll(async () => (routes = await addPhoto(gallery(), 'nginx', await jpeg())));
  awkwardFileNames(gallery);

  test('nginx has fetched every file itself', () => {
    expect(gallery().logs()).not.toContain('nginx could not fetch');
  });

  test('a mapped folder is read where nginx has it, and by the gateway while nginx has not', async () => {
    const bytes = await jpeg();
    const { original } = await addPhoto(gallery(), 'mounted', bytes);
    expect(digest((await download(gallery().admin, original)).body)).toBe(digest(bytes));
    await until('the warning', () => gallery().logs().includes('nginx could not fetch'));
    writeFileSync(join(mount, 'photo.jpg'), 'what nginx has');
    expect(await gallery().admin.text(original)).toBe('what nginx has');
  });

  test.each([
    '/_vitrine/photo/nginx/photo.jpg',
    '//_vitrine//photo/nginx/photo.jpg',
    '/%5fvitrine/photo%2Fnginx/photo.jpg',
    '/gallery/../_vitrine/photo/nginx/photo.jpg',
    '/gallery/api/v1/import/%2e%2e/%2e%2e/%2e%2e/%2e%2e/_vitrine/photo/nginx/photo.jpg',
    '/gallery/_vitrine/photo/nginx/photo.jpg',
    '/_VITRINE/photo/nginx/photo.jpg',
    '/_vitrine/archive/',
    '/@vitrine_retry',
  ])('%s reaches nothing from outside', async (path) => {
    expect(await statusOf(gallery().url, path)).toBe(404);
  });

  test('the gateway gives nothing away without nginx', async () => {
    for (const path of Object.values(routes)) {
      const { status, headers } = await download(gallery().gateway.admin, path, {
        'x-vitrine-proof': '0'.repeat(64),
      });
      expect([status, Object.keys(headers).filter((name) => /accel|vitrine/.test(name))]).toEqual([403, []]);
    }
  });

  test('the cache can be emptied while thumbnails are asked for', async () => {
    const { admin, emptyCache } = gallery();
    const browse = async (preset) => {
      const statuses = [];
      while (statuses.length < 15) {
        statuses.push(await admin.status(routes.thumb.replace('thumb', preset)));
        if (preset === 'thumb') await emptyCache();
      }
      return statuses;
    };
    const statuses = await Promise.all(['thumb', 'tile', 'tile', 'standard'].map(browse));
    expect(new Set(statuses.flat())).toEqual(new Set([200]));
  });

  test('pages are compressed', async () => {
    expect((await download(gallery().admin, '/')).headers['content-encoding']).toBe('gzip');
  });

  test('a visitor cannot choose their address, and their request id is passed on', async () => {
    const headers = { 'x-forwarded-for': '203.0.113.7', 'x-request-id': 'one-request' };
    await gallery().stranger().status('/', { headers });
    const line = await until('the log', () => /.*one-request.*/.exec(gallery().serverLogs())?.[0]);
    expect(JSON.parse(line)).toMatchObject({ client: '127.0.0.1', path: '/gallery/', status: '200' });
  });

  test.each(['import', 'restore'])('a large body for %s gets past nginx', async (call) => {
    const { hostname, port } = new URL(gallery().url);
    const headers = { 'content-length': 2 ** 30 };
    const request = get({
      hostname,
      port,
      method: 'POST',
      path: `/gallery/api/v1/${call}`,
      headers,
      agent: false,
    });
    const [response] = await once(request, 'response');
    request.destroy();
    expect(response.headers['content-type']).toContain('problem+json');
  });

  test("with the gateway down it answers 503, and a link's token still reaches no log", async () => {
    await gallery().admin.api('PUT', '/users/logged', {});
    const { url } = await gallery().admin.api('POST', '/users/logged/links', {});
    const visit = () =>
      Promise.all(
        [url, url.replace('/link/', '/Link/'), `/?next=${url}`].map((path) =>
          download(gallery().stranger(), path, { referer: url }),
        ),
      );
    await visit();
    await gallery().process().stop();
    for (const { status, headers } of await visit())
      expect([status, headers['retry-after']]).toEqual([503, '2']);
    await until(
      'the log',
      () =>
        gallery()
          .serverLogs()
          .match(/"status":"503"/g)?.length >= 3,
    );
    expect(gallery().serverLogs() + gallery().server.logs()).not.toContain(url.slice(-20));
    expect(await statusOf(gallery().url, '/nginx-healthz')).toBe(200);
  });
});
