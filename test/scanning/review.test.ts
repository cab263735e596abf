// Ordinary file handling that must show no picture to anyone new, and the everyday cases that need no review.
import { cpSync, mkdirSync, rmdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { ACCESS } from '../../services/platform/rpc/contracts.js';
import { shotFile, shotFiles, timeOfShot } from '../support/shots.js';
import { startScanning } from './rig.js';

const PUBLIC = { public: true, download: true };
const UNDATED = { takenAt: '' };

let rig;
beforeEach(async () => {
  rig = await startScanning();
});
afterEach(() => rig.stop());

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const keysIn = (folder, shots) => shots.map((shot) => `${folder}/${shot}.jpg`);
const shotsIn = (folder, shots) => Object.fromEntries(shots.map((shot) => [`${folder}/${shot}.jpg`, shot]));
const put = async (shots, options) => rig.library.put(await shotFiles(shots, options));
const scan = async () => expect((await rig.scan({ allowRemovals: true })).state).toBe('SCAN_STATE_DONE');
const pathOf = (key) => join(rig.library.root, key);
const copy = (from, to) => cpSync(pathOf(from), pathOf(to), { recursive: true });
const allFor = (reason, keys) => Object.fromEntries(keys.map((key) => [key, reason]));
const expectState = async (visible, waiting = {}) =>
  expect([await rig.visibleKeys(), await rig.waiting()]).toEqual([visible.toSorted(), waiting]);

async function publicAlbum(folder, shots, options) {
  await put(shotsIn(folder, shots), options);
  await scan();
  await rig.publish(`${folder}/${shots[0]}.jpg`);
  return rig.photo(`${folder}/${shots[0]}.jpg`);
}

async function settle(verdict, keys) {
  const photoIds = (await Promise.all(keys.map(rig.photo))).map(({ id }) => id);
  return rig.review.SettleReviews({ actor: {}, photoIds, verdict });
}

async function unmount(folder) {
  await rig.library.move(folder, '../disk');
  mkdirSync(pathOf(folder));
}

async function mount(folder) {
  rmdirSync(pathOf(folder));
  await rig.library.move('../disk', folder);
}

describe('nobody new sees a picture when', () => {
  test("a private folder is culled, and a public album's photos are moved into it", async () => {
    await put(shotsIn('private', range(1, 10)));
    await publicAlbum('open', range(11, 16));
    await rig.setAlbumPolicy('private/1.jpg', {});
    const { albumId } = await rig.photo('private/1.jpg');
    for (const key of keysIn('private', range(5, 10))) await rig.library.remove(key);
    for (const shot of range(11, 16)) await rig.library.move(`open/${shot}.jpg`, `private/${shot}.jpg`);
    await scan();
    await expectState([]);
    expect((await rig.photo('private/11.jpg')).albumId).toBe(albumId);
  });

  test.each(['card', 'best'])(
    'deleted highlights come back in %s with the rest of their card',
    async (folder) => {
      await put(shotsIn('other', [20]));
      await publicAlbum('best', range(1, 6));
      await rig.library.remove('best');
      await scan();
      await put(shotsIn(folder, range(1, 9)));
      await scan();
      // The import takes more than one scan.
      await put(shotsIn(folder, [10]));
      await scan();
      await expectState(keysIn(folder, range(1, 6)), allFor('ALBUM_MOVED', keysIn(folder, range(7, 10))));

      const { revision } = await settle('VERDICT_ACCEPT', keysIn(folder, [7, 8]));
      await settle('VERDICT_DISMISS', keysIn(folder, [9, 10]));
      await rig.scan({ full: true });
      await expectState(keysIn(folder, range(1, 8)));
      await rig.admin.Undo({ actor: {}, revision });
      await expectState(keysIn(folder, range(1, 6)), allFor('ALBUM_MOVED', keysIn(folder, [7, 8])));
    },
  );

  test.each([
    ['the same files', {}, {}, ['trip/trip-2.jpg'], {}],
    ['new files', {}, { quality: 70 }, [], { 'trip/trip-2.jpg': 'CONTENT_CHANGED' }],
    [
      'one time for all',
      { takenAt: timeOfShot(1) },
      { quality: 70 },
      [],
      { 'trip/trip-3.jpg': 'CONTENT_CHANGED' },
    ],
    ['no dates', UNDATED, { quality: 70 }, [], { 'trip/trip-3.jpg': 'CONTENT_CHANGED' }],
  ])('an export is numbered anew, with %s', async (_about, options, again, visible, waiting) => {
    const exported = (shots) =>
      Object.fromEntries(shots.map((shot, index) => [`trip/trip-${index + 1}.jpg`, shot]));
    await put(exported(range(1, 5)), options);
    await scan();
    await rig.setPhotoPolicy('trip/trip-3.jpg', PUBLIC);
    await rig.library.remove('trip');
    await put(exported(range(2, 5)), { ...options, ...again });
    await scan();
    await expectState(visible, waiting);
  });

  test.each([
    ['1.jpg_original', ['trip/1.jpg', 'trip/2.jpg']],
    ['backup.jpg', ['trip/1.jpg', 'trip/2.jpg', 'trip/backup.jpg']],
  ])('a tag editor leaves the old file as %s', async (backup, visible) => {
    const { id, albumId } = await publicAlbum('trip', [1, 2], { tag: 'with a position' });
    await rig.setPhotoPolicy('trip/1.jpg', PUBLIC);
    await rig.catalog.EditAlbum({ id: albumId, coverPhotoId: id });
    await rig.library.move('trip/1.jpg', `trip/${backup}`);
    await put({ 'trip/1.jpg': 1 });
    await scan();
    await expectState(visible);
    expect((await rig.photo('trip/1.jpg')).id).toBe(id);
    await rig.library.remove(`trip/${backup}`);
    await scan();
    expect(await rig.photo('trip/1.jpg')).toMatchObject({ id, visible: true });
  });

  test.each([
    ['retagged', 80],
    ['exported again', 70],
  ])('a clock is corrected, and the files are %s and named by date', async (_about, quality) => {
    const keyAt = (hour) => `day/${timeOfShot(hour).replace(/\W/g, '')}.jpg`;
    await put(Object.fromEntries(range(1, 4).map((shot) => [keyAt(shot), shot])));
    await scan();
    await rig.publish(keyAt(1));
    await rig.setPhotoPolicy(keyAt(2), {});
    await rig.library.remove('day');
    for (const shot of range(1, 4))
      await put({ [keyAt(shot + 1)]: shot }, { takenAt: timeOfShot(shot + 1), quality });
    await scan();
    expect(await rig.visibleKeys()).not.toContain(keyAt(3));
    if (quality === 80) await expectState([2, 4, 5].map(keyAt));
    else expect(await rig.waiting()).toHaveProperty([keyAt(3)]);
  });

  test('a public folder with a working copy is unmounted', async () => {
    const { id, albumId } = await publicAlbum('disk/trip', [1, 2, 3]);
    copy('disk/trip', 'work');
    await scan();
    await unmount('disk');
    await scan();
    await expectState([]);
    copy('work', 'more work');
    await scan();
    await expectState([]);
    await mount('disk');
    await scan();
    await expectState(keysIn('disk/trip', [1, 2, 3]));
    expect(await rig.photo('disk/trip/1.jpg')).toMatchObject({ id, albumId });
  });

  test('that folder leaves no mount point behind, and returns', async () => {
    const { id, albumId } = await publicAlbum('trip', [1, 2, 3]);
    await rig.setPhotoPolicy('trip/3.jpg', {});
    copy('trip', 'work');
    await scan();
    await rig.library.move('trip', '../disk');
    await scan();
    await rig.library.move('../disk', 'trip');
    await scan();
    await expectState(keysIn('trip', [1, 2]));
    expect(await rig.photo('trip/1.jpg')).toMatchObject({ id, albumId });
    await rig.publish('work/1.jpg');
    expect(await rig.visibleKeys()).not.toContain('work/3.jpg');
  });

  test.each([
    ['secret.png', 'secret.jpg'],
    ['secret.jpg', 'secret-edited.jpg'],
    ['secret.jpg', 'secret (1).jpg'],
    ['secret.jpg', 'secret_small.jpg'],
  ])('a hidden %s with no date is saved as %s', async (name, converted) => {
    await put({ [`a/${name}`]: 9 }, { ...UNDATED, format: name.endsWith('png') ? 'png' : 'jpeg' });
    await publicAlbum('a', [1]);
    await rig.setPhotoPolicy(`a/${name}`, {});
    await put({ [`a/${converted}`]: 9 }, { ...UNDATED, quality: 70 });
    await scan();
    expect(await rig.visibleKeys()).toEqual(['a/1.jpg']);
    await rig.library.remove(`a/${name}`);
    await scan();
    expect(await rig.visibleKeys()).toEqual(['a/1.jpg']);
  });

  test('a hidden photo goes, and something arrives in its place a scan later', async () => {
    await publicAlbum('a', [1, 2]);
    await rig.setPhotoPolicy('a/2.jpg', {});
    await rig.library.remove('a/2.jpg');
    await scan();
    await put({ 'a/other.jpg': 2 }, { ...UNDATED, quality: 70 });
    await put(
      { 'a/later.jpg': 3 },
      { takenAt: new Date(Date.now() + 3 * 86_400_000).toISOString().slice(0, 19) },
    );
    await scan();
    await expectState(['a/1.jpg', 'a/later.jpg'], { 'a/other.jpg': 'RESTRICTED_GONE' });
  });

  test.each([
    ['retagged', { tag: 'new' }],
    ['exported again', { quality: 70 }],
  ])('a folder is %s and renamed between two scans', async (_about, change) => {
    await put({ 'old/hidden.jpg': 9 }, UNDATED);
    const { id, albumId } = await publicAlbum('old', [1, 2, 3]);
    await rig.setPhotoPolicy('old/hidden.jpg', {});
    await rig.library.remove('old');
    await put(shotsIn('new', [1, 2, 3]), change);
    await put({ 'new/hidden.jpg': 9 }, { ...UNDATED, ...change });
    await scan();
    await expectState(keysIn('new', [1, 2, 3]));
    expect(await rig.photo('new/1.jpg')).toMatchObject({ id, albumId });
  });

  test.each([
    ['stays', ['a/scan.tif']],
    ['goes', []],
  ])('a TIFF has the size, the age and the head of a public one that %s', async (fate, visible) => {
    async function putScan(key, ink) {
      const pixels = Buffer.alloc(300 * 300 * 3, 255).fill(ink, 100_000, 100_003);
      const tiff = sharp(pixels, { raw: { width: 300, height: 300, channels: 3 } }).tiff({
        compression: 'none',
      });
      await rig.library.put({ [key]: await tiff.toBuffer() });
      utimesSync(pathOf(key), 1e9, 1e9);
    }
    await put({ 'a/1.jpg': 1, 'b/2.jpg': 2 });
    await putScan('a/scan.tif', 0);
    await scan();
    await rig.setPhotoPolicy('a/scan.tif', PUBLIC);
    if (fate === 'goes') await rig.library.remove('a/scan.tif');
    await putScan('b/scan.tif', 1);
    await scan();
    await expectState(visible);
  });

  test('a public folder is deleted, and one of its name made with other photos', async () => {
    await publicAlbum('a', [1, 2]);
    await rig.library.remove('a');
    await put({ 'a/1.jpg': 3, 'a/4.jpg': 4 });
    await scan();
    await expectState([], allFor('ALBUM_REPLACED', ['a/1.jpg', 'a/4.jpg']));
  });

  test('an edit is deleted, and its original is left', async () => {
    await put({ 'a/2.jpg': 2 });
    await put({ 'a/2-edited.jpg': 2 }, { quality: 70 });
    await publicAlbum('a', [1]);
    await expectState(['a/1.jpg', 'a/2-edited.jpg']);
    await rig.library.remove('a/2-edited.jpg');
    await scan();
    await expectState(['a/1.jpg'], { 'a/2.jpg': 'NOT_SHOWN_BEFORE' });
  });
});

describe('a copy', () => {
  test('is no more visible than its source, and no more than its album', async () => {
    await rig.admin.PutUser({ actor: {}, name: 'relative' });
    await put({ 'source/1.jpg': 1, 'private/2.jpg': 2 });
    await publicAlbum('open', [3]);
    await rig.setPhotoPolicy('source/1.jpg', { users: ['relative'] });
    for (const folder of ['open', 'private']) copy('source/1.jpg', `${folder}/1.jpg`);
    await scan();
    await expectState(['open/3.jpg']);
    const audience = async (key) => {
      const { id: photoId, albumId } = await rig.photo(key);
      return (await rig.admin.Explain({ albumId, photoId })).audiences.map(({ subject }) => subject.user);
    };
    expect([await audience('open/1.jpg'), await audience('private/1.jpg')]).toEqual([['relative'], []]);
  });

  test.each([
    ['shown', {}, null, ['a/1.jpg', 'a/copy.jpg']],
    ['left to follow its album', { public: true }, null, ['a/1.jpg', 'a/copy.jpg']],
    ['hidden', PUBLIC, {}, ['a/1.jpg']],
  ])('that was %s stays so when its source is deleted', async (_about, onSource, onCopy, visible) => {
    await publicAlbum('a', [1, 2]);
    await rig.setPhotoPolicy('a/2.jpg', onSource);
    copy('a/2.jpg', 'a/copy.jpg');
    await scan();
    await rig.setPhotoPolicy('a/copy.jpg', onCopy);
    const { id } = await rig.photo('a/copy.jpg');
    await rig.library.remove('a/2.jpg');
    await scan();
    await expectState(visible);
    const { policies } = await rig.admin.ListPolicies({ target: 'TARGET_PHOTO', ids: [id] });
    expect([(await rig.photo('a/copy.jpg')).id, policies.length]).toEqual([id, onCopy ? 1 : 0]);
    await rig.library.move('a/copy.jpg', 'a/renamed.jpg');
    await scan();
    await expectState(visible.map((key) => key.replace('copy', 'renamed')));
  });
});

test('with `review` on a policy, every arrival waits, and only admins see it', async () => {
  await put(shotsIn('other', [3, 4]));
  await publicAlbum('a', [1]);
  await rig.setAlbumPolicy('a/1.jpg', { ...PUBLIC, inherit: true, review: true });
  await put({ 'a/2.jpg': 2 });
  await rig.library.move('other/3.jpg', 'a/3.jpg');
  await rig.library.move('a/1.jpg', 'a/renamed.jpg');
  expect((await rig.scan({ dryRun: true })).counts.photosHeld).toBe(2);
  expect(await rig.review.ListReviews({})).toMatchObject({ reviews: [] });
  await scan();
  await expectState(['a/renamed.jpg'], allFor('REQUESTED', ['a/2.jpg', 'a/3.jpg']));
  const { scope } = await rig.peers.client(ACCESS).Resolve({ apiToken: true });
  expect(scope).toMatchObject({ everything: true, ownPolicyPhotoIds: [] });
});

test('a photo that is rated as rejected waits, once', async () => {
  const rated = (rating) =>
    `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
     <rdf:Description xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmp:Rating="${rating}"/></rdf:RDF></x:xmpmeta>`;
  await rig.library.put({ 'a/2.xmp': rated(3) });
  await publicAlbum('a', [1, 2]);
  await rig.library.put({ 'a/2.xmp': rated(-1) });
  await scan();
  await expectState(['a/1.jpg'], { 'a/2.jpg': 'REJECTED' });
  await settle('VERDICT_ACCEPT', ['a/2.jpg']);
  await rig.scan({ full: true });
  await expectState(keysIn('a', [1, 2]));
});

test("an undated album keeps its date when its files' times change", async () => {
  await rig.library.put({ 'a/1.jpg': await shotFile(1, UNDATED) });
  utimesSync(pathOf('a/1.jpg'), 1e9, 1e9);
  await scan();
  utimesSync(pathOf('a/1.jpg'), 1.5e9, 1.5e9);
  await scan();
  expect((await rig.photo('a/1.jpg')).album.source.date).toBe('2001-09-09');
});
