import { execFileSync } from 'node:child_process';
import { axeViolations, CHROMIUM, SCREENS } from '../support/browser.js';
import { describeWith } from '../support/servers/describe-with.js';
import { FFMPEG } from '../support/servers/programs.js';
import { lightboxAt, photosIn, useVisitorGallery } from './visitor-gallery.js';

const FOLDER = '2023-06-01 Harbour';
const CLIP =
  '-v error -f lavfi -i testsrc=d=5:s=160x90:r=10 -c:v mpeg4 -movflags frag_keyframe -metadata creation_time=2023-06-02T12:00:00Z -f mp4 -';

describeWith([CHROMIUM, FFMPEG], 'videos in the browser', () => {
  const site = useVisitorGallery(async () => ({
    files: {
      ...(await photosIn(FOLDER, 1)),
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
