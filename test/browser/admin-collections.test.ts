import { axeViolations, describeWithBrowser, startBrowser } from '../support/browser.js';
import { jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';
import { until } from '../support/wait.js';

const FILES = [
  'Kids/Emma/2018/a.jpg',
  'Kids/Emma/Hospital/ward.jpg',
  'Kids/Leo/2018/b.jpg',
  'Holidays/California/view.jpg',
  'Holidays/California/Day 1/c.jpg',
  'Holidays/California/Day 2/d.jpg',
];

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const follow = (page, name) =>
  page
    .getByRole('link', { name, exact: typeof name === 'string' })
    .first()
    .click();
const shows = (page, text) => page.getByText(text).first().waitFor();

describeWithBrowser('sharing collections', () => {
  let gallery, browser;
  beforeAll(async () => {
    [gallery, browser] = await Promise.all([startStandalone(), startBrowser()]);
  });
  afterEach(() => browser.closePages());
  afterAll(() => Promise.all([browser?.stop(), gallery?.stop()]));

  test('with no API call, a relative gets new albums of Kids, and never a closed folder', async () => {
    const [printed] = await until('the link', () => /http\S+\/link\/\S+/.exec(gallery.logs()));
    const owner = await browser.open(printed, { permissions: ['clipboard-read', 'clipboard-write'] });
    await owner.getByRole('main').getByRole('button').click();
    await owner.waitForURL((url) => !url.pathname.includes('/link/'));
    async function scan() {
      await owner.goto(`${gallery.url}/admin/`);
      await press(owner, 'Scan now');
      await owner.waitForURL(/\/scans\/\d+/);
      await shows(owner, 'Finished');
    }
    await gallery.library.put(await jpegs(FILES));
    await scan();

    await owner.goto(`${gallery.url}/collections/`);
    await follow(owner, /Kids/);
    await owner.waitForURL(/\/collection\/\d+\//);
    await follow(owner, 'Share');
    const dialog = owner.getByRole('dialog', { name: 'Share Kids' });
    await dialog.getByLabel('Name of a person').fill('Grandma');
    await press(dialog, 'Add');
    await press(dialog, 'Copy');
    await shows(dialog, 'Copied');
    const link = await owner.evaluate(() => navigator.clipboard.readText());
    await press(dialog, 'Close');

    await follow(owner, 'Manage');
    await follow(owner, 'Hospital');
    await owner.getByRole('radio', { name: /^Nobody/ }).check();
    await press(owner, 'Save access');
    await shows(owner, 'Saved.');
    const closed = [
      await owner.locator('.tile img').getAttribute('src'),
      await owner.getByRole('link', { name: 'Open in the gallery' }).getAttribute('href'),
    ];

    await gallery.library.put(await jpegs(['Kids/Leo/Birthday/cake.jpg']));
    await scan();

    const relative = await browser.open(link, { screen: 'phone' });
    await relative.getByRole('main').getByRole('button').tap();
    await relative
      .getByRole('link', { name: /Birthday/ })
      .first()
      .tap();
    await relative.waitForURL(/\/album\/\d+\//);
    expect(await relative.locator('.page-head nav').innerText()).toMatch(/Kids.*Leo/s);
    await until('the thumbnail', () =>
      relative
        .locator('main img')
        .first()
        .evaluate((image) => image.naturalWidth),
    );
    expect(await relative.content()).not.toMatch(/\/assets\/share|\/admin\//);

    /** Walks every list, collection and album that the relative can reach. */
    async function expectNoTrace() {
      const routes = new Set(['/', '/collections/']);
      for (const route of routes) {
        await relative.goto(gallery.url + route);
        const html = await relative.content();
        expect(html).not.toMatch(/Hospital|Clinic|ward\.jpg|Holidays/);
        for (const [, href] of html.matchAll(/href="(\/(?:album|collection)\/\d+\/)"/g)) routes.add(href);
        if (route === '/collections/')
          expect(await relative.getByRole('main').innerText()).toContain('3 albums');
      }
      expect([...routes].filter((route) => route.startsWith('/album/'))).toHaveLength(3);
      for (const url of closed)
        expect(
          await relative.evaluate(async (each) => (await fetch(each, { cache: 'reload' })).status, url),
        ).toBe(404);
    }
    await expectNoTrace();
    for (const [from, to] of [
      ['Kids/Emma/Hospital', 'Kids/Emma/Clinic'],
      ['Kids/Emma/Clinic', 'Kids/Leo/Clinic'],
    ]) {
      await gallery.library.move(from, to);
      await scan();
      await expectNoTrace();
    }
    await owner.goto(gallery.url + closed[1]);
    expect(await owner.locator('.page-head').innerText()).toMatch(/Leo.*Clinic/s);
    expect(gallery.logs()).not.toContain(link.split('/').pop());
  });

  describe('the owner', () => {
    let api, as, holidays, california, view, first, second;
    const open = (route, options) => browser.open(gallery.url + route, { as, ...options });
    const policyOf = async (target, { id }) => (await api('GET', `/${target}s/${id}/policy`)).policy;

    beforeAll(async () => {
      ({ api } = gallery.admin);
      await gallery.library.put(await jpegs(FILES.slice(3)));
      await gallery.scan();
      as = await gallery.signIn('owner', { permissions: ['admin'] });
      await api('PUT', '/users/aunt');
      const { collections } = await api('GET', '/collections');
      [holidays, california] = ['Holidays', 'California'].map((name) =>
        collections.find((each) => each.name === name),
      );
      [view, first, second] = await Promise.all(
        ['', '/Day 1', '/Day 2'].map((end) => gallery.album(`Holidays/California${end}`)),
      );
    });

    test('folds the tree, sees what a change reaches, and lets the rest follow', async () => {
      await api('PUT', `/albums/${second.id}/policy`, {});
      const page = await open('/admin/collections/', { javaScriptEnabled: false });
      await follow(page, 'Fold California');
      await page.getByRole('link', { name: 'Unfold California' }).waitFor();
      expect(await page.content()).not.toContain('Day 1');
      await follow(page, 'Holidays');
      await page.getByRole('radio', { name: /^Public/ }).check();
      await press(page, 'Review the change');
      await shows(page, /reaches 2 albums.* 1 folder in it has access of its own/);
      await shows(page, /If they follow: .* 3 albums, 3 photos/);
      await press(page, 'Apply, and let them follow');
      await shows(page, 'from Holidays');
      expect(await policyOf('collection', holidays)).toMatchObject({ public: true, location: 'hidden' });
      expect(await policyOf('album', second)).toBeNull();
    });

    test('closes a folder with its own photos, and leaves a stored location as it is', async () => {
      await api('PUT', `/albums/${view.id}/policy`, { public: true });
      const page = await open(`/admin/albums/${view.id}/`);
      await press(page, 'Save access');
      await shows(page, 'Saved.');
      expect((await policyOf('album', view)).location).toBe('files');
      await page
        .getByRole('radio', { name: /^Nobody/ })
        .first()
        .check();
      await press(page, 'Review the change');
      await press(page, 'Apply');
      await shows(page, 'Saved.');
      expect((await api('GET', `/albums/${view.id}`)).access.level).toBe('nobody');
      await page.getByRole('radio', { name: /^Follow its collection/ }).check();
      await press(page, 'Review the change');
      await press(page, 'Apply');
      await until('it follows', async () => (await policyOf('collection', california)) === null);
    });

    test.each([true, false])(
      'shares "Day 1" alone under a better name (JavaScript: %s)',
      async (javaScriptEnabled) => {
        await api('PATCH', `/albums/${first.id}`, { name: null });
        const page = await open(`/album/${first.id}/`, { screen: 'phone', javaScriptEnabled });
        await follow(page, 'Share');
        await shows(page, 'The collection Holidays is public');
        if (javaScriptEnabled) expect(await axeViolations(page)).toEqual([]);
        await press(page, 'Rename');
        await shows(page, 'Share California – Day 1');
        await press(page, 'Make a share link');
        expect(await page.getByLabel('Link', { exact: true }).inputValue()).toContain('/link/');
        expect((await api('GET', '/shares')).shares[0]).toMatchObject({
          albums: [first.id],
          location: 'hidden',
        });
        expect(page.url().includes('/admin/')).toBe(!javaScriptEnabled);
      },
    );

    test("adds someone on a photo's page, after a refusal, and undoes it", async () => {
      const photo = second.photos['d.jpg'];
      await api('PUT', `/collections/${holidays.id}/policy`, {});
      const page = await open(`/photo/${photo.id}/`);
      await follow(page, 'Share');
      for (const [name, answer] of [
        ['..', 'dots'],
        ['aunt', 'aunt is added.'],
      ]) {
        await page.getByLabel('Name of a person').fill(name);
        await press(page, 'Add');
        await shows(page.getByRole('dialog'), answer);
      }
      expect((await policyOf('photo', photo)).users).toEqual(['aunt']);
      await press(page, 'Undo');
      await shows(page, 'Nobody but admins');
      expect(await policyOf('photo', photo)).toBeNull();
    });
  });
});
