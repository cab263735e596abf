import { jpegs } from '../support/pictures.js';
import { beginRequest, cookieOf } from '../support/odd-input.js';
import { startOidcProvider } from '../support/oidc-provider.js';
import { startStandalone } from '../support/standalone.js';
import { until } from '../support/wait.js';
import { anyRequestSuite } from './any-request.js';
import { limitsSuite } from './limits.js';

const FORGED = '<img src=x>"\r\n{"forged":true}\n';

let gallery, oidc;
beforeAll(async () => {
  oidc = await startOidcProvider();
  gallery = await startStandalone({
    files: await jpegs(['Trip/a.jpg', 'Trip/b.jpg']),
    env: { ...oidc.env, GALLERY_LOG_LEVEL: 'info' },
  });
  oidc.register(gallery.url);
  await gallery.scan();
  await gallery.admin.api('PUT', '/albums/1/policy', { public: true });
});
afterAll(() => Promise.all([gallery?.stop(), oidc?.stop()]));

test.each([
  ['PUT', '/api/v1/users/former', 'json', '{"permissions":["admin"]}'],
  ['POST', '/admin/users/former/', 'x-www-form-urlencoded', 'permissions=admin'],
  ['POST', '/api/v1/import?step=check', 'json', '{"users":[],"groups":[],"albums":[]}'],
])(
  '%s %s gains nothing by holding its body back until its sender is no admin',
  async (method, path, type, body) => {
    const former = await gallery.signIn('former', { permissions: ['admin'] });
    const headers = {
      cookie: cookieOf(former),
      'content-type': `application/${type}`,
      'content-length': body.length,
    };
    const held = beginRequest(gallery.url, method, path, headers);
    // By the time that these are answered, the first has passed its check.
    for (let asked = 0; asked < 3; asked += 1) await former.api('GET', '/users');
    await gallery.admin.api('PUT', '/users/former', { permissions: [] });
    expect((await held.finish(body)).status).toBe(403);
    expect((await gallery.admin.api('GET', '/users/former')).permissions).toEqual([]);
  },
);

test("a made-up session is the public's, and follows what the public may see", async () => {
  const visitor = gallery.stranger();
  visitor.cookies.set('vitrine_session', 'made-up');
  expect((await visitor.api('GET', '/albums/1')).photoCount).toBe(2);
  await gallery.admin.api('PUT', '/photos/2/hidden');
  expect((await visitor.api('GET', '/albums/1')).photoCount).toBe(1);
});

test('claims and addresses stay text in pages and in the log', async () => {
  oidc.accounts.odd = { preferred_username: FORGED, email: FORGED, groups: ['<img src=x>', { $ne: 1 }] };
  const visitor = gallery.stranger();
  await oidc.signIn(visitor, 'odd');
  const { user } = await visitor.api('GET', '/viewer');
  for (const html of [
    await visitor.text('/'),
    await gallery.admin.text(`/admin/users/${encodeURIComponent(user)}/`),
  ]) {
    expect(html).toContain('&lt;img src=x');
    expect(html).not.toContain('<img src=x');
  }

  const refused = new URL(await oidc.authorize(visitor, 'odd'));
  refused.searchParams.delete('code');
  refused.searchParams.set('error', FORGED);
  expect(await visitor.status(refused.href)).toBe(400);
  await visitor.status(`/${encodeURIComponent(FORGED)}`, { headers: { 'x-request-id': '"forged":true' } });
  await until('the log', () => gallery.logs().includes('%22forged'));
  const lines = gallery
    .logs()
    .split('\n')
    .filter((line) => line.includes('forged'));
  expect(new Set(lines.map((line) => JSON.parse(line).msg))).toEqual(new Set(['sign-in failed', 'request']));
});

describe('limits', () => limitsSuite(() => gallery));
describe('any request', () => anyRequestSuite(() => gallery));
