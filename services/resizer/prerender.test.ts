import { startLibrary } from '../../test/support/media/resizer-rig.js';
import { jpegs } from '../../test/support/pictures.js';
import { until } from '../../test/support/wait.js';
import { presetsOf, renditionKey } from '../media/renditions.js';
import { PREVIEW_JOBS, RENDER_JOBS } from '../platform/bus/subjects.js';
import { loadSettings } from '../platform/settings/load.js';
import { rendersWaiting } from './metrics.js';
import { createPace } from './pace.js';
import { resizerSettings } from './settings.js';

const presets = presetsOf(loadSettings(resizerSettings, {}));
const AHEAD = { GALLERY_PRERENDER: '["tile", "standard"]', GALLERY_RENDER_CONCURRENCY: '1' };

let gallery;
afterEach(async () => {
  await gallery?.stop();
  gallery = undefined;
});

const keyOf = (file, preset, format) =>
  renditionKey(gallery.byKey[file].original.contentVersion, presets.get(preset), format);
const status = () => gallery.catalog.GetRenderStatus({});
const allRendered = () => until('no album waits', async () => (await status()).photosWaiting === 0);

async function rendersQueued() {
  const { values } = await rendersWaiting.get();
  return values.find(({ labels }) => labels.lane === 'photo')?.value;
}

async function lackPlaceholders() {
  const { albumIds } = await gallery.catalog.ListAlbumRevisions({});
  return (await gallery.catalog.ListMissingPlaceholders({ albumIds })).manifest.length > 0;
}

test('all tiles come before any large view, newest first, and new tiles pass waiting large views', async () => {
  const years = [2021, 2022, 2023, 2024, 2025];
  const files = years.map((year) => `${year}-01-01 Trip/1.jpg`);
  gallery = await startLibrary(await jpegs(files));
  const written = [];
  let release;
  const released = new Promise((resolve) => (release = resolve));
  async function write(key, ...rest) {
    if (!key.endsWith('.attempts')) written.push(key);
    if (key.endsWith('.jpeg')) await released;
    return gallery.cache.write(key, ...rest);
  }
  await gallery.resizer(AHEAD, { bus: gallery.bus, cache: { ...gallery.cache, write } });
  await until('a large view', () => written.length > files.length).finally(async () => {
    expect(await status()).toMatchObject({ photosWaiting: 5, photosWithoutTiles: 0 });
    await gallery.library.put(await jpegs(['2020-01-01 Trip/1.jpg']));
    await gallery.scan();
    release();
  });
  await allRendered();

  // Two albums are in hand at a time, so each may change places with the next.
  const placesOf = (preset, format) => files.map((file) => written.indexOf(keyOf(file, preset, format)));
  const [tiles, large] = [placesOf('tile', 'webp'), placesOf('standard', 'jpeg')];
  expect(tiles.toSorted()).toEqual([0, 1, 2, 3, 4]);
  expect(tiles.slice(2).map((place, index) => place < tiles[index])).toEqual([true, true, true]);
  const newTile = written.indexOf(keyOf('2020-01-01 Trip/1.jpg', 'tile', 'webp'));
  expect(large.map((place) => place < newTile)).toEqual([false, false, false, true, true]);
  expect([written.length, await lackPlaceholders()]).toEqual([12, false]);
});

test("the pictures on every new album's card come before other tiles, in the sizes that the card shows", async () => {
  const albums = ['2024-01-01 A', '2025-01-01 B'];
  const files = albums.flatMap((album) => [0, 1, 2, 3, 4, 5, 6, 7, 8].map((n) => `${album}/${n}.jpg`));
  gallery = await startLibrary(await jpegs(files));
  await until('the jobs', async () => (await gallery.bus.depth(PREVIEW_JOBS)) === albums.length);
  const pictures = [];
  function write(key, content, options) {
    if (!key.endsWith('.attempts')) pictures.push(key);
    return gallery.cache.write(key, content, options);
  }
  const env = { ...AHEAD, GALLERY_PRERENDER: '["thumb", "tile", "tile2x"]' };
  // The first render lasts until all else waits behind it: ten previews, and two photos of each album.
  const allQueued = until('the queue to fill', async () => (await rendersQueued()) === 13);
  const photos = { ...gallery.photos, stat: (key) => allQueued.then(() => gallery.photos.stat(key)) };
  await gallery.resizer(env, { bus: gallery.bus, photos, cache: { ...gallery.cache, write } });
  await allRendered();

  const onCards = albums.flatMap((album) => [
    keyOf(`${album}/0.jpg`, 'tile2x', 'webp'),
    ...[2, 4, 6, 8].map((n) => keyOf(`${album}/${n}.jpg`, 'thumb', 'webp')),
  ]);
  // The first render may have been of one photo's three tiles.
  expect(pictures.slice(0, onCards.length + 3)).toEqual(expect.arrayContaining(onCards));
  expect([pictures.length, new Set(pictures).size]).toEqual([3 * files.length, 3 * files.length]);
});

test('a lone new album gets no job for its card', async () => {
  gallery = await startLibrary(await jpegs(['a/1.jpg', 'a/2.jpg']));
  await until('its job', async () => (await gallery.bus.depth(RENDER_JOBS)) === 1);
  expect(await gallery.bus.depth(PREVIEW_JOBS)).toBe(0);
});

test('a large WebP in the cache is not made again as JPEG, and its tile gives the placeholder', async () => {
  gallery = await startLibrary(await jpegs(['a/1.jpg']));
  const picture = (await jpegs(['a/1.jpg']))['a/1.jpg'];
  const kept = ['tile', 'standard'].map((preset) => keyOf('a/1.jpg', preset, 'webp')).sort();
  for (const key of kept) await gallery.cache.write(key, picture, { contentType: 'image/webp' });
  const first = await gallery.resizer(AHEAD);
  await allRendered();
  expect(await gallery.cached()).toEqual(kept);
  await first.stop();

  await gallery.library.remove('a');
  await gallery.resizer(AHEAD);
  await until('the placeholder', async () => !(await lackPlaceholders()));
});

test("the owner's formats are made as named, and an open photo's neighbours follow it", async () => {
  const files = [0, 1, 2, 3, 4, 5, 6].map((number) => `a/${number}.jpg`);
  gallery = await startLibrary(await jpegs(files));
  const { render } = await gallery.resizer({ ...AHEAD, GALLERY_PRERENDER_FORMATS: '["webp"]' });
  await allRendered();
  expect((await gallery.cached()).filter((key) => key.endsWith('.webp'))).toHaveLength(14);

  await render('a/2.jpg', { preset: 'large' });
  const hasLarge = async (file) => Boolean(await gallery.cache.stat(keyOf(file, 'large', 'jpeg')));
  await until('the neighbours', () => hasLarge('a/5.jpg'));
  expect(await Promise.all(files.map(hasLarge))).toEqual([false, true, true, true, true, true, false]);
});

test('the time left follows the pace so far, and counts what is done of the album in hand', async () => {
  const pace = createPace();
  const waiting = { photosWaiting: 1000, photosWithoutTiles: 510 };
  expect(pace.estimate(waiting)).toEqual({});
  let now = 0;
  const clock = import.meta.jest.spyOn(performance, 'now').mockImplementation(() => now);
  await pace.follow('tiles', async (done) => {
    // Two at a time, each for two seconds. Half of them leave a large view for later.
    for (let photo = 0; photo < 10; photo += 1) {
      now = 2000 * Math.floor(photo / 2 + 1);
      done(now - 2000, photo % 2 === 0);
    }
    const { tileSeconds, seconds } = pace.estimate(waiting);
    expect([tileSeconds, seconds]).toEqual([expect.closeTo(500, -1), expect.closeTo(1000, -1)]);
  });
  clock.mockRestore();
});
