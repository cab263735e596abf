import { once } from 'node:events';
import { createServer } from 'node:http';
import { axeViolations, describeWithBrowser, SCREENS } from '../support/browser.js';
import { phonePhoto, POSITIONS } from '../support/located-photos.js';
import { plain } from '../support/media/pixels.js';
import { until } from '../support/wait.js';
import { layoutShift, useVisitorGallery } from './visitor-gallery.js';

const { lyon, annecy, kyoto } = POSITIONS;
const TRIP = '2019-06-01 Trip';

describeWithBrowser('search and map', () => {
  const site = useVisitorGallery(async () => ({
    files: {
      [`${TRIP}/a.jpg`]: await phonePhoto({
        takenAt: '2019-06-01T10:00:00',
        at: lyon,
        people: ['Odile Marchand'],
      }),
      [`${TRIP}/b.jpg`]: await phonePhoto({ takenAt: '2019-06-01T11:00:00', at: lyon, camera: 'Leica M10' }),
      [`${TRIP}/c.jpg`]: await phonePhoto({ takenAt: '2019-06-02T10:00:00', at: annecy }),
      [`${TRIP}/d.jpg`]: await phonePhoto({ takenAt: '2019-07-09T10:00:00', at: kyoto }),
    },
  }));
  let album;
  beforeAll(async () => {
    album = await site.gallery.album(TRIP);
    await site.gallery.admin.api('PUT', `/albums/${album.id}/policy`, {
      users: ['relative'],
      location: 'shown',
    });
  });

  const cluster = (page, name) => page.locator('.map').getByRole('link', { name });
  const loaded = (page) =>
    page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));

  test('the field suggests as one types, by keys', async () => {
    const page = await site.open('/');
    const field = page.getByRole('combobox');
    await field.focus();
    await page.getByRole('option', { name: 'People' }).waitFor();
    await field.pressSequentially('odi');
    await page.getByRole('option', { name: 'Odile Marchand' }).waitFor();
    await field.press('Escape');
    expect([await field.getAttribute('aria-expanded'), await field.inputValue()]).toEqual(['false', 'odi']);
    await field.press('ArrowDown');
    await page.getByRole('option', { name: 'Odile Marchand' }).waitFor();
    await field.press('ArrowDown');
    expect(await axeViolations(page)).toEqual([]);
    await field.press('Enter');
    await page.getByRole('heading', { name: 'Odile Marchand' }).waitFor();

    await field.fill('leica');
    await page.getByRole('option', { name: 'Leica M10' }).waitFor();
    await field.press('Enter');
    await page.getByRole('heading', { name: 'Results for “leica”' }).waitFor();
  });

  test('on a phone, a suggested town leads to its photos, and those to the map', async () => {
    const page = await site.open('/', { screen: 'phone' });
    await page.getByRole('combobox').tap();
    await page.keyboard.type('anne');
    await page.getByRole('option', { name: 'Annecy' }).tap();
    await page.getByRole('link', { name: 'c.jpg' }).tap();
    await page.getByRole('button', { name: 'Details' }).tap();
    await page.locator('.details').getByRole('link', { name: 'Annecy' }).tap();
    await cluster(page, '1 photo, Annecy').waitFor();
  });

  test('a cluster zooms until it comes apart, then shows its photos, and no other site is asked', async () => {
    const page = await site.open(`/album/${album.id}/`, { screen: 'phone' });
    expect((await loaded(page)).filter((url) => /assets\/(map|outline|timeline)/.test(url))).toEqual([]);
    await page.getByRole('main').getByRole('link', { name: 'Map' }).tap();
    await cluster(page, '3 photos').tap();
    await cluster(page, '1 photo, Annecy').waitFor();
    await page.locator('.town').first().waitFor();
    expect((await loaded(page)).filter((url) => !url.startsWith(site.gallery.url))).toEqual([]);

    const address = page.url();
    await cluster(page, '2 photos, Lyon').tap();
    await page.getByRole('heading', { name: '1 June 2019' }).waitFor();
    expect(await page.locator('.tile').count()).toBe(2);
    await page.goBack();
    await cluster(page, '1 photo, Annecy').waitFor();
    expect(new URL(page.url()).hash.split('/')[0]).toBe(new URL(address).hash.split('/')[0]);
    await page.getByRole('link', { name: 'Show these photos' }).tap();
    await page.getByRole('heading', { name: '2 June 2019' }).waitFor();
    expect(await page.locator('.tile').count()).toBe(3);
  });

  test.each([
    ['Chukotka, beyond the 180th meridian', '4/67/-177.5', true],
    ['the Norwegian Sea, level with Chukotka', '4/67/0', false],
    ['Antarctica', '4/-82/40', true],
  ])('the outline is right in %s', async (_name, view, isLand) => {
    const page = await site.open(`/map/#${view}`, { viewport: { width: 500, height: 600 } });
    const drawn = await page.waitForFunction(() => {
      const map = document.querySelector('.map').getBoundingClientRect();
      const [x, y] = [map.left + map.width / 2, map.top + map.height / 2];
      let middle;
      let anything = false;
      for (const canvas of document.querySelectorAll('.map canvas')) {
        const { left, top, right, bottom } = canvas.getBoundingClientRect();
        const { data } = canvas.getContext('2d').getImageData(0, 0, 256, 256);
        anything ||= data.some(Boolean);
        if (x < left || x >= right || y < top || y >= bottom) continue;
        middle = { land: data[(Math.floor(y - top) * 256 + Math.floor(x - left)) * 4 + 3] > 0 };
      }
      return anything && middle;
    });
    expect(await drawn.jsonValue()).toEqual({ land: isLand });
  });

  test('without JavaScript the map is a list of places, and the field still searches', async () => {
    const page = await site.open('/map/', { screen: 'phone', javaScriptEnabled: false });
    expect(await page.locator('.map').isVisible()).toBe(false);
    await page.getByRole('link', { name: 'Kyoto' }).tap();
    await page.getByRole('link', { name: 'd.jpg' }).waitFor();
    await page.getByRole('searchbox').fill('july 2019');
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: '1 photo' }).waitFor();
  });

  test.each([
    ['phone', 'dark'],
    ['desktop', 'light'],
  ])('on a %s, %s, no page has an axe violation, shifts or scrolls sideways', async (screen, colorScheme) => {
    const page = await site.open('/search/places/', { screen, colorScheme });
    const town = await page.getByRole('link', { name: 'Lyon' }).getAttribute('href');
    const photo = `/photo/${album.photos['a.jpg'].id}/`;
    for (const path of [
      '/search/places/',
      town,
      '/?q=lyon+kyoto',
      photo,
      '/map/photos/',
      '/map/#7/45.8/5.5',
    ]) {
      await page.goto(site.gallery.url + path);
      if (path.includes('#')) await cluster(page, '2 photos').waitFor();
      const width = await page.evaluate(() => document.documentElement.scrollWidth);
      expect([path, await axeViolations(page), (await layoutShift(page)) < 0.02]).toEqual([path, [], true]);
      expect(width).toBeLessThanOrEqual(SCREENS[screen].viewport.width);
    }
  });

  test('street maps come from the tile server, which learns only the origin', async () => {
    const tile = await plain('#ddd', 256, 256).png().toBuffer();
    const asked = [];
    const server = createServer((request, response) => {
      asked.push(request);
      response.writeHead(200, { 'content-type': 'image/png', connection: 'close' }).end(tile);
    }).listen(0, '127.0.0.1');
    try {
      await once(server, 'listening');
      site.gallery.settings.GALLERY_MAP_TILES = `http://127.0.0.1:${server.address().port}/{z}/{x}/{y}.png`;
      await site.gallery.restart();
      const page = await site.open(`/map/?album=${album.id}#16/45.7578/4.832`);
      await cluster(page, '2 photos').waitFor();
      await page.getByRole('link', { name: '© OpenStreetMap contributors' }).waitFor();
      await until('the tile of Lyon', () => asked.some(({ url }) => url.startsWith('/16/33647/')));
      expect(new Set(asked.map(({ headers }) => headers.referer))).toEqual(new Set([`${site.gallery.url}/`]));
      expect((await loaded(page)).filter((url) => url.includes('outline'))).toEqual([]);
    } finally {
      server.close();
    }
  });
});
