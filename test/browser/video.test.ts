import { execFileSync } from 'node:child_process';
import { createServer, request as send } from 'node:http';
import { drain, listen } from '../../services/platform/http-port.js';
import { axeViolations, CHROMIUM, SCREENS } from '../support/browser.js';
import { describeWith } from '../support/servers/describe-with.js';
import { FFMPEG } from '../support/servers/programs.js';
import { lightboxAt, photosIn, useVisitorGallery } from './visitor-gallery.js';

const FOLDER = '2023-06-01 Harbour';
const CLIP =
  '-v error -f lavfi -i testsrc=d=5:s=160x90:r=10 -c:v mpeg4 -movflags frag_keyframe -metadata creation_time=2023-06-02T12:00:00Z -f mp4 -';
const LONG_CLIP =
  '-v error -f lavfi -i testsrc=d=60:s=160x90:r=5,noise=alls=40:allf=t -c:v mpeg4 -q:v 2 -g 5 -movflags frag_keyframe -f mp4 -';

/**
 * Sends videos on to numbered addresses, as the `redirect` delivery does to signed ones, whose life is too long
 * for a test to wait out. Like a slow line, each gets only a third further into the file than the last.
 */
async function startExpiringFront(galleryUrl) {
  const open = new Set();
  const front = { address: 0 };
  const server = createServer((request, response) => {
    const { url, method, headers } = request;
    const [, address, path = url] = /^\/signed\/(\d+)(.*)/.exec(url) ?? [];
    if (method === 'GET' && url.startsWith('/video/')) {
      const location = `/signed/${front.address}${url}`;
      return response.writeHead(302, { location, 'cache-control': 'no-store' }).end();
    }
    if (address && Number(address) < front.address) return response.writeHead(403).end();
    send(galleryUrl + path, { method, headers }, async (answer) => {
      const body = Buffer.concat(await answer.toArray());
      response.writeHead(answer.statusCode, { ...answer.headers, 'cache-control': 'no-store' });
      const [, start, size] = /(\d+)-\d+\/(\d+)/.exec(answer.headers['content-range']) ?? [];
      if (!address || address === '2') return response.end(body);
      open.add(response);
      response.write(body.subarray(0, Math.max(0, (size * (Number(address) + 1)) / 3 - start)));
    }).end();
  });
  return Object.assign(front, {
    url: `http://127.0.0.1:${await listen(server, '127.0.0.1', 0, 'another port')}`,
    expire() {
      front.address += 1;
      for (const response of open) response.destroy();
    },
    stop: () => drain(server, 0),
  });
}

describeWith([CHROMIUM, FFMPEG], 'videos in the browser', () => {
  const site = useVisitorGallery(async () => ({
    files: {
      ...(await photosIn(FOLDER, 1)),
      '2020-01-01 Long/long.mp4': execFileSync(FFMPEG.path(), LONG_CLIP.split(' '), { maxBuffer: 2 ** 25 }),
      [`${FOLDER}/clip.mp4`]: execFileSync(FFMPEG.path(), CLIP.split(' ')),
    },
  }));

  test.each(Object.keys(SCREENS))(
    'on a %s, one plays and seeks in the lightbox, and stops when left',
    async (screen) => {
      const page = await site.open('/latest/', { screen });
      await page.getByRole('link', { name: 'Video: clip.mp4' }).click();
      await lightboxAt(page, '2 / 2');
      const video = await page.locator('.pswp video').elementHandle();
      await page.waitForFunction((player) => player.currentTime > 0 && player.videoWidth === 160, video);
      await video.evaluate((player) => Object.assign(player, { loop: true, currentTime: 3 }));
      await page.waitForFunction((player) => !player.seeking && player.seekable.end(0) > 4, video);
      expect(await axeViolations(page)).toEqual([]);
      await page.keyboard.press('ArrowLeft');
      await lightboxAt(page, '1 / 2');
      expect(await video.evaluate((player) => player.paused)).toBe(true);
    },
  );

  test('one that is still being converted says so, and plays by itself once it is ready', async () => {
    const page = await site.open('/latest/');
    let ready = false;
    await page.route('**/video/**', (route) => (ready ? route.continue() : route.fulfill({ status: 503 })));
    await page.getByRole('link', { name: 'Video: clip.mp4' }).click();
    await page.getByText('Getting the video ready').waitFor();
    ready = true;
    await page.waitForFunction(() => document.querySelector('video').currentTime > 0);
    expect(await page.getByRole('status').textContent()).toBe('');
  });

  test('one goes on from where it was, each time that its signed address has expired', async () => {
    const front = await startExpiringFront(site.gallery.url);
    try {
      const { id } = (await site.gallery.album('2020-01-01 Long')).photos['long.mp4'];
      const page = await site.browser.open(`${front.url}/photo/${id}/`, { as: site.relative });
      const video = page.locator('video');
      await video.evaluate((player) => {
        player.addEventListener('error', () => (player.dataset.failed = 'yes'));
        return player.play();
      });
      for (const [round, seconds] of [30, 50].entries()) {
        await page.clock.setFixedTime(Date.now() + (round + 1) * 11 * 60_000);
        front.expire();
        await video.evaluate((player, currentTime) => Object.assign(player, { currentTime }), seconds);
        await page.waitForFunction(
          (from) => document.querySelector('video').currentTime > from + 0.2,
          seconds,
        );
        expect(await video.getAttribute('data-failed')).toBe(null);
      }
    } finally {
      await front.stop();
    }
  });

  test('one plays on its own page, and the lightbox says so when it cannot', async () => {
    const { id } = (await site.gallery.album(FOLDER)).photos['clip.mp4'];
    const page = await site.open(`/photo/${id}/`);
    await page.locator('video').press('Space');
    await page.waitForFunction(() => document.querySelector('video').currentTime > 0);

    const cut = await site.open('/latest/');
    await cut.route('**/video/**', (route) => route.abort());
    await cut.getByRole('link', { name: 'Video: clip.mp4' }).click();
    await cut.getByText('This video cannot be played').waitFor();
  });
});
