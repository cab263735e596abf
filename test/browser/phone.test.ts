import sharp from 'sharp';
import { openCatalogStore } from '../../services/catalog/store/open.js';
import { readPlaceholders } from '../../services/media/placeholder.js';
import { axeViolations, describeWithBrowser } from '../support/browser.js';
import { jpeg } from '../support/pictures.js';
import { freePort } from '../support/servers/ports.js';
import { until } from '../support/wait.js';
import { lightboxAt, useVisitorGallery } from './visitor-gallery.js';

const [BEACH, LONE] = ['2023-06-01 Beach', '2022-01-01 Lone'];
const CAPTION = '"><img data-blur="1" src=x> & $& sand';
const GPS = {
  GPSLatitudeRef: 'N',
  GPSLatitude: '48/1 51/1 0/1',
  GPSLongitudeRef: 'E',
  GPSLongitude: '2/1 21/1 0/1',
};
const [SKY, GRASS] = [
  [90, 150, 230],
  [60, 130, 50],
];

function landscape() {
  const data = Buffer.from(Array.from({ length: 120 * 80 }, (_, n) => (n < 120 * 40 ? SKY : GRASS)).flat());
  return sharp(data, { raw: { width: 120, height: 80, channels: 3 } });
}

/** Chromium on Linux has no share sheet. Like a phone's, this one refuses when the test says that the tap is stale. */
function addShareSheet() {
  window.shared = [];
  navigator.canShare = () => true;
  navigator.share = async ({ files: [file] }) => {
    if (window.tapIsStale) throw new DOMException('No tap', 'NotAllowedError');
    window.shared.push({
      name: file.name,
      type: file.type,
      bytes: [...new Uint8Array(await file.arrayBuffer())],
    });
  };
}

describeWithBrowser('a gallery under a path, on a phone', () => {
  let beach, lone, blurs, path;
  const site = useVisitorGallery(async () => {
    const port = await freePort();
    const files = {
      [`${BEACH}/1 été.jpg`]: await landscape()
        .withExif({ IFD0: { ImageDescription: CAPTION }, IFD3: GPS })
        .jpeg()
        .toBuffer(),
      [`${BEACH}/2.tiff`]: await landscape().flip().tiff().toBuffer(),
      [`${BEACH}/3.png`]: await landscape().ensureAlpha(0.5).png().toBuffer(),
      [`${BEACH}/4 secret.jpg`]: await jpeg({ colour: '#e02090', caption: 'Only for Ann' }),
      [`${LONE}/1.jpg`]: await jpeg({ width: 1200, height: 800, colour: '#f0d020' }),
    };
    for (let year = 2010; year < 2018; year++) files[`${year}-01-01 Walk/1.jpg`] = await jpeg();
    const url = `http://127.0.0.1:${port}/family/gallery`;
    return { files, env: { GALLERY_PORT: String(port), GALLERY_URL: url, GALLERY_PRERENDER: '["tile"]' } };
  });
  const api = (...call) => site.gallery.admin.api(...call);
  const idOf = (name) => beach.photos[name].id;

  async function withStore(work) {
    const store = await openCatalogStore({ kind: 'sqlite', folder: site.gallery.data });
    return work(store).finally(() => store.close());
  }

  beforeAll(async () => {
    [beach, lone] = [await site.gallery.album(BEACH), await site.gallery.album(LONE)];
    path = `/album/${beach.id}/`;
    await api('PUT', '/users/ann', {});
    await api('PUT', `/albums/${beach.id}/policy`, { users: ['relative', 'ann'], location: 'hidden' });
    await api('PUT', `/photos/${idOf('4 secret.jpg')}/policy`, { users: ['ann'] });
    const ids = [...['1 été.jpg', '2.tiff', '4 secret.jpg'].map(idOf), lone.photos['1.jpg'].id];
    blurs = await withStore((store) =>
      until('the placeholders', async () => {
        const find = readPlaceholders(await store.placeholders.get(ids));
        const found = (await store.photos.get(ids)).map(({ id, original }) => [
          id,
          find(id, original.contentVersion),
        ]);
        return found.every(([, blur]) => blur) && new Map(found);
      }),
    );
  });

  test("a tile shows its photo's colours before its image comes, and a transparent one shows none", async () => {
    const page = await site.open('/robots.txt', { screen: 'phone' });
    // Left unanswered, so that the images stay on their way.
    await page.route('**/resized/**', () => undefined);
    await page.goto(site.gallery.url + path, { waitUntil: 'domcontentloaded' });
    const image = page.locator('.tile img[style]').first();
    expect(await image.getAttribute('alt')).toBe(CAPTION);
    const { data, info } = await sharp(await image.screenshot())
      .removeAlpha()
      .raw()
      .toBuffer({ resolveWithObject: true });
    for (const [part, colour] of [
      [0.1, SKY],
      [0.9, GRASS],
    ]) {
      const at = Math.round(info.height * part) * info.width * 3 + Math.round(info.width / 2) * 3;
      colour.forEach((value, channel) => expect(Math.abs(data[at + channel] - value)).toBeLessThan(30));
    }
    const marked = await page
      .locator('.tile img')
      .evaluateAll((all) => all.map(({ dataset }) => 'blur' in dataset));
    expect(marked).toEqual([true, true, false]);
  });

  test('covers, the timeline and a search have placeholders, and none of a photo that the viewer may not see', async () => {
    const ann = await site.gallery.signIn('ann');
    const [open, secret] = ['1 été.jpg', '4 secret.jpg'].map((name) => blurs.get(idOf(name)));
    for (const route of ['/', '/timeline/', '/?q=jpg', path, `${path}select/`]) {
      const pages = [await ann.text(route), await site.relative.text(route)];
      const held = pages.flatMap((page) =>
        [open, secret].map((blur) => page.includes(`data-blur="${blur}"`)),
      );
      expect([route, ...held]).toEqual([route, true, true, true, false]);
    }
  });

  test("an album's page holds what its viewer may see, whoever opened it before", async () => {
    const viewers = { admin: await site.gallery.signIn('owner', { permissions: ['admin'] }) };
    viewers.ann = await site.gallery.signIn('ann');
    viewers.relative = site.relative;
    const share = await api('POST', '/shares', { albums: [beach.id], download: false, location: 'hidden' });
    await (viewers.guest = site.gallery.stranger()).post(share.url);
    const pageOf = (name, language = 'en') =>
      viewers[name].text(path, { headers: { 'accept-language': language } });
    async function pagesInOrder(names) {
      await site.gallery.restart();
      const pages = {};
      for (const name of names) pages[name] = await pageOf(name);
      return pages;
    }
    await withStore((store) =>
      until('the tiles', async () => (await store.tiles.get([beach.id])).length > 0),
    );

    const pages = await pagesInOrder(['admin', 'ann', 'relative', 'guest']);
    const holders = (text) => Object.keys(pages).filter((name) => pages[name].includes(text));
    const secret = idOf('4 secret.jpg');
    for (const text of [
      'Only for Ann',
      blurs.get(secret),
      `/photo/${secret}/`,
      `/resized/tile/${secret}/`,
      '4 photos',
    ]) {
      expect([text, holders(text)]).toEqual([text, ['admin', 'ann']]);
    }
    for (const text of ['/map/?album=', '/admin/']) expect([text, holders(text)]).toEqual([text, ['admin']]);
    for (const text of ['data-download', '/export/'])
      expect(holders(text)).toEqual(['admin', 'ann', 'relative']);
    expect(holders('without its location')).toEqual(['ann', 'relative']);
    expect(await pageOf('relative', 'fr')).not.toMatch(/without its location|Slideshow/);

    // The other way round, and from the photos' records, every page is the same to the byte.
    await withStore((store) => store.tiles.remove([beach.id]));
    expect(await pagesInOrder(['guest', 'relative', 'ann', 'admin'])).toEqual(pages);
  });

  test('the share sheet gets the download, after a second tap if need be, and only where downloads are allowed', async () => {
    const page = await site.open(path, { screen: 'phone' });
    const button = page.getByRole('button', { name: 'Share this photo' });
    async function openLightbox() {
      await page.locator('.tile').first().click();
      await lightboxAt(page, '1 / 3');
    }
    const shared = async (index) => (await page.waitForFunction((n) => window.shared[n], index)).jsonValue();
    await openLightbox();
    expect(await button.count()).toBe(0);

    await page.addInitScript(addShareSheet);
    await page.goto(site.gallery.url + path);
    await openLightbox();
    await button.click();
    const download = await site.relative.request(`/original/${idOf('1 été.jpg')}/?download`);
    const bytes = Buffer.from(await download.arrayBuffer());
    const original = await site.gallery.admin.request(`/original/${idOf('1 été.jpg')}/`);
    expect(bytes.equals(Buffer.from(await original.arrayBuffer()))).toBe(false);
    expect(await shared(0)).toEqual({ name: '1 été.jpg', type: 'image/jpeg', bytes: [...bytes] });

    await page.keyboard.press('ArrowRight');
    await lightboxAt(page, '2 / 3');
    await page.evaluate(() => (window.tapIsStale = true));
    await button.click();
    const again = page.getByRole('button', { name: 'Tap here to share it' });
    await again.waitFor();
    expect(await axeViolations(page)).toEqual([]);
    await page.evaluate(() => (window.tapIsStale = false));
    await again.click();
    expect(await shared(1)).toMatchObject({ name: '2.jpg', type: 'image/jpeg' });

    await api('PUT', `/albums/${beach.id}/policy`, { users: ['relative', 'ann'], download: false });
    await until(
      'the refusal',
      async () => (await site.relative.status(`/original/${idOf('2.tiff')}/`)) === 404,
    );
    await button.click();
    await page.getByText('This photo cannot be shared from here').waitFor();
    await page.goto(site.gallery.url + path);
    await openLightbox();
    expect(await button.count()).toBe(0);
  });

  test('Chromium would install it, and an app without controls gets a Back button', async () => {
    const page = await site.open('/', { screen: 'phone' });
    const session = await page.context().newCDPSession(page);
    const { errors, data } = await session.send('Page.getAppManifest');
    const { icons, ...manifest } = JSON.parse(data);
    expect(errors).toEqual([]);
    expect(manifest).toMatchObject({
      name: 'Gallery',
      start_url: '/family/gallery/',
      scope: '/family/gallery/',
    });
    const { installabilityErrors } = await session.send('Page.getInstallabilityErrors');
    // Every context of Playwright's is a private window.
    expect(installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito')).toEqual([]);
    for (const { src, sizes } of icons) {
      const icon = await fetch(new URL(src, site.gallery.url));
      const { width, height } = await sharp(await icon.arrayBuffer()).metadata();
      expect(`${width}x${height}`).toBe(sizes);
    }

    const back = page.getByRole('button', { name: 'Back', exact: true });
    await page.getByRole('link', { name: /Beach/ }).click();
    await page.waitForURL(`**${path}`);
    expect(await back.count()).toBe(0);
    await page.addInitScript(() => (navigator.standalone = true));
    await page.reload();
    expect(await axeViolations(page)).toEqual([]);
    await back.click();
    await page.waitForURL(`${site.gallery.url}/`);
  });

  test('years take one row even if the phone claims to have a mouse, and a lone photo fills the width', async () => {
    const page = await site.open('/', { viewport: { width: 390, height: 844 } });
    const tops = await page
      .locator('.years a')
      .evaluateAll((links) => links.map(({ offsetTop }) => offsetTop));
    expect([tops.length, new Set(tops).size]).toEqual([11, 1]);
    await page.goto(`${site.gallery.url}/album/${lone.id}/`);
    expect((await page.locator('.tile').boundingBox()).width).toBeGreaterThan(370);
    expect(await page.locator('.tile img').evaluate(({ currentSrc }) => currentSrc)).toContain('/standard/');
    await page.locator('.tile').click();
    const source = await page.locator('img.pswp__img[srcset]').getAttribute('src');
    expect(new URL(source, site.gallery.url).pathname).toBe(
      `/family/gallery/resized/standard/${lone.photos['1.jpg'].id}/`,
    );
  });
});
