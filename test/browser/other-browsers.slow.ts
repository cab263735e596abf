import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzip } from '../support/downloads.js';
import { describeWith } from '../support/servers/describe-with.js';
import { FFMPEG } from '../support/servers/programs.js';
import { startStandalone } from '../support/standalone.js';
import { until } from '../support/wait.js';
import { ENGINES, KEYS, startEngine } from '../support/webdriver.js';
import { photosIn } from './visitor-gallery.js';

const [HARBOUR, FILM] = ['2023-06-01 Harbour', '2021-03-04 Film'];
const CLIP = '-v error -f lavfi -i testsrc=d=8:s=320x180:r=10 -c:v mpeg4 -movflags frag_keyframe -f mp4 -';

for (const [name, engine] of Object.entries(ENGINES)) {
  describeWith([...engine.needs, FFMPEG], name, () => {
    let gallery, browser, page, album, film;

    beforeAll(async () => {
      const clip = execFileSync(FFMPEG.path(), CLIP.split(' '));
      gallery = await startStandalone({
        files: { ...(await photosIn(HARBOUR, 8)), [`${FILM}/clip.mp4`]: clip },
        env: { GALLERY_LOG_LEVEL: 'info', GALLERY_PRERENDER: '["tile"]' },
      });
      await gallery.scan();
      [album, film] = [await gallery.album(HARBOUR), await gallery.album(FILM)];
      await gallery.admin.api('PUT', '/users/relative', {});
      await gallery.admin.api('PUT', '/users/owner', { permissions: ['admin'] });
      for (const { id } of [album, film]) {
        await gallery.admin.api('PUT', `/albums/${id}/policy`, { users: ['relative'] });
      }
      browser = await startEngine(engine);
      ({ page } = browser);
    });
    afterAll(() => Promise.all([browser?.stop(), gallery?.stop()]));

    const open = (path) => page.goto(gallery.url + path);
    const screenshot = (subject) => page.screenshot(`${name}-${subject}`);
    const allLoaded = (selector) =>
      page.waitFor(
        `${selector} to load`,
        (css) => {
          const images = Array.from(document.querySelectorAll(css));
          return images.length > 0 && images.every((image) => image.complete && image.naturalWidth > 0);
        },
        selector,
      );
    const scrollsSideways = () => page.run(() => document.documentElement.scrollWidth > innerWidth);

    async function signIn(user, width = 1200) {
      await page.resize(width, 900);
      await page.goto((await gallery.admin.api('POST', `/users/${user}/links`, { singleUse: true })).url);
      await page.click('button', 'See the photos');
      await page.find('.card', 'Harbour');
    }

    // Neither browser's window gets as narrow as a phone, but 500 pixels has a phone's layout.
    test.each([500, 1200])(
      '%i pixels wide, a relative opens an album and steps through it',
      async (width) => {
        await signIn('relative', width);
        await allLoaded('.card img');
        await screenshot(`albums-${width}`);
        await page.click('.card', 'Harbour');
        await allLoaded('.tile img');
        expect(await scrollsSideways()).toBe(false);
        await screenshot(`album-${width}`);

        await page.click('.tile');
        await page.find('html.covered .counter', '1 / 8');
        await page.press(KEYS.right);
        await page.find('.counter', '2 / 8');
        await allLoaded('.pswp__item[aria-hidden="false"] img');
        await until('the address of the photo', async () =>
          (await page.url()).includes(`/photo/${album.photos['002.jpg'].id}/`),
        );
        await screenshot(`lightbox-${width}`);
        await page.back();
        await page.waitFor('the lightbox to close', () => !document.querySelector('.pswp'));
        expect(await page.url()).toBe(`${gallery.url}/album/${album.id}/`);

        for (const path of ['/timeline/', '/?q=dawn']) {
          await open(path);
          await allLoaded('img[alt="The harbour at dawn"]');
          expect([path, await scrollsSideways()]).toEqual([path, false]);
        }
      },
    );

    test('a tile without its picture shows a placeholder in the same colour', async () => {
      const path = `/album/${album.id}/`;
      await signIn('relative');
      await until('the placeholders', async () => {
        await open(path);
        return page.run(() => document.querySelectorAll('.tile [data-blur]').length === 8);
      });
      // WebDriver cannot hold a request back, so the tiles join the page again, as if still loading.
      await page.run(() => {
        for (const tile of document.querySelectorAll('.tile')) {
          const copy = tile.cloneNode(true);
          for (const name of ['srcset', 'src', 'style']) copy.querySelector('img').removeAttribute(name);
          copy.querySelector('img').alt = '';
          tile.replaceWith(copy);
        }
      });
      const colour = await page.waitFor('a placeholder', async () => {
        const picture = new Image();
        [picture.src] = /data:[^")]+/.exec(document.querySelector('.tile img').style.backgroundImage);
        await picture.decode();
        const canvas = document.createElement('canvas').getContext('2d');
        canvas.drawImage(picture, 0, 0);
        return Array.from(canvas.getImageData(5, 5, 1, 1).data);
      });
      const errors = [0x44, 0x88, 0xcc, 0xff].map((value, index) => Math.abs(value - colour[index]));
      expect(Math.max(...errors)).toBeLessThan(32);
      await screenshot('placeholders');
    });

    test('a video plays and seeks', async () => {
      await signIn('relative');
      await open(`/album/${film.id}/`);
      await page.click('.tile');
      await page.waitFor('it to play', () => document.querySelector('video').currentTime > 0);
      await page.run(() => void Object.assign(document.querySelector('video'), { currentTime: 5 }));
      await page.waitFor('it to go on', () => document.querySelector('video').currentTime > 5.2);
      expect(await page.run(() => document.querySelector('video').videoWidth)).toBe(320);
      await screenshot('video');
    });

    test('a sign-in goes on to a browser without cookies by a code, and signing out ends it', async () => {
      await signIn('relative', 500);
      await page.click('.account summary');
      await screenshot('menu');
      await page.click('button', 'Open in another browser or device');
      await page.find('.sign-in-code');
      await screenshot('code');
      const code = await page.run(() => document.querySelector('.sign-in-code').textContent);
      await page.clearCookies();
      await open('/');
      await page.find('h1', 'This gallery is private');
      await screenshot('private');
      await page.click('a', 'Continue with a code');
      await page.type('[name="code"]', code);
      await screenshot('code-typed');
      await page.click('button', 'Continue');
      await page.click('button', 'See the photos');
      await page.find('.card', 'Harbour');
      await page.click('.account summary');
      await page.click('button', 'Sign out');
      await page.find('h1', 'This gallery is private');
    });

    test.each([
      ['sign-in link', () => '/admin/users/relative/', 'form[action$="/links"]'],
      ['share link', () => `/admin/albums/${album.id}/share`, 'form[action$="/share-link"]'],
    ])('a reload of the page with a new %s changes nothing', async (_kind, screen, form) => {
      await signIn('owner');
      await open(screen());
      await page.run((css) => document.querySelector(css).requestSubmit(), form);
      await page.find('.copy button');
      const before = await gallery.admin.api('GET', '/history');
      await page.reload();
      await page.waitFor(
        'the link to go',
        () => !document.querySelector('.copy') && document.querySelector('h1'),
      );
      expect(await gallery.admin.api('GET', '/history')).toEqual(before);
      expect(await page.url()).toBe(gallery.url + screen());
    });

    test('a selection downloads', async () => {
      await signIn('relative');
      await open(`/album/${album.id}/select/`);
      for (const position of [2, 3, 5]) await page.click(`.tile:nth-child(${position})`);
      await page.find('output', 'Selected: 3');
      await screenshot('selection');
      await page.click('.selection-bar button');
      const request = `"method":"GET","path":"/export/${album.id}/","status":200`;
      await until('the request', () => gallery.logs().includes(request));
      if (!engine.savesDownloads) return;
      const names = await until('the archive', () => {
        const [file] = readdirSync(browser.downloads);
        return Object.keys(unzip(readFileSync(join(browser.downloads, file))));
      });
      expect(names.sort()).toEqual(['002.jpg', '003.jpg', '005.jpg']);
    });
  });
}
