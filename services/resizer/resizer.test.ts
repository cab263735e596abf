import { randomUUID } from 'node:crypto';
import { execFileSync } from 'node:child_process';
import { rmSync, utimesSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { removeFolder } from '../../test/support/files.js';
import { filmOf } from '../../test/support/media/ffmpeg.js';
import { movie } from '../../test/support/media/containers.js';
import { cornersOf, plain, quarters, UPRIGHT } from '../../test/support/media/pixels.js';
import { rendersEnded, startLibrary } from '../../test/support/media/resizer-rig.js';
import { jpeg, jpegs } from '../../test/support/pictures.js';
import { describeWith } from '../../test/support/servers/describe-with.js';
import { debianProgram, FFMPEG } from '../../test/support/servers/programs.js';
import { until } from '../../test/support/wait.js';
import { presetsOf, renditionKey, videoKey } from '../media/renditions.js';
import { loadSettings } from '../platform/settings/load.js';
import { resizerSettings } from './settings.js';
import { sweepRenditions } from './sweep.js';

const png = await quarters(176, 144).png().toBuffer();
/** Its header is whole, so a scan takes it. */
const damaged = Buffer.from(png).fill(7, 33);
const presets = presetsOf(loadSettings(resizerSettings, {}));

let gallery;
afterEach(() => gallery?.stop());

test('a rendition is made once however many ask, and again when the cache was emptied', async () => {
  gallery = await startLibrary({ 'a/1.png': png });
  const { render } = await gallery.resizer();
  const before = await rendersEnded();
  const answers = await Promise.all(Array.from({ length: 30 }, () => render('a/1.png')));
  const key = renditionKey(gallery.byKey['a/1.png'].original.contentVersion, presets.get('thumb'), 'jpeg');
  expect(new Set(answers.map((answer) => answer.key))).toEqual(new Set([key]));
  expect(await rendersEnded()).toBe(before + 1);
  removeFolder(gallery.cache.name);
  expect(await cornersOf(await gallery.bytesOf(await render('a/1.png')))).toBe(UPRIGHT);

  for (const wrong of [
    { photoId: 999 },
    { contentVersion: '0'.repeat(32) },
    { preset: '../x' },
    { format: 'svg' },
    { format: 'mp4' },
  ]) {
    await expect(render('a/1.png', wrong)).rejects.toMatchObject({ kind: 'not-found' });
  }
  await gallery.library.put({ 'a/1.png': await jpeg() });
  await expect(render('a/1.png', { preset: 'tile' })).rejects.toMatchObject({ kind: 'not-found' });
  expect(await gallery.cached()).toEqual([key]);
});

test('a failure is reported, and remembered by every replica until the limits change', async () => {
  gallery = await startLibrary({ 'a/big.jpg': await plain('red', 1500, 1000).jpeg().toBuffer() });
  const env = { GALLERY_MAX_MEGAPIXELS: '1' };
  const before = await rendersEnded();
  for (const preset of ['thumb', 'tile']) {
    await expect((await gallery.resizer(env)).render('a/big.jpg', { preset })).rejects.toMatchObject({
      kind: 'unprocessable',
    });
  }
  expect(await rendersEnded()).toBe(before + 1);
  expect(await gallery.failures()).toMatchObject([
    { path: 'a/big.jpg', code: 'too-many-pixels', reason: expect.stringContaining('GALLERY_MAX_MEGAPIXELS') },
  ]);
  await (await gallery.resizer()).render('a/big.jpg');
  expect(await gallery.failures()).toEqual([]);
});

test("a cache that cannot be written to is nobody's failure", async () => {
  gallery = await startLibrary({ 'a/1.png': png });
  const { render } = await gallery.resizer();
  removeFolder(gallery.cache.name);
  writeFileSync(gallery.cache.name, 'in the way');
  await expect(render('a/1.png')).rejects.toMatchObject({ kind: 'unavailable' });
  rmSync(gallery.cache.name);
  expect((await render('a/1.png')).size).toBeGreaterThan(0);
  expect(await gallery.failures()).toEqual([]);
});

test('albums are rendered ahead of time, past a bad file, though their jobs were lost', async () => {
  gallery = await startLibrary({ 'a/0.png': damaged, ...(await jpegs(['a/1.jpg', 'a/2.jpg', 'b/1.jpg'])) });
  const allRendered = () =>
    until('no album waits', async () => (await gallery.catalog.GetRenderStatus({})).photosWaiting === 0);
  const env = { GALLERY_PRERENDER: '["thumb", "standard"]' };
  const before = await rendersEnded({ outcome: 'done' });
  const first = await gallery.resizer(env);
  await allRendered();
  const formats = (await gallery.cached()).map((key) => extname(key)).filter((name) => name !== '.failed');
  expect(formats.sort()).toEqual([...Array(3).fill('.jpeg'), ...Array(3).fill('.webp')]);
  expect(await gallery.failures()).toMatchObject([{ path: 'a/0.png' }]);
  expect(await rendersEnded({ outcome: 'done' })).toBe(before + 6);
  await first.stop();

  await gallery.resizer(env, { bus: gallery.bus });
  await gallery.library.put(await jpegs(['a/3.jpg']));
  await gallery.scan();
  await allRendered();
  expect(await rendersEnded({ outcome: 'done' })).toBe(before + 8);
});

test('old renditions and abandoned writes are cleared, and nothing else', async () => {
  gallery = await startLibrary(await jpegs(['a/kept.jpg', 'a/missing.jpg', 'a/replaced.jpg', 'gone/1.jpg']));
  const thumb = presets.get('thumb');
  const keyOf = (file, preset = thumb) =>
    renditionKey(gallery.byKey[file].original.contentVersion, preset, 'webp');
  const kept = [
    keyOf('a/kept.jpg'),
    keyOf('a/missing.jpg'),
    keyOf('gone/1.jpg'),
    'export/old.zip',
    'notes.txt',
    'renditions/ab/mine.jpeg',
  ];
  const stale = [
    keyOf('a/replaced.jpg'),
    keyOf('a/kept.jpg', { digest: '0123456789' }),
    `${keyOf('a/kept.jpg')}.${randomUUID()}.partial`,
    videoKey('f'.repeat(32)),
  ];
  const young = [videoKey('e'.repeat(32)), `${keyOf('a/kept.jpg')}.${randomUUID()}.partial`];
  for (const key of [...kept, ...stale, ...young])
    await gallery.cache.write(key, png, { contentType: 'image/png' });
  for (const key of [...kept, ...stale]) utimesSync(join(gallery.cache.name, key), 1000, 1000);
  await gallery.library.put(await jpegs(['a/replaced.jpg']));
  await gallery.library.remove('a/missing.jpg');
  await gallery.library.remove('gone');
  await gallery.scan();

  await sweepRenditions(gallery.cache, gallery.catalog, presets.values(), new AbortController().signal);
  expect(await gallery.cached()).toEqual([...kept, ...young].sort());
});

test('without ffmpeg a video has no renditions, the admin is told why, and nothing is remembered', async () => {
  gallery = await startLibrary({ 'a/1.mov': movie() });
  const { render, client } = await gallery.resizer({
    GALLERY_FFMPEG: join(gallery.library.root, 'no-ffmpeg'),
  });
  for (const format of ['jpeg', 'mp4'])
    await expect(render('a/1.mov', { format })).rejects.toMatchObject({ kind: 'unprocessable' });
  expect((await client.GetStatus({})).warnings).toEqual([expect.stringContaining('Install ffmpeg')]);
  expect([await gallery.failures(), await gallery.cached()]).toEqual([[], []]);
});

const PGREP = debianProgram('pgrep', 'procps');

/** The id of a child of this process whose command holds the text. */
const childWith = (text) =>
  until(text, () =>
    parseInt(execFileSync(PGREP.path(), ['-P', `${process.pid}`, '-f', text], { encoding: 'utf8' })),
  );

describeWith([PGREP], 'a decoder', () => {
  test('that hangs is killed, and other photos go on', async () => {
    gallery = await startLibrary(await jpegs(['a/1.jpg', 'a/2.jpg', 'a/3.jpg']));
    const { render } = await gallery.resizer({
      GALLERY_RENDER_CONCURRENCY: '1',
      GALLERY_RENDER_TIMEOUT_SECONDS: '3',
    });
    await render('a/1.jpg');
    const pid = await childWith('decoder/main.js');
    process.kill(pid, 'SIGSTOP');
    await expect(render('a/2.jpg')).rejects.toThrow('more than 3 seconds');
    await render('a/3.jpg');
    expect(await childWith('decoder/main.js')).not.toBe(pid);
  });

  test('that is killed costs no photo', async () => {
    gallery = await startLibrary(await jpegs(['a/1.jpg', 'a/2.jpg']));
    async function locate(key) {
      const place = await gallery.photos.locate(key);
      // The photo goes to the decoder in the same turn as its place is known.
      if (key === 'a/2.jpg') setImmediate(() => process.kill(pid, 'SIGKILL'));
      return place;
    }
    const { render } = await gallery.resizer({}, { photos: { ...gallery.photos, locate } });
    await render('a/1.jpg');
    const pid = await childWith('decoder/main.js');
    process.kill(pid, 'SIGSTOP');
    expect((await render('a/2.jpg')).size).toBeGreaterThan(0);
  });
});

describeWith([FFMPEG, PGREP], 'a conversion', () => {
  test('holds up no photo or poster, and goes on when its caller gives up', async () => {
    gallery = await startLibrary({ 'a/1.png': png, 'a/1.avi': filmOf(png, '-t 60 -c:a pcm_u8 a.avi') });
    const { render } = await gallery.resizer({ GALLERY_RENDER_CONCURRENCY: '1' });
    const leaving = new AbortController();
    const asked = render('a/1.avi', { format: 'mp4' }, { signal: leaving.signal }).catch((error) => error);
    const pid = await childWith('libx264');
    process.kill(pid, 'SIGSTOP');
    await Promise.all([render('a/1.png'), render('a/1.avi')]);
    leaving.abort();
    const { kind, message } = await asked;
    expect(`${kind}: ${message}`).toMatch(/^unavailable: /);
    process.kill(pid, 'SIGCONT');
    await until('the video', () =>
      gallery.cache.stat(videoKey(gallery.byKey['a/1.avi'].original.contentVersion)),
    );
  });

  test('is made ahead of time where the owner asks for that', async () => {
    gallery = await startLibrary({ 'a/1.avi': filmOf(png, 'a.avi') });
    await gallery.resizer({ GALLERY_PRERENDER_VIDEOS: 'true' });
    const key = videoKey(gallery.byKey['a/1.avi'].original.contentVersion);
    expect((await until('the video', () => gallery.cache.stat(key))).size).toBeGreaterThan(1000);
  });
});

test('a render that waited while its file was renamed and scanned is made from the new name', async () => {
  gallery = await startLibrary({ 'a/1.jpg': await jpeg() });
  let onAsked, release;
  const asked = new Promise((resolve) => (onAsked = resolve));
  const released = new Promise((resolve) => (release = resolve));
  async function stat(key) {
    onAsked();
    await released;
    return gallery.photos.stat(key);
  }
  const { render } = await gallery.resizer({}, { photos: { ...gallery.photos, stat } });
  const rendering = render('a/1.jpg');
  await asked;
  await gallery.library.move('a/1.jpg', 'a/2.jpg');
  await gallery.scan();
  release();
  expect((await rendering).size).toBeGreaterThan(0);
});
