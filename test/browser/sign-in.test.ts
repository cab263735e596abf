import { axeViolations, describeWithBrowser, startBrowser } from '../support/browser.js';
import { startOidcProvider } from '../support/oidc-provider.js';
import { jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';

const accounts = {
  cousin: { preferred_username: '<i>cousin</i>', groups: ['/cousins'] },
  impostor: { email: 'relative@example.org', email_verified: false },
  relative: { email: 'relative@example.org', email_verified: true },
};

describeWithBrowser('signing in', () => {
  let oidc, gallery, browser, albumUrl, album;

  beforeAll(async () => {
    oidc = await startOidcProvider({ accounts });
    const files = await jpegs(['Reunion/1.jpg', 'Open day/1.jpg']);
    [gallery, browser] = await Promise.all([startStandalone({ files, env: oidc.env }), startBrowser()]);
    oidc.register(gallery.url);
    await gallery.scan();
    album = await gallery.album('Reunion');
    albumUrl = `${gallery.url}/album/${album.id}/`;
    await gallery.admin.api('PUT', '/groups/cousins', {});
    await gallery.admin.api('PUT', '/users/relative', { email: 'relative@example.org' });
    await gallery.admin.api('PUT', `/albums/${album.id}/policy`, {
      groups: ['cousins'],
      users: ['relative'],
    });
  });
  afterEach(() => browser.closePages());
  afterAll(() => Promise.all([browser?.stop(), gallery?.stop(), oidc?.stop()]));

  const heading = (page, name) => page.getByRole('heading', { name, level: 1 }).waitFor();
  const userIn = async (page) => (await (await page.request.get(`${gallery.url}/api/v1/viewer`)).json()).user;

  async function signInAs(subject) {
    const page = await browser.open(albumUrl);
    await page.getByRole('main').getByRole('link', { name: 'Sign in' }).click();
    await page.getByLabel('Account').fill(subject);
    await page.getByRole('button', { name: 'Sign in' }).click();
    return page;
  }

  test('a member of a group comes back to the album that they asked for, and signs out of both', async () => {
    const page = await signInAs('cousin');
    await heading(page, 'Reunion');
    await page.getByLabel('Account').click();
    await page.getByText('Signed in as <i>cousin</i>').waitFor();
    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.waitForURL(`${oidc.issuer}/**`);
    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.waitForURL(`${gallery.url}/`);
    expect((await page.goto(albumUrl)).status()).toBe(404);
    await page.goto(`${gallery.url}/auth/login`);
    expect(page.url()).toContain(`${oidc.issuer}/interaction/`);
  });

  test('an unverified address is refused, and a verified one joins the user that waits', async () => {
    const refused = await signInAs('impostor');
    await refused.getByText('address is not verified').waitFor();
    expect(await axeViolations(refused)).toEqual([]);
    expect((await refused.goto(albumUrl)).status()).toBe(404);

    const page = await signInAs('relative');
    await heading(page, 'Reunion');
    expect(await userIn(page)).toBe('relative');
  });

  test('a wrong state is refused, as is the right one in another browser', async () => {
    const visitor = gallery.stranger();
    const callback = await oidc.authorize(visitor, 'cousin');
    const wrongState = callback.replace(/state=[^&]+/, 'state=other');
    for (const page of [await browser.open(wrongState, { as: visitor }), await browser.open(callback)]) {
      await heading(page, 'Signing in did not work');
      expect((await page.goto(albumUrl)).status()).toBe(404);
    }
    expect(await visitor.status(callback)).toBe(303);
  });

  test('a code works once, even with the cookies that went with it', async () => {
    const visitor = gallery.stranger();
    const callback = await oidc.authorize(visitor, 'cousin', `/album/${album.id}/`);
    await heading(await browser.open(callback, { as: visitor }), 'Reunion');
    const replay = await browser.open(callback, { as: visitor });
    await heading(replay, 'Signing in did not work');
    expect((await replay.goto(albumUrl)).status()).toBe(404);
    expect(gallery.logs()).toContain('invalid_grant');
    expect(gallery.logs()).not.toContain(new URL(callback).searchParams.get('code'));
  });

  test('a sign-in never leads to another site', async () => {
    const response = await oidc.signIn(gallery.stranger(), 'cousin', '//elsewhere.example/');
    expect(response.headers.get('location')).toBe('/');
  });

  test('a share link opens on a phone, and its token is in no Referer', async () => {
    const { url } = await gallery.admin.api('POST', '/shares', { albums: [album.id], password: 'summer' });
    const page = await browser.open(gallery.url, { screen: 'phone' });
    const referers = [];
    page.on('request', (request) => referers.push(request.headers().referer));
    await page.goto(url);
    const open = async (password) => {
      await page.getByLabel('Password').fill(password);
      await page.getByRole('button', { name: 'See the photos' }).click();
    };
    await open('winter');
    await page.getByText('That password is not right').waitFor();
    expect(await axeViolations(page)).toEqual([]);
    await open('summer');
    await heading(page, 'Reunion');
    expect(referers).toContain(`${gallery.url}/`);
    expect(referers.join()).not.toContain('/link/');
  });

  test('a sign-in link takes one tap, without JavaScript', async () => {
    const { url } = await gallery.admin.api('POST', '/users/relative/links', { singleUse: true });
    const page = await browser.open(url, { screen: 'phone', javaScriptEnabled: false });
    await page.getByRole('button', { name: 'See the photos' }).click();
    await page.waitForURL(`${gallery.url}/`);
    expect(await userIn(page)).toBe('relative');
  });

  test('a provider that is down stops nothing but new sign-ins', async () => {
    const open = await gallery.album('Open day');
    await gallery.admin.api('PUT', `/albums/${open.id}/policy`, { public: true });
    const cousin = gallery.stranger();
    await oidc.signIn(cousin, 'cousin');
    await oidc.stop();
    await gallery.restart();

    expect(await cousin.status(albumUrl)).toBe(200);
    expect(await gallery.stranger().status(`/album/${open.id}/`)).toBe(200);
    expect(await gallery.stranger().status('/auth/login')).toBe(503);
    expect((await cousin.post('/auth/logout')).status).toBe(303);
    await oidc.resume();
    expect((await oidc.signIn(gallery.stranger(), 'cousin')).status).toBe(303);
  });
});
