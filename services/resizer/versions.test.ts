import { utimesSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { join } from '../../test/support/media/containers.js';
import { ffmpeg, filmOf } from '../../test/support/media/ffmpeg.js';
import { colourAt, cornersOf, plain, quarters, UPRIGHT } from '../../test/support/media/pixels.js';
import { startLibrary } from '../../test/support/media/resizer-rig.js';
import { describeWith } from '../../test/support/servers/describe-with.js';
import { FFMPEG } from '../../test/support/servers/programs.js';
import { until } from '../../test/support/wait.js';
import { motionClipOf, presetsOf, renditionKey } from '../media/renditions.js';
import { loadSettings } from '../platform/settings/load.js';
import { resizerSettings } from './settings.js';
import { sweepRenditions } from './sweep.js';

const png = await quarters(176, 144).png().toBuffer();
const black = await plain('black').jpeg().toBuffer();
const presets = presetsOf(loadSettings(resizerSettings, {}));

let gallery;
afterEach(() => gallery?.stop());

const contentOf = (key) => ({ contentVersion: gallery.byKey[key].original.contentVersion });

test('a version is rendered from its own file, on demand, and only through its own photo', async () => {
  const other = await plain('red').png().toBuffer();
  gallery = await startLibrary({ 'a/shown.jpg': black, 'a/version.png': png, 'a/stranger.png': other });
  await gallery.setVersions('a/shown.jpg', { 'a/version.png': 'VERSION_ROLE_ORIGINAL' });
  const { render } = await gallery.resizer({ GALLERY_PRERENDER: '["thumb"]' });
  await until('no album waits', async () => (await gallery.catalog.GetRenderStatus({})).photosWaiting === 0);
  const keyOf = (file, format) => renditionKey(contentOf(file).contentVersion, presets.get('thumb'), format);
  expect(await gallery.cached()).toEqual(
    [keyOf('a/shown.jpg', 'webp'), keyOf('a/stranger.png', 'webp')].sort(),
  );

  const answer = await render('a/shown.jpg', contentOf('a/version.png'));
  expect(answer.key).toBe(keyOf('a/version.png', 'jpeg'));
  expect(await cornersOf(await gallery.bytesOf(answer))).toBe(UPRIGHT);
  expect(await colourAt(await gallery.bytesOf(await render('a/shown.jpg')))).toEqual([0, 0, 0]);
  await expect(render('a/stranger.png', contentOf('a/version.png'))).rejects.toMatchObject({
    kind: 'not-found',
  });
});

test("a version's renditions outlast the sweep for as long as its photo has it", async () => {
  gallery = await startLibrary({ 'a/shown.jpg': black, 'a/version.png': png });
  await gallery.setVersions('a/shown.jpg', { 'a/version.png': 'VERSION_ROLE_ORIGINAL' });
  const { key } = await (await gallery.resizer()).render('a/shown.jpg', contentOf('a/version.png'));
  for (const each of await gallery.cached()) utimesSync(joinPath(gallery.cache.name, each), 1000, 1000);
  const sweep = () =>
    sweepRenditions(gallery.cache, gallery.catalog, presets.values(), new AbortController().signal);
  await sweep();
  expect(await gallery.cached()).toContain(key);
  await gallery.setVersions('a/shown.jpg', {});
  await sweep();
  expect(await gallery.cached()).toEqual([]);
});

describeWith([FFMPEG], 'a motion clip', () => {
  const clip = () => filmOf(png, '-pix_fmt yuv420p -metadata location=+48.8583+002.2945/ a.mp4');

  async function expectPlayable(photo) {
    const { contentVersion, key } = motionClipOf(photo);
    const answer = await (await gallery.resizer()).render('a/still.jpg', { contentVersion, format: 'mp4' });
    expect(answer.key).toBe(key);
    const video = await gallery.bytesOf(answer);
    expect(await cornersOf(ffmpeg(video, '-i IN -frames:v 1 frame.png').bytes)).toBe(UPRIGHT);
    expect([clip().includes('loci'), video.includes('loci')]).toEqual([true, false]);
  }

  /** A still with these bytes after it, and a record that says where they are. */
  async function holding(bytes, length = bytes.length) {
    gallery = await startLibrary({ 'a/still.jpg': join(black, bytes, 'a trailer') });
    const photo = gallery.byKey['a/still.jpg'];
    expect(motionClipOf({ ...photo, media: { ...photo.media, motionClip: null } })).toBeUndefined();
    return gallery.rewrite({
      ...photo,
      media: { ...photo.media, motionClip: { start: black.length, length } },
    });
  }

  test('in a file of its own plays, without its location', async () => {
    gallery = await startLibrary({ 'a/still.jpg': black, 'a/clip.mov': clip(), 'a/uncropped.png': png });
    const motion = { 'a/clip.mov': 'VERSION_ROLE_MOTION' };
    const photo = await gallery.setVersions('a/still.jpg', motion);
    await expectPlayable(photo);
    const edit = await gallery.setVersions('a/still.jpg', {
      ...motion,
      'a/uncropped.png': 'VERSION_ROLE_ORIGINAL',
    });
    expect([photo, edit].map((each) => motionClipOf(each).mayShowMore)).toEqual([false, true]);
  });

  test('inside the photo plays, without its location', async () => {
    await expectPlayable(await holding(clip()));
  });

  test.each([
    ['is no video', 'no video at all', undefined],
    ['runs past the end of the file', 'short', 1000],
  ])('that %s is refused, and the still shows', async (_name, bytes, length) => {
    await holding(bytes, length);
    const { render } = await gallery.resizer();
    await expect(render('a/still.jpg', { format: 'mp4' })).rejects.toMatchObject({ kind: 'unprocessable' });
    expect(await colourAt(await gallery.bytesOf(await render('a/still.jpg')))).toEqual([0, 0, 0]);
  });
});
