import { describeWithBrowser, startBrowser } from '../support/browser.js';
import { jpeg, jpegs } from '../support/pictures.js';
import { freePort } from '../support/servers/ports.js';
import { startStandalone } from '../support/standalone.js';
import { until } from '../support/wait.js';

/** More than a page of them. */
const WALKS = Array.from({ length: 52 }, (_, index) => `2020_01_01_Walk ${index + 10}/walk.jpg`);
const PARTY = '2023_05_01_Party <b>';

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const shows = (page, text) => page.getByText(text).first().waitFor();

describeWithBrowser('the admin UI', () => {
  let gallery, browser, owner, party, api;
  const open = (route, options) => browser.open(`${gallery.url}/admin${route}`, { as: owner, ...options });
  const total = async (query) => (await api('GET', `/albums?${query}`)).total;

  beforeAll(async () => {
    const files = await jpegs([...WALKS, `${PARTY}/a.jpg`, `${PARTY}/b.jpg`]);
    // Under a path, so that a link, form or redirect that forgets it fails here.
    const port = await freePort();
    const env = {
      GALLERY_PORT: String(port),
      GALLERY_URL: `http://127.0.0.1:${port}/family/gallery`,
      GALLERY_SIGN_IN_LINK_DAYS: '14',
      GALLERY_MAX_MEGAPIXELS: '1',
    };
    [gallery, browser] = await Promise.all([startStandalone({ files, env }), startBrowser()]);
    ({ api } = gallery.admin);
    await gallery.scan();
    owner = await gallery.signIn('owner', { permissions: ['admin'] });
    party = await gallery.album(PARTY);
    for (const name of ['family', 'cousins']) await api('PUT', `/groups/${name}`);
    for (const name of ['Zoé', ...'abcdefgh']) await api('PUT', `/users/${name}`);
  });
  afterEach(() => browser.closePages());
  afterAll(() => Promise.all([browser?.stop(), gallery?.stop()]));

  test('shift-click selects a range, and a share link takes those albums', async () => {
    const page = await open('/albums/?q=walk');
    await page.getByLabel('Select Walk 60').click();
    await page.getByLabel('Select Walk 57').click({ modifiers: ['Shift'] });
    await shows(page, 'Selected: 4');
    await press(page, 'Make a share link');
    await page.getByLabel('Who is it for?').fill('Walkers');
    await page.getByLabel('Allow downloads').uncheck();
    await press(page, 'Make the link');
    await page.getByRole('img', { name: 'QR code' }).waitFor();
    const holder = gallery.stranger();
    await holder.post(await page.getByLabel('Link', { exact: true }).inputValue());
    expect((await holder.api('GET', '/albums')).total).toBe(4);

    await page.goto(`${gallery.url}/admin/shares/`);
    await shows(page, /no downloads.*Last used/s);
    await press(page, 'Revoke Walkers');
    await press(page, 'Revoke');
    await shows(page, 'The link is revoked.');
    expect((await holder.api('GET', '/albums')).total).toBe(0);
  });

  test('without JavaScript, all that match become public after a count, and it can be undone', async () => {
    const page = await open('/albums/', { javaScriptEnabled: false });
    await page.getByLabel('Year').selectOption('2020');
    await press(page, 'Search');
    await page.getByLabel('Select all 52').check();
    await press(page, 'Change access');
    await page.getByRole('radio', { name: /^Public/ }).check();
    await press(page, 'Review the change');
    await shows(page, 'Becomes public, for anyone on the internet: 52 albums, 52 photos.');
    expect(await total('access=public')).toBe(0);
    await press(page, 'Apply');
    await shows(page, 'Saved.');
    expect(await total('access=public')).toBe(52);

    await page.getByRole('link', { name: 'History' }).click();
    await press(page, 'Undo Changed access to 52 albums');
    await shows(page, 'Access goes back to: Nobody yet');
    await press(page, 'Undo');
    await shows(page, 'The change is undone.');
    expect(await total('access=public')).toBe(0);
  });

  test("a second admin's change is shown, and the first one's choices are kept", async () => {
    const page = await open(`/albums/${party.id}/`);
    expect(await page.locator('h1').innerText()).toBe('Party <b>');
    await page.getByLabel('Chosen people').check();
    await page.getByLabel('Users: Find a name').fill('zoe');
    expect(await page.locator('[name=users]:visible').count()).toBe(1);
    await page.getByRole('checkbox', { name: 'Zoé' }).check();
    await api('PUT', `/albums/${party.id}/policy`, { groups: ['cousins'] });
    await press(page, 'Save access');

    await shows(page, 'Someone else changed this access');
    await page.locator('.rows').getByText('cousins').waitFor();
    expect((await api('GET', `/albums/${party.id}`)).policy).toMatchObject({
      users: [],
      groups: ['cousins'],
    });
    await page.getByRole('checkbox', { name: 'cousins' }).check();
    await press(page, 'Review the change');
    await press(page, 'Apply');
    await shows(page, 'cousins, Zoé');
  });

  test.each([true, false])(
    'one click hides a photo and one shows it (JavaScript: %s)',
    async (javaScriptEnabled) => {
      const policy = `/photos/${party.photos['a.jpg'].id}/policy`;
      await api('PUT', policy, { groups: ['family'] });
      const page = await open(`/albums/${party.id}/`, { screen: 'phone', javaScriptEnabled });
      let loads = 0;
      page.on('load', () => (loads += 1));
      await press(page, 'Hide a.jpg');
      await page.locator('.tile.is-hidden').waitFor();
      expect((await api('GET', policy)).policy.groups).toEqual([]);
      await press(page, 'Show a.jpg');
      await page.locator('.tile').getByText('family').waitFor();
      expect(loads === 0).toBe(javaScriptEnabled);
    },
  );

  test('a bulk change warns of the hidden photos that it would show', async () => {
    await api('PUT', `/photos/${party.photos['b.jpg'].id}/hidden`);
    const page = await open(`/albums/${party.id}/`);
    await page.getByLabel('Select all 2').check();
    await press(page, 'Change access');
    await press(page, 'Review the change');
    await shows(page, '1 hidden photo will no longer be hidden.');
    expect(await page.locator('.success').innerText()).toBe('Nothing becomes public.');
  });

  test('view as shows what a group sees, under a banner that leads back', async () => {
    await api('PUT', `/albums/${party.id}/policy`, { groups: ['cousins'] });
    const page = await open('/groups/cousins/');
    await press(page, 'View as cousins');
    await shows(page, 'as a member of cousins');
    expect(await page.content()).not.toContain('Walk');
    await press(page, 'Back to my own view');
    await page.getByRole('heading', { name: 'Overview' }).waitFor();
  });

  test('only the details that were touched become edits, and a photo becomes the cover', async () => {
    const page = await open(`/albums/${party.id}/edit`);
    await page.getByLabel('Description').fill('Two\nlines');
    await api('PATCH', `/albums/${party.id}`, { category: 'Feasts' });
    await press(page, 'Save');
    await page.getByRole('link', { name: 'b.jpg' }).click();
    await press(page, 'Make it the cover');
    await shows(page, 'Saved.');
    expect(await api('GET', `/albums/${party.id}`)).toMatchObject({
      description: 'Two\nlines',
      category: 'Feasts',
      coverPhotoId: party.photos['b.jpg'].id,
    });
  });

  test('a name that is taken is refused with the form kept, and deleting asks first', async () => {
    const page = await open('/users/');
    await page.getByLabel('Name', { exact: true }).fill('a');
    await page.getByLabel('family').check();
    await press(page, 'Add user');
    await page.getByRole('alert').waitFor();
    expect(await page.getByLabel('family').isChecked()).toBe(true);

    await page.getByRole('link', { name: 'a', exact: true }).click();
    await page.getByLabel('Sees everything', { exact: false }).first().check();
    await press(page, 'Save');
    await shows(page, 'Saved.');
    await press(page, 'Delete user');
    await shows(page, 'Delete the user a?');
    expect(await api('GET', '/users/a')).toMatchObject({ groups: [], permissions: ['view'] });
    await press(page, 'Delete user');
    await shows(page, 'Deleted.');
    expect((await gallery.admin.call('GET', '/users/a')).status).toBe(404);
  });

  test("a sign-in link lasts as long as the setting says, and a disabled user's page warns that none opens", async () => {
    await api('PUT', '/users/former', { disabled: true });
    const page = await open('/users/former/');
    expect(await page.getByLabel('Expires').inputValue()).toBe('14');
    await shows(page, 'No link opens while this user is disabled.');
  });

  test("a scan's notes and a photo that cannot be rendered are explained in French", async () => {
    await gallery.library.put({
      'Odd/huge.jpg': await jpeg({ width: 1500, height: 1000 }),
      'Odd/empty.jpg': '',
    });
    const { id } = await gallery.scan();
    const page = await open(`/scans/${id}/`, { locale: 'fr' });
    await shows(page, 'Le fichier est vide.');
    await shows(page, /Nouvel album "Odd" .* avec 1 photo/);
    await owner.status(`/resized/thumb/${(await gallery.album('Odd')).photos['huge.jpg'].id}/`);
    await until('the failure is listed', async () => (await api('GET', '/rendering')).failureTotal === 1);
    await page.goto(`${gallery.url}/admin/rendering/`);
    await shows(page, /Odd\/huge.jpg.*1500 × 1000 pixels, elle dépasse la limite/s);
  });

  test('a deleted user is erased from the history, after a question', async () => {
    await api('PUT', '/users/zebulon');
    await api('DELETE', '/users/zebulon');
    const history = async () => JSON.stringify(await api('GET', '/history'));
    const page = await open('/users/');
    await page.getByRole('link', { name: 'Deleted users' }).click();
    await press(page, 'Erase zebulon');
    await shows(page, 'Erase zebulon for good?');
    expect(await history()).toContain('zebulon');
    await press(page, 'Erase');
    await shows(page, 'Erased.');
    expect(await history()).not.toContain('zebulon');
  });

  test('a held scan is confirmed, and what is missing is purged', async () => {
    for (const key of WALKS.slice(0, 30)) await gallery.library.remove(key);
    const page = await open('/scans/');
    await press(page, 'Scan now');
    await press(page, 'They are really gone');
    expect(await total('q=walk')).toBe(52);
    await press(page, 'Mark them as missing');
    await shows(page, 'Finished');
    expect(await total('q=walk')).toBe(22);

    await page.getByRole('link', { name: 'Overview' }).click();
    await page.getByRole('link', { name: /^Missing: 30 albums/ }).click();
    await page.getByLabel('Select all').check();
    await press(page, 'Forget them');
    await shows(page, 'Forget them for good?');
    await press(page, 'Forget them');
    await shows(page, 'Nothing is missing.');
  });
});
