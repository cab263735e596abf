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
    expect((await refused.request.get(albumUrl)).status()).toBe(404);

    await refused.getByRole('link', { name: 'Use another account' }).click();
    await refused.getByLabel('Account').fill('relative');
    await refused.getByRole('button', { name: 'Sign in' }).click();
    await heading(refused, 'Reunion');
    expect(await userIn(refused)).toBe('relative');
  });

  test("a sign-in in an app's browser goes on to another by its address, or by a typed code", async () => {
    const options = { screen: 'phone', javaScriptEnabled: false };
    const { url } = await gallery.admin.api('POST', '/users/relative/links', { singleUse: true });
    const inApp = await browser.open(url, { screen: 'phone' });
    await inApp.getByRole('button', { name: 'See the photos' }).click();
    await inApp.waitForURL(`${gallery.url}/`);
    async function newCode() {
      await inApp.getByLabel('Account').click();
      await inApp.getByRole('button', { name: 'Open in another browser or device' }).click();
      return inApp.locator('.sign-in-code').textContent();
    }
    async function seePhotos(page) {
      await page.getByRole('button', { name: 'See the photos' }).click();
      await page.getByRole('link', { name: 'Reunion' }).waitFor();
      expect(await userIn(page)).toBe('relative');
    }

    const typing = await browser.open(inApp.url(), { screen: 'phone' });
    await heading(typing, 'This gallery is private');
    await typing.getByRole('link', { name: 'Continue with a code' }).click();
    async function type(code) {
      await typing.getByLabel('Code').fill(code);
      await typing.getByRole('button', { name: 'Continue' }).click();
    }
    await type('1234');
    await typing.getByText('This code is not right').waitFor();
    expect(await axeViolations(typing)).toEqual([]);
    await type(await newCode());
    expect(await axeViolations(inApp)).toEqual([]);
    await seePhotos(typing);

    await newCode();
    await seePhotos(await browser.open(inApp.url(), options));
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
