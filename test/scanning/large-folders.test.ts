// A large folder that has only gained files is not compared photo by photo. It must end up the same.
import { isTooManyMissing } from '../../services/scanner/plan/plan.js';
import { LARGE_FOLDER_FILES } from '../../services/scanner/read/scan-cache.js';
import { shotFile, shotFiles } from '../support/shots.js';
import { startScanning } from './rig.js';

let rig;
beforeAll(async () => {
  rig = await startScanning();
  const shots = Array.from({ length: LARGE_FOLDER_FILES }, (_, index) => [`big/s${index}x.jpg`, index * 2]);
  await rig.library.put(await shotFiles(Object.fromEntries(shots)));
  await rig.scan();
  await rig.publish('big/s0x.jpg');
  await rig.setPhotoPolicy('big/s7x.jpg', {});
});
afterAll(() => rig.stop());

const inOrder = async () => (await rig.shown()).map(({ filename }) => filename);

test('new photos take their places by date, as a full scan would give them', async () => {
  await rig.library.put(
    await shotFiles({ 'big/middle.jpg': 101, 'big/first.jpg': -5, 'big/last.jpg': 5000 }),
  );
  const { counts } = await rig.scan();
  expect(counts).toMatchObject({ photosAdded: 3, photosUnchanged: LARGE_FOLDER_FILES, filesRead: 3 });
  const [names, { album }] = [await inOrder(), await rig.photo('big/last.jpg')];
  expect([names[0], ...names.slice(51, 54), names.at(-1)]).toEqual([
    'first.jpg',
    's50x.jpg',
    'middle.jpg',
    's51x.jpg',
    'last.jpg',
  ]);
  await rig.scan({ full: true });
  expect([await inOrder(), (await rig.photo('big/last.jpg')).album.source]).toEqual([names, album.source]);
});

test("a hidden photo's copy and its edit stay hidden there", async () => {
  await rig.library.put({ 'big/copy.jpg': rig.bytesOf('big/s7x.jpg') });
  await rig.scan();
  await rig.library.put({ 'big/s7x_small.jpg': await shotFile(14, { quality: 50, takenAt: '' }) });
  await rig.scan();
  const seen = await Promise.all(['copy', 's7x_small', 's8x'].map((name) => rig.photo(`big/${name}.jpg`)));
  expect(seen.map(({ visible }) => visible)).toEqual([false, false, true]);
});

test.each([
  [0, 0, false],
  [3, 3, true],
  [20, 21, false],
  [21, 84, false],
  [21, 83, true],
])('with %i of %i photos missing, a scan is held: %s', (missing, total, held) => {
  expect(isTooManyMissing(missing, total)).toBe(held);
});
