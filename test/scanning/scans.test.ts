import { chmodSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { changeAlbum } from '../../services/catalog/albums.js';
import { platformError } from '../../services/platform/error-codes.js';
import { listingMessage } from '../../services/platform/storage/messages.js';
import { jpeg, jpegs } from '../support/pictures.js';
import { startRig } from '../support/services.js';
import { startScanning } from './rig.js';

let rig;
afterEach(() => rig.stop());

async function scanned(files, options) {
  rig = await startScanning();
  await rig.library.put(Array.isArray(files) ? await jpegs(files) : files);
  return rig.scan(options);
}
const numbered = (folder, count) => Array.from({ length: count }, (_, index) => `${folder}/${index}.jpg`);
const keys = async () => (await rig.shown()).map(({ original }) => original.key).sort();
const revision = async () => (await rig.catalog.GetRevision({})).revision;
const problemPaths = ({ problems }) => problems.map(({ path }) => path).sort();

test('bad files are reported on every scan and read once, and litter is passed over', async () => {
  const litter = [
    'a/.hidden.jpg',
    'a/._1.jpg',
    'a/@eaDir/1.jpg',
    '#recycle/1.jpg',
    '$RECYCLE.BIN/1.jpg',
    'a/Thumbs.db',
    'a/desktop.ini',
    'a/1.aae',
    'a/gone.jpg.json',
  ];
  const first = await scanned({
    ...(await jpegs(['a/1.jpg', ...litter])),
    'a/empty.jpg': '',
    'b/text.jpg': 'no picture',
  });
  expect(await keys()).toEqual(['a/1.jpg']);
  expect(problemPaths(first)).toEqual(['a/empty.jpg', 'b/text.jpg']);

  const before = await revision();
  const second = await rig.scan();
  expect([rig.reads, await revision()]).toEqual([[], before]);
  expect(problemPaths(second)).toEqual(problemPaths(first));
  expect(second.counts).toMatchObject({ photosUnchanged: 1, problems: 2, filesRead: 0 });

  await rig.library.put(await jpegs(['b/2.jpg', 'a/empty.jpg']));
  expect(problemPaths(await rig.scan())).toEqual(['b/text.jpg']);
  expect(new Set(rig.reads)).toEqual(new Set(['a/empty.jpg', 'b/2.jpg']));
  expect((await rig.scan({ full: true })).counts).toMatchObject({ filesRead: 4, photosUnchanged: 3 });
});

test('photos are ordered by date, undated first, then by name with numbers in natural order', async () => {
  await scanned({
    ...(await jpegs(['a/10.jpg', 'a/9.jpg', 'a/IMG_20200101_120000.jpg'])),
    'a/late.jpg': await jpeg({ takenAt: '2021-01-01T00:00:00' }),
    'a/old.jpg': await jpeg({ takenAt: '1950-06-01T00:00:00' }),
  });
  const shown = await rig.shown();
  expect(shown.map(({ filename }) => filename)).toEqual([
    '9.jpg',
    '10.jpg',
    'old.jpg',
    'IMG_20200101_120000.jpg',
    'late.jpg',
  ]);
  expect(shown[0].album.source).toEqual({
    path: 'a',
    name: 'a',
    date: '1950-06-01',
    datePrecision: 'DATE_PRECISION_DAY',
    endDate: '2021-01-01',
    category: '',
  });
});

test('names that differ only in case or Unicode form, or are not UTF-8, are photos of their own', async () => {
  const names = ['é/a.jpg', 'é/A.jpg', 'e\u0301/a.jpg', 'top.jpg', 'é/# % + ? & "<🙂> .JPG'];
  await scanned(names);
  writeFileSync(
    Buffer.concat([Buffer.from(`${rig.library.root}/`), Buffer.from('caf\xe9.jpg', 'latin1')]),
    await jpeg(),
  );
  await rig.scan();
  const shown = await rig.shown();
  expect(shown.map(({ filename }) => filename)).toContain('café.jpg');
  expect(await keys()).toEqual(expect.arrayContaining(names));
  expect(new Set(shown.map(({ albumId }) => albumId)).size).toBe(3);
  expect((await rig.scan({ full: true })).counts.photosUnchanged).toBe(6);
});

test('a changed pattern takes effect without reading a file, and a dry run shows it first', async () => {
  await scanned([
    '2020_02_30_Trip/1.jpg',
    '2020_02_30_Trip/2.jpg',
    '2020_02_30_Trip/3.jpeg',
    '2020_02_30_Trip/draft.jpg',
    '2020_02_30_Trip/4.jpg',
    '2020_02_30_Trip/5.jpg',
  ]);
  const { id, albumId } = await rig.photo('2020_02_30_Trip/1.jpg');
  const rules = {
    patterns: [
      ['Trips', String.raw`(?P<a_year>\d{4})_(?P<a_month>\d\d)_(?P<a_day>\d\d)(?P<a_name>[^/]+)/.*\.jpg`],
    ],
    ignores: ['.*draft'],
  };
  const before = await revision();
  const dry = await rig.scan({ ...rules, dryRun: true });
  expect(dry.changes[0].message).toMatch(/becomes "_Trip" \(.*, Trips\)/);
  expect(await revision()).toBe(before);

  const real = await rig.scan(rules);
  expect([real.counts, real.changes, rig.reads]).toEqual([dry.counts, dry.changes, []]);
  expect(real.problems).toEqual([
    {
      path: '2020_02_30_Trip/3.jpeg',
      code: 'no-pattern-matches',
      parameters: {},
      message: 'No pattern matches this file.',
    },
    {
      path: '2020_02_30_Trip',
      code: 'date-impossible',
      parameters: { date: '2020-02-30' },
      message: 'The date 2020-02-30 is impossible, and was not used.',
    },
  ]);
  expect(await rig.photo('2020_02_30_Trip/1.jpg')).toMatchObject({
    id,
    albumId,
    album: { source: { category: 'Trips' } },
  });
  expect(await keys()).toHaveLength(4);
});

test('a scan that would lose too much is held, changes nothing, and all is whole when the disk returns', async () => {
  await scanned([...numbered('big', 21), ...numbered('rest', 30)]);
  await rig.publish('big/0.jpg');
  await rig.setPhotoPolicy('big/0.jpg', {});
  const [before, visible] = [await revision(), await rig.visibleKeys()];
  await rig.library.move('big', '../away');
  await rig.library.put(await jpegs(['new/1.jpg']));
  expect(await rig.scan()).toMatchObject({ state: 'SCAN_STATE_HELD', counts: { photosMissing: 21 } });
  expect((await rig.scan({ dryRun: true })).message).toMatch(/would be held/);
  expect(await revision()).toBe(before);

  expect((await rig.scan({ allowRemovals: true })).counts).toMatchObject({
    albumsMissing: 1,
    photosMissing: 21,
    photosAdded: 1,
  });
  expect(await rig.visibleKeys()).toEqual([]);
  await rig.library.move('../away', 'big');
  expect((await rig.scan()).counts).toMatchObject({ albumsRestored: 1, photosRestored: 21 });
  expect(await rig.visibleKeys()).toEqual(visible);

  await rig.library.move('big', 'renamed');
  expect(await rig.scan()).toMatchObject({
    state: 'SCAN_STATE_DONE',
    counts: { albumsMoved: 1, photosMoved: 21 },
  });
});

test('an empty folder holds the scan, and one that is gone or cut short fails it', async () => {
  await scanned(['a/1.jpg']);
  await rig.library.remove('a');
  expect((await rig.scan()).state).toBe('SCAN_STATE_HELD');
  await rig.library.remove('');
  expect(await rig.scan({ allowRemovals: true })).toMatchObject({
    state: 'SCAN_STATE_FAILED',
    message: expect.stringMatching(/does not exist/),
  });
  rig.photos.list = async function* () {
    yield { objects: [], unreadable: [], skipped: [] };
    throw new Error('cut short');
  };
  expect((await rig.scan({ allowRemovals: true })).message).toMatch(/cut short/);
  expect(await keys()).toEqual(['a/1.jpg']);
});

// Permissions do not bind root.
(process.getuid?.() ? test : test.skip)('an unreadable folder marks nothing in it missing', async () => {
  await scanned(['a/1.jpg', 'a/deep/2.jpg', 'b/3.jpg']);
  chmodSync(join(rig.library.root, 'a'), 0);
  const report = await rig.scan();
  chmodSync(join(rig.library.root, 'a'), 0o755);
  expect([problemPaths(report), report.counts.photosMissing]).toEqual([['a'], 0]);
  expect(await keys()).toHaveLength(3);
});

test('what a listing cannot look at stays, and a dangling link is reported', async () => {
  await scanned(['a/deep/1.jpg', 'b/2.jpg', 'b/3.jpg']);
  symlinkSync('nowhere', join(rig.library.root, 'link.jpg'));
  const list = rig.photos.list;
  rig.photos.list = async function* (options) {
    yield* list({ ...options, exclude: (name) => name === 'a' || name === '2.jpg' });
    yield {
      objects: [],
      skipped: [],
      unreadable: ['a', 'b/2.jpg'].map((key) => ({ key, ...listingMessage('disk-error') })),
    };
  };
  expect(problemPaths(await rig.scan())).toEqual(['a', 'b/2.jpg', 'link.jpg']);
  expect(await keys()).toHaveLength(3);
});

test('a file that cannot be read just now stays as it was, and is read by the next scan', async () => {
  await scanned(['a/1.jpg', 'a/2.jpg']);
  const before = await rig.photo('a/1.jpg');
  await rig.library.put({ 'a/1.jpg': await jpeg({ width: 80 }) });
  rig.hooks.beforeRead = () => Promise.reject(platformError('storage-error'));
  expect(problemPaths(await rig.scan())).toEqual(['a/1.jpg']);
  expect((await rig.photo('a/1.jpg')).original).toEqual(before.original);
  rig.hooks.beforeRead = async () => undefined;
  await rig.scan();
  expect(await rig.photo('a/1.jpg')).toMatchObject({ id: before.id, media: { width: 80 } });
});

test('a hidden photo that takes the place of a file between listing and reading is not shown', async () => {
  await scanned({ 'a/hidden.jpg': await jpeg({ width: 300 }), 'a/open.jpg': await jpeg() });
  await rig.setPhotoPolicy('a/hidden.jpg', {});
  await rig.publish('a/open.jpg');
  await rig.library.put(await jpegs(['a/new.jpg']));
  rig.hooks.beforeRead = () => rig.library.put({ 'a/new.jpg': rig.bytesOf('a/hidden.jpg') });
  await rig.scan();
  expect(await rig.visibleKeys()).toEqual(['a/open.jpg']);
});

test('with access unreachable, a scan fails and adds nothing', async () => {
  await scanned(['a/1.jpg']);
  await rig.library.put({ 'a/copy.jpg': rig.bytesOf('a/1.jpg') });
  const empty = await startRig();
  const peers = { client: (contract) => (contract.home === 'access' ? empty : rig).peers.client(contract) };
  const report = await rig.scan({ peers });
  await empty.stop();
  expect(report).toMatchObject({
    state: 'SCAN_STATE_FAILED',
    message: expect.stringMatching(/access service/),
  });
  expect(await keys()).toEqual(['a/1.jpg']);
});

test('a catalog that was lost gives out no id that a policy or share link still names', async () => {
  rig = await startScanning();
  const open = { actor: {}, policy: { public: true, inherit: true } };
  await rig.admin.SetPolicy({ ...open, target: 'TARGET_ALBUM', ids: [1, 3] });
  await rig.admin.SetPolicy({ ...open, target: 'TARGET_PHOTO', ids: [1, 40] });
  await rig.admin.CreateShareLink({ actor: {}, albumIds: [7] });
  await rig.library.put(await jpegs(['a/1.jpg']));
  await rig.scan();
  expect(await rig.shown()).toMatchObject([{ id: 41, albumId: 8, visible: false }]);
});

test('a first scan with a slow listing shows albums before the listing ends', async () => {
  rig = await startScanning();
  await rig.library.put({ ...(await jpegs(['a/1.jpg', 'b/2.jpg', 'c/3.jpg'])), 'c/empty.jpg': '' });
  const list = rig.photos.list;
  let early;
  rig.photos.list = async function* (options) {
    const now = performance.now.bind(performance);
    const clock = jest.spyOn(performance, 'now').mockImplementation(() => now() + 60_000);
    yield* list(options);
    clock.mockRestore();
    early = await keys();
  };
  const { counts } = await rig.scan();
  expect(early.length).toBeGreaterThan(0);
  expect(counts).toMatchObject({
    albumsAdded: 3,
    photosAdded: 3,
    photosUnchanged: 0,
    filesRead: 4,
    problems: 1,
  });
});

test('edits made between the writes of a scan survive it', async () => {
  await scanned(['a/1.jpg']);
  const { albumId: id } = await rig.photo('a/1.jpg');
  await rig.library.move('a', 'b');
  const get = rig.store.albums.get;
  rig.store.albums.get = async (ids) => {
    const stale = await get(ids);
    rig.store.albums.get = get;
    await rig.catalog.EditAlbum({ id, name: 'Ours', date: '1999-12-31' });
    return stale;
  };
  await rig.scan();
  expect((await rig.catalog.GetAlbums({ ids: [id] })).albums).toMatchObject([
    { name: 'Ours', date: '1999-12-31', source: { path: 'b' } },
  ]);
});

test('imported records are adopted by their path in normal form, with their ids, edits and policies', async () => {
  rig = await startScanning();
  // Only their paths tell these apart.
  const bytes = await jpeg();
  const files = { 'Noe\u0308l/hidden.jpg': bytes, 'Noe\u0308l/open.jpg': bytes };
  await rig.library.put(files);
  const source = { path: 'Noël', category: 'Photos', name: 'Noël', date: '2021-12-25' };
  const album = {
    id: 12,
    source,
    edits: { name: 'Edited' },
    missing: true,
    addedAt: 1,
    roster: Buffer.alloc(0),
    lastPhotoCount: 0,
  };
  await changeAlbum(rig.store.albums, 12, () => album);
  const imported = (id, filename) => ({
    id,
    albumId: 12,
    filename,
    original: { key: `Noël/${filename}` },
    missing: true,
  });
  await rig.store.photos.put([
    imported(345, 'hidden.jpg'),
    imported(346, 'open.jpg'),
    imported(347, 'gone.jpg'),
  ]);
  await rig.admin.SetPolicy({ actor: {}, target: 'TARGET_PHOTO', ids: [345], policy: {} });
  await rig.admin.SetPolicy({
    actor: {},
    target: 'TARGET_ALBUM',
    ids: [12],
    policy: { public: true, inherit: true },
  });

  expect((await rig.scan()).problems).toEqual([]);
  expect(await rig.shown()).toMatchObject([
    { id: 345, visible: false },
    {
      id: 346,
      visible: true,
      original: { key: 'Noe\u0308l/open.jpg' },
      album: { id: 12, edits: { name: 'Edited' } },
    },
  ]);

  await rig.scan({ full: true });
  await rig.library.put(files);
  await rig.scan();
  expect(await rig.shown()).toMatchObject([
    { id: 345, visible: false },
    { id: 346, visible: true },
  ]);
});

test('a purge forgets only what is missing, and its ids are not used again', async () => {
  await scanned(['a/1.jpg', 'a/2.jpg', 'b/3.jpg']);
  const [kept, lost, last] = await Promise.all(['a/1.jpg', 'a/2.jpg', 'b/3.jpg'].map(rig.photo));
  await rig.library.move('b', '../b');
  await rig.library.remove('a/2.jpg');
  await rig.scan();
  expect(await rig.catalog.ListMissing({ limit: 0 })).toMatchObject({
    albums: [{ id: last.albumId }],
    photos: [],
    photoTotal: 2,
  });
  const asked = { albumIds: [kept.albumId, last.albumId], photoIds: [kept.id] };
  expect(await rig.catalog.PurgeMissing(asked)).toEqual({ albumIds: [last.albumId], photoIds: [last.id] });
  expect(await rig.catalog.PurgeMissing({ all: true })).toEqual({ albumIds: [], photoIds: [lost.id] });
  await rig.library.move('../b', 'b');
  await rig.scan();
  expect(await rig.photo('b/3.jpg')).toMatchObject({ id: 4, albumId: 3 });
});

test('an album waits for rendering until it is marked, and a failure lasts until the content changes', async () => {
  await scanned(['a/1.jpg']);
  const { id: photoId, album, original } = await rig.photo('a/1.jpg');
  const status = () => rig.catalog.GetRenderStatus({});
  expect(await status()).toMatchObject({ photosTotal: 1, photosWaiting: 1, waitingAlbumIds: [album.id] });
  await rig.catalog.EditAlbum({ id: album.id, name: 'Edited meanwhile' });
  const marked = { albumId: album.id, albumRevision: album.revision };
  await rig.catalog.MarkRendered(marked);
  await rig.catalog.SetRenderFailure({
    photoId,
    contentVersion: original.contentVersion,
    reason: 'Damaged.',
  });
  expect(await status()).toMatchObject({
    photosWaiting: 0,
    failures: [{ photoId, path: 'a/1.jpg', reason: 'Damaged.' }],
  });

  await rig.library.put(await jpegs(['a/1.jpg']));
  await rig.scan();
  await rig.catalog.MarkRendered(marked);
  await rig.catalog.SetRenderFailure({
    photoId,
    contentVersion: original.contentVersion,
    reason: 'Too late.',
  });
  expect(await status()).toMatchObject({ photosWaiting: 1, failureTotal: 0 });
});
