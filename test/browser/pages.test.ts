import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { axeViolations, describeWithBrowser, SCREENS } from '../support/browser.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { until } from '../support/wait.js';
import { layoutShift, lightboxAt, photosIn, SHAPES, useVisitorGallery } from './visitor-gallery.js';

const HARBOUR = '2023-06-01 Harbour';

describeWithBrowser("visitors' pages", () => {
  const folder = temporaryFolder();
  let album, paths;
  const site = useVisitorGallery(async () => {
    writeFileSync(join(folder, 'own.css'), ':root { --radius: 3px }');
    writeFileSync(
      join(folder, 'logo.svg'),
      '<svg xmlns="http://www.w3.org/2000/svg" width="48" height="32"/>',
    );
    const longName = `2021-02-03 ${'Long'.repeat(30)}`;
    return {
      files: { ...(await photosIn(HARBOUR, 12)), ...(await photosIn(longName, 2)) },
      env: {
        GALLERY_TITLE: 'Our photos',
        GALLERY_LOGO: join(folder, 'logo.svg'),
        GALLERY_STYLESHEET: join(folder, 'own.css'),
        GALLERY_HEADER_HTML: '<strong>Welcome</strong>',
        GALLERY_FOOTER_HTML: '<a href="/latest/">The latest album</a>',
      },
    };
  });
  beforeAll(async () => {
    album = await site.gallery.album(HARBOUR);
    paths = [
      '/',
      '/year/2021/',
      '/?q=harbour',
      '/?q=nothing',
      `/album/${album.id}/`,
      `/album/${album.id}/select/`,
      `/album/${album.id}/download/`,
      `/photo/${album.photos['001.jpg'].id}/`,
      '/album/999/',
    ];
  });
  afterAll(() => removeFolder(folder));

  async function downloadedNames(page, control) {
    const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
    const bytes = Buffer.concat(await (await download.createReadStream()).toArray());
    return [...new Set(bytes.toString('latin1').match(/\d{3}\.jpg/g))];
  }

  test("a link's page has one way on, signing out says what it costs, and only an admin is led to sharing", async () => {
    const { url } = await site.gallery.admin.api('POST', '/users/relative/links', {});
    const page = await site.browser.open(url, { screen: 'phone' });
    expect(await page.getByRole('link', { name: 'Sign in' }).count()).toBe(0);
    await page.getByRole('button', { name: 'See the photos' }).click();
    await page.getByLabel('Account').click();
    await page.getByText('you will need a sign-in link').waitFor();
    expect(await page.getByText('Choose who sees what').count()).toBe(0);
    expect(await site.gallery.admin.text('/')).toContain('Choose who sees what');
  });

  describe.each(Object.keys(SCREENS))('on a %s', (screen) => {
    test('no page has an axe violation in either scheme, shifts or scrolls sideways', async () => {
      const page = await site.open('/', { screen });
      async function check(path) {
        await page.goto(site.gallery.url + path);
        expect([path, (await layoutShift(page)) < 0.02]).toEqual([path, true]);
        const width = await page.evaluate(() => document.documentElement.scrollWidth);
        expect([path, width <= SCREENS[screen].viewport.width]).toEqual([path, true]);
        for (const colorScheme of ['dark', 'light']) {
          await page.emulateMedia({ colorScheme });
          expect([path, await axeViolations(page)]).toEqual([path, []]);
        }
      }
      for (const path of paths) await check(path);
      await page.getByLabel('Account').click();
      expect(await axeViolations(page)).toEqual([]);
      await page.context().clearCookies();
      await check('/');
    });

    test('years with one album share a row where there is room, and a search keeps its words in view', async () => {
      const page = await site.open('/', { screen });
      const [newer, older] = await Promise.all(
        ['2023', '2021'].map((name) => page.getByRole('heading', { name, exact: true }).boundingBox()),
      );
      expect(newer.y === older.y).toBe(screen === 'desktop');
      await page.goto(`${site.gallery.url}/?q=nothing`);
      expect((await page.getByRole('combobox').boundingBox()).width).toBeGreaterThan(200);
    });

    test('the grid is justified, keeps each shape, and has its places before any image comes', async () => {
      const page = await site.open('/', { screen });
      const boxes = () =>
        page
          .locator('.tile')
          .evaluateAll((tiles) => tiles.map((tile) => tile.getBoundingClientRect().toJSON()));
      await page.route('**/resized/**', (route) => route.abort());
      await page.goto(`${site.gallery.url}/album/${album.id}/`);
      const empty = await boxes();
      await page.unrouteAll();
      await page.reload();
      expect(await boxes()).toEqual(empty);

      const grid = await page.locator('.grid').boundingBox();
      empty.forEach((box, n) => {
        const [width, height] = SHAPES[n % SHAPES.length];
        expect(box.width / box.height).toBeCloseTo(width / height, 1);
        const next = empty[n + 1];
        if (next?.top === box.top) expect(next.height).toBeCloseTo(box.height, 0);
        else if (next) expect(box.right).toBeCloseTo(grid.x + grid.width, 0);
      });
    });

    test('an album takes under 50 KB of script and style, sharp WebP tiles, and no image twice', async () => {
      const page = await site.open(`/album/${album.id}/`, { screen });
      const fetched = async () => {
        await page.waitForFunction(() => Array.from(document.images).every((image) => image.complete));
        return page.evaluate(() => performance.getEntriesByType('resource').map((entry) => entry.toJSON()));
      };
      const first = await fetched();
      const assets = first.filter(({ name }) => /\.(css|js)$/.test(name));
      expect(assets.length).toBeGreaterThan(2);
      const bytesOf = (entries) => entries.reduce((sum, entry) => sum + entry.encodedBodySize, 0);
      // The first screen is drawn without the lightbox's script.
      expect(bytesOf(assets)).toBeLessThan(20_000);
      const tiles = first.filter(({ name }) => name.includes('/resized/tile'));
      expect(tiles.map(({ name, contentType }) => `${name.split('/').at(-3)} ${contentType}`)).toEqual(
        Array(12).fill(`${screen === 'phone' ? 'tile2x' : 'tile'} image/webp`),
      );

      await page.goto('about:blank');
      await page.goto(`${site.gallery.url}/album/${album.id}/`);
      const again = await fetched();
      expect(again.length).toBe(first.length);
      expect(again.filter((entry) => entry.transferSize > 0).map(({ name }) => name)).toEqual([]);

      await page.locator('.tile').first().click();
      await lightboxAt(page, '1 / 12');
      const all = await page.evaluate(() =>
        performance.getEntriesByType('resource').map((entry) => entry.toJSON()),
      );
      expect(bytesOf(all.filter(({ name }) => /\.(css|js)$/.test(name)))).toBeLessThan(50_000);
    });

    test('without JavaScript one searches, browses, downloads a selection and signs out', async () => {
      const as = await site.gallery.signIn('relative');
      const page = await site.open('/', { screen, as, javaScriptEnabled: false });
      await page.getByRole('searchbox').fill('HÂRBOUR');
      await page.keyboard.press('Enter');
      await page.getByRole('heading', { name: '1 album' }).waitFor();
      await page.locator('.card').click();
      await page.getByRole('link', { name: 'The harbour at dawn' }).click();
      await page.getByRole('link', { name: 'Next photo' }).click();
      await page.getByText('2 / 12').waitFor();
      await page.locator('.back').click();
      await page.getByRole('link', { name: 'Select' }).click();
      await page.getByRole('checkbox', { name: '003.jpg' }).check();
      expect(await downloadedNames(page, page.getByRole('button', { name: 'Download' }))).toEqual([
        '003.jpg',
      ]);
      await page.getByLabel('Account').click();
      await page.getByRole('button', { name: 'Sign out' }).click();
      await page.getByRole('link', { name: 'Sign in' }).first().waitFor();
      expect(await as.status(`/album/${album.id}/`)).toBe(404);
    });

    test('the keyboard reaches every control, shows where it is, and opens an album and a photo', async () => {
      const page = await site.open('/', { screen });
      for (const path of [paths[0], paths[4], paths[5], paths[7]]) {
        await page.goto(site.gallery.url + path);
        const controls = await page
          .locator('a[href], input, summary, button:enabled')
          .filter({ visible: true })
          .count();
        for (let n = 0; n < controls; n += 1) {
          await page.keyboard.press('Tab');
          const focus = await page.evaluate(() => getComputedStyle(document.activeElement).outlineStyle);
          expect([path, n, focus]).toEqual([path, n, 'solid']);
        }
        expect(await page.locator('footer a:focus').count()).toBe(1);
      }
      await page.keyboard.press('ArrowRight');
      await page.getByText('2 / 12').waitFor();
      await page.locator('.back').press('Enter');
      await page.waitForURL(`**/album/${album.id}/`);
      await page.locator('.tile').first().press('Enter');
      await lightboxAt(page, '1 / 12');
    });

    test('the album downloads whole or in part, with its size shown first', async () => {
      const page = await site.open(`/album/${album.id}/`, { screen });
      expect(await downloadedNames(page, page.getByRole('link', { name: /^Download \d+ kB$/ }))).toHaveLength(
        12,
      );
      await page.getByRole('link', { name: 'Select' }).click();
      await page.getByText('Nothing selected').waitFor();
      await page.getByRole('checkbox', { name: '002.jpg' }).click();
      await page.getByRole('checkbox', { name: '004.jpg' }).click({ modifiers: ['Shift'] });
      await page.getByText(/^Selected: 3 · \d+ kB$/).waitFor();
      const names = await downloadedNames(page, page.getByRole('button', { name: 'Download' }));
      expect(names).toEqual(['002.jpg', '003.jpg', '004.jpg']);
    });
  });

  test("the owner's title, logo, style sheet, header and footer show", async () => {
    const page = await site.open('/year/2023/', { locale: 'fr-FR' });
    expect(await page.title()).toBe('Albums de 2023 · Our photos');
    expect(await page.locator('.brand img').evaluate((logo) => logo.naturalWidth)).toBe(48);
    expect(await page.evaluate(() => getComputedStyle(document.body).getPropertyValue('--radius'))).toBe(
      '3px',
    );
    expect(await page.locator('header strong, footer a').allTextContents()).toEqual([
      'Welcome',
      'The latest album',
    ]);
  });

  test("a tile leads to its photo's page if the lightbox's script cannot be had", async () => {
    const page = await site.open('/robots.txt', { screen: 'phone' });
    await page.route('**/assets/lightbox-*.js', (route) => route.abort());
    await page.goto(`${site.gallery.url}/album/${album.id}/`);
    await page.locator('.tile').first().click();
    await page.locator('.stage img').waitFor();
    expect(new URL(page.url()).pathname).toBe(`/photo/${album.photos['001.jpg'].id}/`);
  });

  test('Back returns to the same place in the index', async () => {
    const page = await site.open('/', { screen: 'phone', viewport: { width: 390, height: 400 } });
    await page.locator('.card').last().scrollIntoViewIfNeeded();
    const top = await page.evaluate(() => scrollY);
    expect(top).toBeGreaterThan(200);
    await page
      .locator('.card')
      .last()
      .evaluate((card) => card.click());
    await page.waitForURL('**/album/*/');
    await page.goBack();
    await page.waitForFunction((wanted) => Math.abs(scrollY - wanted) < 2, top);
  });

  test('signing out clears the images that the browser kept', async () => {
    const page = await site.open(`/album/${album.id}/`, { as: await site.gallery.signIn('relative') });
    const tile = await page
      .locator('.tile img')
      .first()
      .evaluate((image) => image.currentSrc);
    const kept = () =>
      page.evaluate(
        (url) =>
          fetch(url, {
            cache: 'only-if-cached',
            mode: 'same-origin',
            headers: { accept: 'image/webp' },
          }).then(
            (response) => response.ok,
            () => false,
          ),
        tile,
      );
    await page.evaluate(
      (url) => fetch(url, { headers: { accept: 'image/webp' } }).then((answer) => answer.blob()),
      tile,
    );
    expect(await kept()).toBe(true);
    await page.getByLabel('Account').click();
    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.getByRole('link', { name: 'Sign in' }).first().waitFor();
    await until('the cache to be cleared', async () => !(await kept()));
  });

  test('the feed is well-formed XML whatever an album is named', async () => {
    const { admin } = site.gallery;
    await admin.api('PATCH', `/albums/${album.id}`, { description: '<b> & ]]> \uffff' });
    await admin.api('PUT', `/albums/${album.id}/policy`, { public: true, users: ['relative'] });
    const page = await site.open('/');
    const titles = await page.evaluate(async () => {
      const xml = await (await fetch(document.querySelector('link[rel=alternate]').href)).text();
      const feed = new DOMParser().parseFromString(xml, 'application/xml');
      return Array.from(feed.querySelectorAll('parsererror, entry > title'), (node) => node.textContent);
    });
    expect(titles).toEqual(['Harbour']);
  });
});
