import { axeViolations, describeWithBrowser, SCREENS } from '../support/browser.js';
import { freePort } from '../support/servers/ports.js';
import { until } from '../support/wait.js';
import {
  layoutShift,
  lightboxAt,
  lightboxClosed,
  photosIn,
  touch,
  useVisitorGallery,
} from './visitor-gallery.js';

const SMALL = '2023-06-01 Harbour';
const LARGE = '2022-06-01 Festival';

describeWithBrowser('the lightbox and long albums', () => {
  let small, large;
  const site = useVisitorGallery(async () => {
    const port = String(await freePort());
    return {
      files: {
        ...(await photosIn(SMALL, 6)),
        ...(await photosIn(LARGE, 450, [
          [60, 40],
          [30, 40],
          [64, 36],
        ])),
      },
      // Under a path, so that an address made without it fails here.
      env: { GALLERY_PORT: port, GALLERY_URL: `http://127.0.0.1:${port}/family` },
    };
  });
  beforeAll(async () => ([small, large] = await Promise.all([SMALL, LARGE].map(site.gallery.album))));

  const photoPath = (album, number) => `/photo/${album.photos[`${String(number).padStart(3, '0')}.jpg`].id}/`;
  const arrivesAt = (page, path) => until(path, () => page.url() === site.gallery.url + path);
  const tiles = (page) => page.locator('.tile').count();
  const shown = (page) =>
    page.locator('.pswp__item[aria-hidden=false] img.pswp__img:not(.pswp__img--placeholder)');

  describe.each(Object.keys(SCREENS))('on a %s', (screen) => {
    test('each photo has its address, Back closes it, and Forward opens it again', async () => {
      const page = await site.open('/', { screen });
      await page.getByRole('link', { name: 'Harbour' }).click();
      await page.waitForLoadState();
      const preloaded = page.waitForRequest(
        `**/resized/standard${photoPath(small, 3).replace('/photo', '')}*`,
      );
      await page.locator('.tile').first().click();
      await lightboxAt(page, '1 / 6');
      await preloaded;
      await page.keyboard.press('ArrowRight');
      await page.keyboard.press('ArrowRight');
      await arrivesAt(page, photoPath(small, 3));

      await page.goBack();
      await lightboxClosed(page);
      await arrivesAt(page, `/album/${small.id}/`);
      await page.locator('.tile:nth-child(3):focus').waitFor();
      await page.goForward();
      await lightboxAt(page, '3 / 6');
      await page.keyboard.press('Escape');
      await lightboxClosed(page);
      await arrivesAt(page, `/album/${small.id}/`);
      await page.goBack();
      await arrivesAt(page, '/');
    });

    test("a reload shows the photo's own page, from which Back and the lightbox still work", async () => {
      const page = await site.open(`/album/${small.id}/`, { screen });
      await page.locator('.tile').nth(1).click();
      await lightboxAt(page, '2 / 6');
      await page.reload();
      await page.locator('.stage img').click();
      await lightboxAt(page, '2 / 6');
      await page.keyboard.press('ArrowRight');
      await arrivesAt(page, photoPath(small, 3));
      await page.getByRole('button', { name: 'Close' }).click();
      await page.locator('.photo-nav').getByText('3 / 6').waitFor();
      await page.evaluate(() => history.back());
      await page.locator('.grid').waitFor();
    });

    test('it shows details, downloads, keeps the focus inside and passes axe', async () => {
      const page = await site.open(`/album/${small.id}/`, { screen, timezoneId: 'Pacific/Auckland' });
      await page.locator('.tile').first().press('Enter');
      await lightboxAt(page, '1 / 6');
      expect(await axeViolations(page)).toEqual([]);
      const reached = [];
      for (let n = 0; n < 5; n += 1) {
        await page.keyboard.press('Tab');
        reached.push(await page.evaluate(() => document.activeElement.ariaLabel));
      }
      expect(reached).toEqual(['Close', 'Slideshow', 'Details', 'Download', 'Next photo']);

      await page.getByRole('button', { name: 'Details' }).click();
      const panel = page.getByRole('region', { name: 'Details' });
      await panel.getByText('1 June 2023 at 09:30').waitFor();
      expect(await panel.textContent()).toMatch(/^The harbour at dawn.*001\.jpg · 1800 × 1200/);
      expect(await axeViolations(page)).toEqual([]);
      await page.keyboard.press('ArrowRight');
      await panel.getByText('002.jpg').waitFor();
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        page.locator('.control.download').click(),
      ]);
      expect(download.suggestedFilename()).toBe('002.jpg');
    });

    test('the slideshow moves on by itself, and stops at the end', async () => {
      const page = await site.open(`/album/${small.id}/`, { screen });
      await page.clock.install();
      await page.locator('.tile').nth(3).click();
      await lightboxAt(page, '4 / 6');
      await page.getByRole('button', { name: 'Slideshow', pressed: false }).click();
      await until('the slideshow to end', async () => {
        await page.clock.fastForward(4000);
        return page.getByRole('button', { name: 'Slideshow', pressed: false }).isVisible();
      });
      expect(await page.locator('.counter').textContent()).toBe('6 / 6');
    });

    test('a long album opens with one page, grows without a shift, and Back returns to the same place', async () => {
      const page = await site.open(`/album/${large.id}/`, { screen });
      expect(await tiles(page)).toBe(200);
      expect(await page.evaluate(() => document.images[199].complete)).toBe(false);
      for (const [last, grown] of [
        [199, 400],
        [399, 450],
      ]) {
        await page
          .locator('.tile')
          .nth(last)
          .evaluate((tile) => scrollBy(0, tile.getBoundingClientRect().top - 2 * innerHeight));
        await until(`${grown} tiles`, async () => (await tiles(page)) === grown);
      }
      expect(await layoutShift(page)).toBeLessThan(0.02);
      expect(await page.locator('.rows').count()).toBe(1);
      const links = await page.locator('.tile').evaluateAll((all) => all.map((tile) => tile.href));
      expect(links).toEqual(
        Array.from({ length: 450 }, (_, n) => site.gallery.url + photoPath(large, n + 1)),
      );

      await page.getByRole('link', { name: 'Newer album' }).scrollIntoViewIfNeeded();
      const top = await page.evaluate(() => scrollY);
      await page.getByRole('link', { name: 'Newer album' }).click();
      await page.waitForURL(`**/album/${small.id}/`);
      await page.goBack();
      await page.waitForFunction((wanted) => Math.abs(scrollY - wanted) < 2, top);
    });

    test('the lightbox crosses pages both ways, and closes on the photo that it showed', async () => {
      const page = await site.open(`/album/${large.id}/?page=2`, { screen });
      expect(await layoutShift(page)).toBeLessThan(0.02);
      await page.locator('.tile').first().click();
      await lightboxAt(page, '201 / 450');
      await page.keyboard.press('ArrowLeft');
      await arrivesAt(page, photoPath(large, 200));
      await page.keyboard.press('Escape');
      await lightboxClosed(page);

      await page
        .locator('.tile')
        .nth(199)
        .evaluate((tile) => tile.click());
      await lightboxAt(page, '400 / 450');
      await page.keyboard.press('ArrowRight');
      await arrivesAt(page, photoPath(large, 401));
      expect(await shown(page).getAttribute('alt')).toBe('401.jpg');
      await page.goBack();
      const { y } = await page.locator(`.tile[href$="${photoPath(large, 401)}"]:focus`).boundingBox();
      expect(y > 0 && y < SCREENS[screen].viewport.height).toBe(true);
    });
  });

  test('fingers swipe and pinch, in the lightbox and on the page of a photo', async () => {
    const page = await site.open(photoPath(small, 1), { screen: 'phone' });
    await touch(page, [[350, 250]], [[50, 250]]);
    await page.waitForURL(`**${photoPath(small, 2)}`);
    await page.locator('.stage img').tap();
    await lightboxAt(page, '2 / 6');
    await touch(page, [[370, 420]], [[20, 420]]);
    await lightboxAt(page, '3 / 6');
    await until('the slide to rest', async () => (await shown(page).boundingBox()).x === 0);
    await touch(
      page,
      [
        [170, 420],
        [220, 420],
      ],
      [
        [120, 420],
        [270, 420],
      ],
    );
    await until('the photo to be enlarged', async () => (await shown(page).boundingBox()).width > 600);
  });

  test('without JavaScript, or when a page cannot be fetched, a long album has plain links', async () => {
    const plain = await site.open(`/album/${large.id}/?page=2`, { javaScriptEnabled: false });
    await plain.getByRole('link', { name: 'Next', exact: true }).click();
    await plain.getByText('Page 3 of 3').waitFor();
    await plain.getByRole('link', { name: 'Download…' }).click();
    await plain.getByRole('link', { name: /^Download \d+ kB$/ }).waitFor();

    const page = await site.open(`/album/${large.id}/`);
    await page.route('**/?page=2', (route) => route.abort());
    await page.locator('.tile').last().scrollIntoViewIfNeeded();
    expect(await page.getByRole('link', { name: 'Next', exact: true }).getAttribute('href')).toMatch(
      /\?page=2$/,
    );
  });
});
