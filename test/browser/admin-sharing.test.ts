import { describeWithBrowser, startBrowser } from '../support/browser.js';
import { jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';
import { until } from '../support/wait.js';

describeWithBrowser('sharing, from the first scan to revoking, with no API call', () => {
  let gallery, browser;
  beforeAll(async () => {
    [gallery, browser] = await Promise.all([startStandalone(), startBrowser()]);
  });
  afterEach(() => browser.closePages());
  afterAll(() => Promise.all([browser?.stop(), gallery?.stop()]));

  test('a relative sees just what the owner shared, until the owner revokes the link', async () => {
    const [printed] = await until('the link', () => /http\S+\/link\/\S+/.exec(gallery.logs()));
    const owner = await browser.open(printed, { permissions: ['clipboard-read', 'clipboard-write'] });
    const press = (name) => owner.getByRole('button', { name, exact: true }).click();
    const follow = (name) => owner.getByRole('link', { name, exact: true }).first().click();
    await owner.getByRole('main').getByRole('button').click();
    await owner.waitForURL((url) => !url.pathname.includes('/link/'));
    await owner.goto(`${gallery.url}/admin/`);

    await gallery.library.put(
      await jpegs([
        '2023_06_10_Wedding/cake.jpg',
        '2023_06_10_Wedding/dance.jpg',
        '2023_06_10_Wedding/private.jpg',
        '2022_01_01_Diary/page.jpg',
      ]),
    );
    await press('Scan now');
    await owner.getByText('Finished').waitFor();

    await follow('Groups');
    await owner.getByLabel('Name', { exact: true }).fill('family');
    await press('Add group');
    await follow('Users');
    await owner.getByLabel('Name', { exact: true }).fill('relative');
    await owner.getByLabel('family').check();
    await press('Add user');

    await follow('Albums');
    await follow('Wedding');
    await press('Hide private.jpg');
    const hidden = await owner.locator('.tile.is-hidden img').getAttribute('src');
    await owner.getByLabel('Chosen people').check();
    await owner.getByRole('checkbox', { name: 'family' }).check();
    await press('Save access');
    await owner.getByText('through the group family').waitFor();

    await follow('relative');
    await press('Make a sign-in link');
    await press('Copy');
    await owner.getByText('Copied').waitFor();
    const link = await owner.evaluate(() => navigator.clipboard.readText());
    expect(owner.url()).toBe(`${gallery.url}/admin/users/relative/?answered=1`);

    const relative = await browser.open(link, { screen: 'phone' });
    const statusOf = (src) =>
      relative.evaluate(async (url) => (await fetch(url, { cache: 'reload' })).status, src);
    await relative.getByRole('main').getByRole('button').tap();
    const album = relative.getByRole('link', { name: /Wedding/ }).first();
    await album.waitFor();
    expect(await relative.content()).not.toContain('Diary');
    await album.tap();
    await relative.waitForURL(/\/album\/\d+\//);
    const pictures = relative.locator('main img');
    const widths = () => pictures.evaluateAll((images) => images.map((image) => image.naturalWidth));
    await until('the thumbnails', async () => (await widths()).every(Boolean));
    expect(await widths()).toHaveLength(2);
    expect(await relative.content()).not.toContain('private.jpg');
    const thumbnail = await pictures.first().getAttribute('src');
    expect([await statusOf(thumbnail), await statusOf(hidden)]).toEqual([200, 404]);

    await follow('Done');
    await owner.getByRole('button', { name: 'Revoke' }).click();
    await press('Revoke');
    await owner.getByText('The link is revoked.').waitFor();
    expect(await statusOf(thumbnail)).toBe(404);
    expect(gallery.logs()).not.toContain(link.split('/').pop());
  });
});
