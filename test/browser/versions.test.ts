import { axeViolations, CHROMIUM, SCREENS } from '../support/browser.js';
import { motionClip } from '../support/media/live-photos.js';
import { jpeg } from '../support/pictures.js';
import { describeWith } from '../support/servers/describe-with.js';
import { FFMPEG } from '../support/servers/programs.js';
import { lightboxAt, useVisitorGallery } from './visitor-gallery.js';

const FOLDER = '2023-06-01 Harbour';
const still = (hour, colour) =>
  jpeg({ width: 1760, height: 1440, colour, takenAt: `2023-06-01T${hour}:00:00` });

describeWith([CHROMIUM, FFMPEG], 'versions in the browser', () => {
  const site = useVisitorGallery(async () => ({
    files: {
      [`${FOLDER}/IMG_0001.jpg`]: await still(10, 'teal'),
      [`${FOLDER}/IMG_0001.mov`]: await motionClip('mov'),
      [`${FOLDER}/IMG_0002.jpg`]: await still(11, 'orange'),
      [`${FOLDER}/IMG_E0002.jpg`]: await still(11, 'purple'),
    },
  }));
  const idOf = async (name) => (await site.gallery.album(FOLDER)).photos[name].id;
  const live = (page) => page.getByRole('button', { name: 'Live' });

  /** Presses the button, and keeps the short clip playing until the test has looked at it. */
  async function play(page, picture) {
    expect(await page.locator('video').count()).toBe(0);
    await page.evaluate(() => document.addEventListener('play', ({ target }) => (target.loop = true), true));
    await live(page).click();
    const video = page.locator('video.playing');
    await video.waitFor();
    expect(await video.evaluate((player) => [player.muted, player.videoWidth])).toEqual([true, 176]);
    const [over, under] = [await video.boundingBox(), await picture.boundingBox()];
    for (const side of ['x', 'y', 'width', 'height']) expect(over[side]).toBeCloseTo(under[side], -1);
    expect(await axeViolations(page)).toEqual([]);
    return video;
  }

  test.each(Object.keys(SCREENS))(
    'on a %s, a Live Photo plays in the lightbox until it is left',
    async (screen) => {
      const page = await site.open('/latest/', { screen });
      await page.getByRole('link', { name: 'IMG_0001.jpg' }).click();
      await lightboxAt(page, '1 / 2');
      const video = await play(page, page.locator('.pswp').getByAltText('IMG_0001.jpg'));
      await page.keyboard.press('ArrowRight');
      await lightboxAt(page, '2 / 2');
      expect([await video.count(), await live(page).count()]).toEqual([0, 0]);
    },
  );

  test('on its own page it plays once, and the still returns', async () => {
    const page = await site.open(`/photo/${await idOf('IMG_0001.jpg')}/`, { reducedMotion: 'reduce' });
    const video = await play(page, page.locator('.stage img'));
    await video.evaluate((player) => (player.loop = false));
    await video.waitFor({ state: 'detached' });
    expect(await live(page).getAttribute('aria-pressed')).toBe('false');
  });

  test('an admin chooses another version, and keeps a clip from visitors', async () => {
    const as = await site.gallery.signIn('owner', { permissions: ['admin'] });
    const [edited, moving] = [await idOf('IMG_E0002.jpg'), await idOf('IMG_0001.jpg')];
    const page = await site.open(`/admin/photos/${edited}/`, { as });
    await page.getByRole('button', { name: 'Show this one IMG_0002.jpg' }).click();
    await page.getByRole('heading', { name: 'IMG_0002.jpg' }).waitFor();
    expect((await site.relative.api('GET', `/photos/${edited}`)).filename).toBe('IMG_0002.jpg');

    await page.goto(`${site.gallery.url}/admin/photos/${moving}/`);
    expect(await axeViolations(page)).toEqual([]);
    await page.getByRole('button', { name: 'Keep it to admins' }).click();
    await page.getByText('Only admins can play this clip.').waitFor();
    expect(await site.relative.status(`/video/${moving}/`)).toBe(404);
    await page.getByRole('button', { name: 'Let visitors play it' }).click();
    await page.getByRole('button', { name: 'Keep it to admins' }).waitFor();
    expect(await site.relative.status(`/video/${moving}/`)).toBe(200);
  });
});
