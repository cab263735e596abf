import { CHROMIUM } from '../support/browser.js';
import { caseFile, filmOf } from '../support/media/ffmpeg.js';
import { quarters } from '../support/media/pixels.js';
import { describeWith } from '../support/servers/describe-with.js';
import { FFMPEG } from '../support/servers/programs.js';
import { useVisitorGallery } from './visitor-gallery.js';

describeWith([CHROMIUM, FFMPEG], 'awkward videos in the browser', () => {
  const site = useVisitorGallery(async () => {
    const onlySpatial = filmOf(await quarters().png().toBuffer(), '-pix_fmt yuv420p -c:a pcm_s16le a.mov');
    onlySpatial.write('apac', onlySpatial.lastIndexOf('sowt'));
    return {
      files: {
        'films/apac-first.MOV': caseFile('spatial-audio/apac-first.MOV'),
        'films/apac-only.MOV': onlySpatial,
        'films/00001.MTS': caseFile('camcorder/00001.MTS'),
      },
    };
  });

  test.each([
    ['apac-first.MOV', '320x240'],
    ['apac-only.MOV', '120x80'],
    ['00001.MTS', '640x360'],
  ])('%s plays to its end at %s', async (name, size) => {
    const { id } = (await site.gallery.album('films')).photos[name];
    const page = await site.open(`/photo/${id}/`);
    const video = page.locator('video');
    await video.press('Space');
    await page.waitForFunction(() => document.querySelector('video').ended);
    expect(await video.evaluate((player) => `${player.videoWidth}x${player.videoHeight}`)).toBe(size);
  });
});
