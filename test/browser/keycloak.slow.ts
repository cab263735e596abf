import { newToken } from '../../services/platform/secrets.js';
import { startBrowser } from '../support/browser.js';
import { jpegs } from '../support/pictures.js';
import { describeWith } from '../support/servers/describe-with.js';
import { KEYCLOAK, startKeycloak } from '../support/servers/keycloak.js';
import { freePort } from '../support/servers/ports.js';
import { startStandalone } from '../support/standalone.js';

const [SECRET, PASSWORD] = [newToken(), newToken()];

function user(username, fields) {
  const credentials = [{ type: 'password', value: PASSWORD }];
  // Without both names, Keycloak stops at a profile form.
  const profile = { firstName: 'Test', lastName: username, email: `${username}@example.org` };
  return { username, enabled: true, credentials, ...profile, ...fields };
}

/** The client is set up as docs/oidc.md says. */
function realmFor(url) {
  const groups = { 'claim.name': 'groups', 'full.path': 'true', 'userinfo.token.claim': 'true' };
  return {
    realm: 'home',
    enabled: true,
    groups: [{ name: 'cousins' }, { name: 'owners' }],
    users: [
      user('cousin', { groups: ['/cousins'] }),
      user('owner', { groups: ['/owners'] }),
      user('verified', { emailVerified: true }),
      user('unverified', { emailVerified: false }),
    ],
    clients: [
      {
        clientId: 'vitrine',
        secret: SECRET,
        redirectUris: [`${url}/auth/callback`],
        attributes: { 'post.logout.redirect.uris': `${url}/`, 'pkce.code.challenge.method': 'S256' },
        protocolMappers: [
          {
            name: 'groups',
            protocol: 'openid-connect',
            protocolMapper: 'oidc-group-membership-mapper',
            config: groups,
          },
        ],
      },
    ],
  };
}

describeWith([KEYCLOAK], 'signing in through Keycloak, to a gallery under a path', () => {
  let keycloak, gallery, browser, albumUrl;

  beforeAll(async () => {
    const port = await freePort();
    const url = `http://127.0.0.1:${port}/gallery`;
    keycloak = await startKeycloak(realmFor(url));
    gallery = await startStandalone({
      files: await jpegs(['Reunion/1.jpg']),
      env: {
        GALLERY_URL: url,
        GALLERY_PORT: `${port}`,
        GALLERY_OIDC_ISSUER: keycloak.issuer,
        GALLERY_OIDC_CLIENT_ID: 'vitrine',
        GALLERY_OIDC_CLIENT_SECRET: SECRET,
        GALLERY_OIDC_ADMIN_GROUPS: '["owners"]',
      },
    });
    browser = await startBrowser();
    await gallery.scan();
    const { id } = await gallery.album('Reunion');
    albumUrl = `${url}/album/${id}/`;
    await gallery.admin.api('PUT', '/groups/cousins', {});
    await gallery.admin.api('PUT', `/albums/${id}/policy`, { groups: ['cousins'] });
    for (const name of ['verified', 'unverified']) {
      await gallery.admin.api('PUT', `/users/awaited-${name}`, { email: `${name}@example.org` });
    }
  }, 600_000);
  afterEach(() => browser.closePages());
  afterAll(() => Promise.all([browser?.stop(), gallery?.stop(), keycloak?.stop()]));

  async function signInAs(username) {
    const page = await browser.open(`${gallery.url}/auth/login?next=${new URL(albumUrl).pathname}`);
    await page.fill('#username', username);
    await page.fill('#password', PASSWORD);
    await page.click('#kc-login');
    await page.waitForURL(`${gallery.url}/**`);
    return page;
  }

  const viewerOf = async (page) => (await page.request.get(`${gallery.url}/api/v1/viewer`)).json();

  test("a member sees their group's album, and signing out ends Keycloak's session too", async () => {
    const page = await signInAs('cousin');
    await page.getByRole('heading', { name: 'Reunion' }).waitFor();
    await page.getByLabel('Account').click();
    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.waitForURL(`${gallery.url}/`);
    expect((await page.goto(albumUrl)).status()).toBe(404);
    await page.goto(`${gallery.url}/auth/login`);
    expect(await page.isVisible('#password')).toBe(true);
  });

  test('a member of an admin group is an admin', async () => {
    expect((await viewerOf(await signInAs('owner'))).permissions).toContain('admin');
  });

  test('only a verified address joins the user that waits', async () => {
    expect((await viewerOf(await signInAs('verified'))).user).toBe('awaited-verified');
    expect(await (await signInAs('unverified')).innerText('main')).toContain('not verified');
  });
});
