import { axeViolations, describeWithBrowser, startBrowser } from '../support/browser.js';
import { startTreeGallery } from '../support/tree-gallery.js';

const LONG = 'Unpronounceable'.repeat(8);
const DEEP = Array.from({ length: 34 }, (_, level) => `Level ${level + 1}`).join('/');

describeWithBrowser('the pages of collections', () => {
  let gallery, browser, as;
  beforeAll(async () => {
    gallery = await startTreeGallery([
      'Kids/both.jpg',
      `Kids/${LONG}/Beach/a.jpg`,
      `${DEEP}/b.jpg`,
      'Alone/c.jpg',
    ]);
    browser = await startBrowser();
    as = await gallery.signIn('relative');
    for (const path of ['Kids', 'Level 1']) await gallery.shareCollection(path, { users: ['relative'] });
  });
  afterEach(() => browser.closePages());
  afterAll(() => Promise.all([browser?.stop(), gallery?.stop()]));

  async function expectSound(page, heading) {
    await page.getByRole('heading', { level: 1, name: heading }).waitFor();
    await page.waitForLoadState();
    expect(await axeViolations(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
      page.viewportSize().width,
    );
  }

  test.each([
    ['phone', 'dark'],
    ['desktop', 'light'],
  ])('on a %s in the %s scheme, a relative goes down the tree and back up', async (screen, colorScheme) => {
    const page = await browser.open(`${gallery.url}/`, { as, screen, colorScheme });
    await page.getByRole('link', { name: 'Collections' }).click();
    await expectSound(page, 'Collections');
    for (const name of ['Kids', LONG, 'Beach']) {
      await page.getByRole('heading', { level: 3, name }).click();
      await expectSound(page, name);
    }
    await page.getByRole('navigation', { name: 'Breadcrumbs' }).getByRole('link', { name: 'Kids' }).click();
    await page.getByRole('link', { name: 'both.jpg' }).click();
    await page.getByRole('dialog').waitFor();
    await page.goBack();
    await page.getByRole('dialog').waitFor({ state: 'hidden' });
    expect(page.url()).toBe(`${gallery.url}/collection/${gallery.collections.Kids}/`);
  });

  test('an album below the deepest collection belongs to it, and its page fits a phone', async () => {
    const page = await browser.open(`${gallery.url}/album/${gallery.albums[DEEP]}/`, { as, screen: 'phone' });
    await expectSound(page, 'Level 34');
    expect(await page.locator('.breadcrumbs a').last().textContent()).toBe('Level 32');
  });

  test('a viewer whose albums all stand alone is offered no collections', async () => {
    const neighbour = await gallery.signIn('neighbour');
    await gallery.shareAlbum('Alone', { users: ['neighbour'] });
    const page = await browser.open(`${gallery.url}/`, { as: neighbour });
    await page.getByRole('heading', { name: 'Alone' }).waitFor();
    expect(await page.getByRole('link', { name: 'Collections' }).count()).toBe(0);
  });
});
