import { jpegs } from '../../support/pictures.js';
import { createVisitor } from '../../support/visitor.js';
import { until } from '../../support/wait.js';

export default function links(gallery) {
  let admin, first, second;

  beforeAll(async () => {
    ({ admin } = gallery());
    await gallery().library.put(
      await jpegs(['links/First/shown.jpg', 'links/First/hidden.jpg', 'links/Second/other.jpg']),
    );
    await gallery().scan();
    [first, second] = [await gallery().album('links/First'), await gallery().album('links/Second')];
    await admin.api('PUT', `/photos/${first.photos['hidden.jpg'].id}/policy`, {});
    await admin.api('PUT', '/users/links-relative', {});
    await admin.api('PUT', `/albums/${first.id}/policy`, { users: ['links-relative'] });
  });

  const thumbnail = (name = 'shown.jpg', album = first) => `/resized/thumb/${album.photos[name].id}/`;
  const share = (fields = {}) => admin.api('POST', '/shares', { albums: [first.id], ...fields });
  const signInLink = (fields = {}) => admin.api('POST', '/users/links-relative/links', fields);
  const pathOf = (response) =>
    new URL(response.headers.get('location'), gallery().url).href.slice(gallery().url.length);

  async function holderOf({ url }, visitor = gallery().stranger()) {
    expect((await visitor.post(url)).status).toBe(303);
    return visitor;
  }

  /** It asks twice beforehand, so that each of two gateways has something cached to lose. */
  async function losesAccess(visitor, change) {
    expect([await visitor.status(thumbnail()), await visitor.status(thumbnail())]).toEqual([200, 200]);
    await change();
    const paths = [thumbnail(), thumbnail(), `/album/${first.id}/`];
    await until('access to end', async () => {
      const statuses = await Promise.all(paths.map((path) => visitor.status(path)));
      return statuses.every((status) => status === 404);
    });
  }

  async function codeOf(visitor) {
    return pathOf(await visitor.post('/auth/code'));
  }
  const passedOnBy = async (visitor) => holderOf({ url: await codeOf(visitor) });

  test('a code signs in one other browser, once, and survives a double tap', async () => {
    const original = await holderOf(await signInLink({ singleUse: true }));
    const path = await codeOf(original);
    const [other, third] = [gallery().stranger(), gallery().stranger()];
    const response = await other.request(path);
    expect(response.headers.get('referrer-policy')).toBe('strict-origin');
    expect(await response.text()).toContain('Welcome, links-relative');
    const code = path.slice(-12);
    other.cookies.set('vitrine_session', code);
    expect(await other.status(thumbnail())).toBe(404);

    for (let tap = 0; tap < 2; tap += 1) expect((await other.post(path, { nonce: 'a' })).status).toBe(303);
    expect((await third.post(path, { nonce: 'b' })).status).toBe(404);
    expect(await third.status(path)).toBe(404);
    const statuses = [original, other, third].map((visitor) => visitor.status(thumbnail()));
    expect(await Promise.all(statuses)).toEqual([200, 200, 404]);
    expect(await other.status(thumbnail('hidden.jpg'))).toBe(404);
    expect(gallery().logs()).not.toContain(code);
  });

  test.each([
    ['sign-in', signInLink, 'links'],
    ['share', share, 'shares'],
  ])('what a code passed on ends with the %s link, or with the first browser', async (_kind, make, route) => {
    const link = await make();
    const original = await holderOf(link);
    const [leaving, middle] = [await passedOnBy(original), await passedOnBy(original)];
    const [last, unused] = [await passedOnBy(middle), await codeOf(original)];
    await leaving.post('/auth/logout');
    expect(await original.status(thumbnail())).toBe(200);
    await holderOf(await share({ albums: [second.id] }), last);
    await losesAccess(last, () => original.post('/auth/logout'));
    expect(await last.status(thumbnail('other.jpg', second))).toBe(200);
    expect((await gallery().stranger().post(unused)).status).toBe(404);

    await losesAccess(await passedOnBy(await holderOf(link)), () =>
      admin.api('DELETE', `/${route}/${link.id}`),
    );
  });

  test('there is no code for a stranger, the API token, or an admin who views as someone', async () => {
    expect((await gallery().stranger().post('/auth/code')).status).toBe(401);
    expect((await admin.post('/auth/code')).status).toBe(401);
    await admin.api('PUT', '/users/links-owner', { permissions: ['admin'] });
    const owner = await holderOf(await admin.api('POST', '/users/links-owner/links', {}));
    const earlier = await codeOf(owner);
    owner.cookies.set('vitrine_view_as', 'user:links-relative');
    expect([(await owner.post('/auth/code')).status, await owner.status(earlier)]).toEqual([403, 403]);
  });

  test('the form of a new link, sent again to the address that its page shows, changes nothing', async () => {
    const changes = () => admin.api('GET', '/history');
    const before = await changes();
    for (const screen of ['/admin/users/links-relative/', '/admin/shares/']) {
      const response = await admin.post(`${screen}?answered=1`, { days: '7', ids: first.id });
      expect([response.status, pathOf(response)]).toEqual([303, screen]);
    }
    expect(await changes()).toEqual(before);
  });

  test("a proxy's own bearer token locks no visitor out, and is no key to the API", async () => {
    const visitor = createVisitor(gallery().url, { authorization: 'Bearer from-a-proxy' });
    expect((await visitor.call('GET', '/viewer')).body.code).toBe('token-invalid');
    expect(await visitor.status(thumbnail())).toBe(404);
    await holderOf(await signInLink(), visitor);
    const paths = [thumbnail(), `/album/${first.id}/`, '/api/v1/users'];
    expect(await Promise.all(paths.map((path) => visitor.status(path)))).toEqual([200, 200, 403]);
  });

  test('looking at a link uses nothing up, and tells its token to nobody', async () => {
    const link = await signInLink({ singleUse: true });
    const visitor = gallery().stranger();
    const response = await visitor.request(link.url);
    const page = await response.text();
    expect([response.status, response.headers.get('referrer-policy')]).toEqual([200, 'strict-origin']);
    expect(response.headers.get('cache-control')).toContain('no-store');
    expect(await visitor.status(thumbnail())).toBe(404);

    await holderOf(link, visitor);
    expect(await visitor.status(thumbnail())).toBe(200);
    expect(page + gallery().logs()).not.toContain(link.url.split('/').at(-1));
    expect((await gallery().stranger().post(link.url)).status).toBe(404);
    expect(await visitor.text(link.url)).toContain('still signed in');
  });

  test('the cookie is out of reach of scripts and other sites, and outlasts the browser', async () => {
    const response = await gallery()
      .stranger()
      .post((await signInLink()).url);
    expect(pathOf(response)).toBe('/');
    expect(response.headers.get('set-cookie')).toMatch(
      /^vitrine_session=[\w-]{43};.*Expires=.*HttpOnly.*SameSite=Lax/,
    );
  });

  test('another site cannot open a link for a visitor', async () => {
    const headers = { origin: 'https://elsewhere.example' };
    expect(
      await gallery()
        .stranger()
        .status((await signInLink()).url, { method: 'POST', headers }),
    ).toBe(403);
  });

  test('an unknown link says what to do', async () => {
    const response = await gallery().stranger().request('/link/cut-short');
    expect([response.status, await response.text()]).toEqual([404, expect.stringContaining('for a new one')]);
  });

  test('a share link leads to its album, less the hidden photo, and links add up', async () => {
    const visitor = gallery().stranger();
    expect(pathOf(await visitor.post((await share({ download: false })).url))).toBe(`/album/${first.id}/`);
    const paths = [thumbnail(), thumbnail('hidden.jpg'), thumbnail('other.jpg', second)];
    const statuses = () => Promise.all(paths.map((path) => visitor.status(path)));
    const original = () => visitor.status(`/original/${first.photos['shown.jpg'].id}/`);
    expect(await statuses()).toEqual([200, 404, 404]);
    expect(await original()).toBeGreaterThanOrEqual(400);

    expect(
      pathOf(await visitor.post((await share({ albums: [first.id, second.id], download: true })).url)),
    ).toBe('/');
    expect([await statuses(), await original()]).toEqual([[200, 404, 200], 200]);
  });

  test('a share link with a password tells nothing without it', async () => {
    const { url } = await share({ password: 'sea & sun' });
    const visitor = gallery().stranger();
    expect(await visitor.text(url)).toMatch(/type="password"/);
    const wrong = await visitor.post(url, { password: 'sea' });
    expect([wrong.status, await wrong.text()]).toEqual([401, expect.stringContaining('not right')]);
    const tooLong = await visitor.post(url, { password: 'x'.repeat(20_000) });
    expect([tooLong.status, tooLong.headers.get('referrer-policy')]).toEqual([413, 'strict-origin']);
    expect(await visitor.status(thumbnail())).toBe(404);
    await visitor.post(url, { password: 'sea & sun' });
    expect(await visitor.status(thumbnail())).toBe(200);
  });

  test('revoking a share link ends access for those who opened it', async () => {
    const link = await share();
    await losesAccess(await holderOf(link), () => admin.api('DELETE', `/shares/${link.id}`));
    expect(await gallery().stranger().status(link.url)).toBe(404);
  });

  test('revoking a sign-in link ends its sign-ins', async () => {
    const link = await signInLink();
    await losesAccess(await holderOf(link), () => admin.api('DELETE', `/links/${link.id}`));
  });

  test('signing out everywhere ends every sign-in', async () => {
    await losesAccess(await holderOf(await signInLink()), () =>
      admin.api('DELETE', '/users/links-relative/sessions'),
    );
  });

  test("signing out clears the browser's cache, and a copy of the cookie is worth nothing", async () => {
    const visitor = await holderOf(await signInLink());
    const copy = gallery().stranger();
    copy.cookies.set('vitrine_session', visitor.cookies.get('vitrine_session'));
    await losesAccess(copy, async () => {
      const response = await visitor.post('/auth/logout');
      expect([pathOf(response), response.headers.get('clear-site-data')]).toEqual(['/', '"cache"']);
      expect(visitor.cookies.has('vitrine_session')).toBe(false);
    });
  });
}
