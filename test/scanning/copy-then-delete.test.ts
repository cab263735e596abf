import { jpegs } from '../support/pictures.js';
import { startScanning } from './rig.js';

const NAMES = ['1.jpg', '2.jpg', '3.jpg', 'hidden.jpg'];
const inFolder = (folder, names = NAMES) => names.map((name) => `${folder}/${name}`);
const OPEN = inFolder('new', NAMES.slice(0, 3));

let rig;
let old;
const copy = (names = NAMES, to = 'new') =>
  rig.library.put(Object.fromEntries(names.map((name) => [`${to}/${name}`, rig.bytesOf(`old/${name}`)])));
const idsIn = async (folder) =>
  (await Promise.all(inFolder(folder).map(rig.photo))).map(({ id, albumId }) => [id, albumId]);

beforeEach(async () => {
  rig = await startScanning();
  await rig.library.put(await jpegs([...inFolder('old'), 'other/1.jpg']));
  await rig.scan();
  await rig.publish('old/1.jpg');
  await rig.setPhotoPolicy('old/hidden.jpg', {});
  old = await idsIn('old');
});
afterEach(() => rig.stop());

async function expectRenamed() {
  expect(await idsIn('new')).toEqual(old);
  expect(await rig.visibleKeys()).toEqual(OPEN);
  expect(await rig.catalog.ListMissing({ limit: 10 })).toMatchObject({ albums: [], photoTotal: 0 });
}

test('a folder that is copied, scanned and then deleted is the old album, with its edits and no leftovers', async () => {
  await rig.catalog.EditAlbum({ id: old[0][1], name: 'Edited' });
  await copy();
  await rig.scan();
  await rig.library.remove('old');
  const dry = await rig.scan({ dryRun: true });
  expect(await rig.visibleKeys()).toEqual(inFolder('old', NAMES.slice(0, 3)));
  const { counts, problems } = await rig.scan();
  expect([counts, problems]).toEqual([dry.counts, []]);
  expect(counts).toMatchObject({ albumsMoved: 1, albumsMissing: 0, photosMoved: 4, photosMissing: 0 });
  await expectRenamed();
  expect((await rig.photo('new/1.jpg')).album.edits).toEqual({ name: 'Edited' });
  const { policies } = await rig.admin.ListPolicies({ target: 'TARGET_PHOTO', all: true });
  expect(policies.flatMap(({ ids }) => ids)).toEqual([old[3][0]]);
});

test.each([1, 3])('so it is where a scan saw %i of its 4 files copied', async (count) => {
  await copy(NAMES.slice(0, count));
  await rig.scan();
  await copy(NAMES.slice(count));
  await rig.library.remove('old');
  await rig.scan();
  await expectRenamed();
});

test('so it is where a scan saw the old folder half deleted', async () => {
  await copy();
  await rig.scan();
  for (const key of inFolder('old', NAMES.slice(1))) await rig.library.remove(key);
  await rig.scan();
  await rig.library.remove('old');
  await rig.scan();
  await expectRenamed();
});

test.each([1, 3, 4, 6])('so it is where the last scan is killed after %i writes', async (writes) => {
  await copy();
  await rig.scan();
  await rig.library.remove('old');
  rig.hooks.afterWrite = async () => {
    expect((await rig.visibleKeys()).join()).not.toContain('hidden');
    if ((writes -= 1) === 0) throw new Error('killed');
  };
  await rig.attempt();
  await rig.scan();
  expect([await idsIn('new'), await rig.visibleKeys()]).toEqual([old, OPEN]);
});

test('a photo that is hidden between the copy and the delete stays hidden', async () => {
  await copy();
  await rig.scan();
  await rig.setPhotoPolicy('old/1.jpg', {});
  await rig.library.remove('old');
  await rig.scan();
  expect([await idsIn('new'), await rig.visibleKeys()]).toEqual([old, OPEN.slice(1)]);
});

const DECISIONS = [
  [
    'a policy',
    ({ albumId }) => rig.admin.SetPolicy({ actor: {}, target: 'TARGET_ALBUM', ids: [albumId], policy: {} }),
  ],
  ['a share link', ({ albumId }) => rig.admin.CreateShareLink({ actor: {}, albumIds: [albumId] })],
  ['an edit', ({ albumId }) => rig.catalog.EditAlbum({ id: albumId, name: 'Mine' })],
  ['a cover', ({ id, albumId }) => rig.catalog.EditAlbum({ id: albumId, coverPhotoId: id })],
];

test.each(DECISIONS)('a copy that is given %s after the last scan compared stays', async (_about, decide) => {
  await copy();
  await rig.scan();
  const before = await rig.photo('new/1.jpg');
  await rig.library.remove('old');
  rig.hooks.afterWrite = async () => {
    rig.hooks.afterWrite = async () => undefined;
    await decide(before);
  };
  expect((await rig.scan()).state).toBe('SCAN_STATE_DONE');
  expect([(await rig.photo('new/1.jpg')).albumId, await rig.visibleKeys()]).toEqual([before.albumId, []]);
});

test.each([
  ...DECISIONS,
  ['a photo that was hidden there', () => rig.setPhotoPolicy('new/1.jpg', {})],
  [
    'a chosen version',
    async ({ id }) =>
      rig.store.photos.put([{ ...(await rig.store.photos.get([id]))[0], versionChosen: true }]),
  ],
  ['a photo of its own', async () => rig.library.put(await jpegs(['new/private.jpg']))],
  ['a rival', () => copy(NAMES, 'rival')],
  [
    'an age of over a week',
    async () =>
      rig.store.photos.put(
        (await rig.store.photos.page({ folders: ['new'] }, 0, 9)).map((photo) => ({
          ...photo,
          addedAt: Date.now() - 8 * 86_400_000,
        })),
      ),
  ],
])('a copy that has %s stays an album of its own, which nobody sees', async (_about, decide) => {
  await copy();
  await rig.scan();
  const before = await rig.photo('new/1.jpg');
  await decide(before);
  await rig.scan();
  await rig.library.remove('old');
  await rig.scan();
  expect([(await rig.photo('new/1.jpg')).albumId, await rig.visibleKeys()]).toEqual([before.albumId, []]);
});

test('a photo that is moved to another album that way keeps its id, and a copy with a policy of its own keeps its own', async () => {
  await copy(['2.jpg', '3.jpg'], 'other');
  await rig.scan();
  await rig.setPhotoPolicy('other/3.jpg', {});
  const { id } = await rig.photo('other/3.jpg');
  for (const key of ['old/2.jpg', 'old/3.jpg']) await rig.library.remove(key);
  await rig.scan();
  expect([(await rig.photo('other/2.jpg')).id, (await rig.photo('other/3.jpg')).id]).toEqual([old[1][0], id]);
});
