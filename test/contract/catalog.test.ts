import { changeAlbum, editAlbum } from '../../services/catalog/albums.js';
import { betweenScans, releaseLease, renewLease } from '../../services/catalog/lease.js';
import { searchPhotos } from '../../services/catalog/photo-query.js';
import { claimScan, finishScan, queueScan } from '../../services/catalog/scan-queue.js';
import { openCatalogStore } from '../../services/catalog/store/open.js';
import { decodePhoto, encodePhoto } from '../../services/media/photo-record.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startMongo } from '../support/servers/mongodb.js';
import { MONGODB } from '../support/servers/programs.js';

/** With every default, as it comes over gRPC. */
const wholePhoto = (fields) => decodePhoto(encodePhoto(fields));

const ODD = `$where.'"%_\\\n🙂`;
const album = (id, fields) => ({
  id,
  revision: 1_800_000_000_000,
  source: { path: ODD, category: '', name: '$name', date: '2023-01-31' },
  edits: {},
  missing: false,
  addedAt: 5,
  roster: Buffer.alloc(42, id),
  rosterRevision: 1,
  lastPhotoCount: 2,
  ...fields,
});
const photo = (id, key, { media, ...fields } = {}) =>
  wholePhoto({
    id,
    albumId: 1,
    filename: key,
    original: {
      key,
      size: 2 ** 33,
      modifiedAt: -1,
      storageVersion: 'v',
      fingerprint: 'f',
      contentVersion: 'c',
    },
    media: { kind: 'MEDIA_KIND_IMAGE', contentType: 'image/jpeg', width: 4, height: 3, ...media },
    ...fields,
  });
const ids = (records) => records.map(({ id }) => id);
const times = (count, work) => Promise.all(Array.from({ length: count }, (_, index) => work(index)));
const DONE = {
  state: 'SCAN_STATE_DONE',
  message: '',
  code: 'scan-would-be-held',
  parameters: { missing: '1', count: '2' },
  counts: { problems: 1 },
  problems: [{ path: ODD, message: 'a\0b', code: 'unreadable', parameters: { detail: 'a\0b' } }],
  changes: [],
};

function contract(newDatabase) {
  let database;
  let store;
  beforeEach(async () => (store = await openCatalogStore((database = newDatabase()))));
  afterEach(() => store.close());

  test('albums come back as written, also after a restart, and only over the expected revision', async () => {
    const { albums } = store;
    expect(await albums.swap(album(2), 7)).toBe(false);
    expect((await times(4, () => albums.swap(album(2), undefined))).filter(Boolean)).toHaveLength(1);
    const empty = album(1, { missing: true, roster: Buffer.alloc(0), edits: { name: ODD } });
    await albums.swap(empty, undefined);
    await albums.markRendered(2, 9);
    await albums.markRendered(2, 3);
    for (const id of [1, 2, 3]) for (const revision of [11, 4]) await albums.markTiled(id, revision);
    expect(
      (await times(4, () => albums.swap(album(2, { revision: 8 }), album(2).revision))).filter(Boolean),
    ).toHaveLength(1);
    await store.close();

    store = await openCatalogStore(database);
    expect(await store.albums.get([1, 3])).toEqual([empty]);
    expect(await store.albums.revisions()).toEqual([{ id: 2, revision: 8 }]);
    expect((await store.albums.summaries())[1]).toEqual({
      ...album(2, { revision: 8, roster: undefined }),
      photoCount: 2,
      renderedRevision: 9,
    });
    await store.albums.remove([1]);
    expect(ids(await store.albums.summaries())).toEqual([2]);
    expect([...(await store.albums.tiledRevisions())]).toEqual([[2, 11]]);
  });

  test('the missing albums, the changed ones and the count of photos can be asked alone', async () => {
    const { albums } = store;
    expect(await albums.photoCount()).toBe(0);
    for (const id of [1, 2, 3]) await albums.swap(album(id, { revision: 5, missing: id === 1 }), undefined);
    await albums.markRendered(2, 5);
    await albums.markRendered(3, 4);
    expect([ids(await albums.summaries('missing')), ids(await albums.summaries('changed'))]).toEqual([
      [1],
      [3],
    ]);
    expect(await albums.photoCount()).toBe(4);
  });

  test('writers of one album lose nothing, and an empty edit brings the scanned value back', async () => {
    await store.albums.swap(album(1), undefined);
    const edits = [{ name: 'Ours' }, { date: '1999-12-31' }, { description: ODD }, { coverPhotoId: 4 }];
    await Promise.all([
      ...edits.map((edit) => editAlbum(store.albums, { id: 1, ...edit })),
      changeAlbum(store.albums, 1, (stored) => ({ ...stored, roster: Buffer.alloc(21) })),
    ]);
    expect(await editAlbum(store.albums, { id: 1, name: '' })).toMatchObject({
      ...Object.assign({}, ...edits),
      name: '$name',
      roster: Buffer.alloc(21),
    });
    await expect(editAlbum(store.albums, { id: 1, date: '2023-02-30' })).rejects.toMatchObject({
      kind: 'invalid',
    });
    await expect(editAlbum(store.albums, { id: 2, name: 'x' })).rejects.toMatchObject({ kind: 'not-found' });
  });

  test('photos are replaced whole, and paged by album, folder and absence', async () => {
    const { photos } = store;
    const odd = photo(2 ** 32 - 1, `${ODD}/a.jpg`, { albumId: 2, otherFingerprints: ['x'], addedAt: 1.7e12 });
    await photos.put([
      odd,
      photo(3, 'top.jpg'),
      photo(1, 'a/1.jpg'),
      photo(2, 'a/2.jpg'),
      photo(4, 'a/b/4.jpg'),
    ]);
    await photos.put([photo(2, 'a/2.jpg', { missing: true })]);
    expect(await photos.get([odd.id, 9])).toEqual([odd]);
    expect(await photos.get([])).toEqual([]);
    expect(ids(await photos.page({ albumId: 1 }, 0, 2))).toEqual([1, 3]);
    expect(ids(await photos.page({ albumId: 1 }, 3, 2))).toEqual([4]);
    expect(ids(await photos.page({ folders: ['', 'a', ODD] }, 0, 9))).toEqual([1, 3, odd.id]);
    expect(ids(await photos.page('missing', 0, 9))).toEqual([2]);
    expect(await photos.missing(0, 0)).toEqual({ photos: [], total: 1 });
    expect(ids((await photos.missing(1, 9)).photos)).toEqual([]);
    await photos.remove([1]);
    expect(ids(await photos.page('all', 0, 3))).toEqual([2, 3, 4]);
  });

  test('a search finds every word in captions and keywords, as plain text', async () => {
    const { photos } = store;
    await photos.put([
      photo(1, '1', { media: { caption: 'Été à Nîmes', keywords: ['Beach'] } }),
      photo(2, '2', { media: { caption: 'été (100%)' } }),
      photo(3, '3', { media: { caption: 'été' }, missing: true }),
      photo(4, '4', { media: { caption: 'été' } }),
    ]);
    await photos.put([photo(4, '4')]);
    const searches = ['ete', 'each ete', '(100%', '.', '_', '"'];
    expect(
      await Promise.all(searches.map(async (words) => (await searchPhotos(store, words)).sort())),
    ).toEqual([[1, 2], [1], [2], [], [], []]);
  });

  test('an unsettled folder loses its digest and keeps its memo', async () => {
    const { folders } = store;
    const folder = { path: ODD, digest: 'd', problemCount: 2, memo: Buffer.of(0, 255) };
    await folders.put([folder, { ...folder, path: 'gone' }]);
    expect(await folders.get([ODD])).toEqual([folder]);
    await folders.unsettle([ODD, '']);
    await folders.remove(['gone']);
    expect(await folders.get([ODD])).toEqual([{ ...folder, digest: '' }]);
    expect(await folders.get([''])).toEqual([
      { path: '', digest: '', problemCount: 0, memo: Buffer.alloc(0) },
    ]);
    expect((await folders.list()).map(({ path }) => path).sort()).toEqual(['', ODD]);
  });

  test('render failures are counted and listed by photo', async () => {
    const failure = {
      path: ODD,
      reason: 'Damaged.',
      code: 'picture-undecodable',
      parameters: { detail: ODD },
    };
    for (const photoId of [3, 1, 2, 2]) await store.failures.put({ photoId, ...failure });
    await store.failures.remove([1]);
    expect(await store.failures.list(1)).toEqual({
      failures: [{ photoId: 2, ...failure }],
      total: 2,
    });
  });

  test('a counter never gives a number twice', async () => {
    const { counters } = store;
    expect(new Set(await times(10, () => counters.add('photos', 5))).size).toBe(10);
    await counters.raise('photos', 7);
    await counters.raise('albums', 7);
    expect(await Promise.all(['photos', 'albums', 'scans'].map(counters.read))).toEqual([50, 7, 0]);
  });

  test('one scanner gets a scan, and when it dies another takes over and fences it off', async () => {
    const id = await queueScan(store, null);
    expect(await queueScan(store, {})).toBe(id);
    const claims = (await times(4, () => claimScan(store, 0))).filter(({ scan }) => scan);
    expect(claims).toMatchObject([{ scan: { id }, attempt: 1 }]);
    const next = await queueScan(store, {});
    expect([next > id, await claimScan(store, 0)]).toEqual([true, {}]);

    const [{ lease: dead }] = claims;
    await renewLease(store.scans, dead, 600_000);
    await renewLease(store.scans, dead);
    expect((await store.scans.lease()).expiresAt).toBeGreaterThan(Date.now() + 300_000);
    await store.scans.swapLease({ token: dead, scanId: id, expiresAt: 1 }, { token: dead });
    const { lease, scan, attempt } = await claimScan(store, 0);
    expect([scan.id, attempt]).toEqual([id, 2]);
    await expect(renewLease(store.scans, dead)).rejects.toMatchObject({ kind: 'conflict' });
    await expect(finishScan(store, { lease: dead, ...DONE })).rejects.toMatchObject({ kind: 'conflict' });
    await finishScan(store, { lease, ...DONE });
    await store.scans.update(id, { counts: { problems: 9 } });
    expect(await store.scans.get(id)).toMatchObject(DONE);
    expect(await store.scans.latest(5)).toMatchObject([{ id: next }, { id, problems: [] }]);
    expect(await betweenScans(store.scans, () => claimScan(store, 0))).toEqual({});
    await store.scans.trim(next);
    expect(ids(await store.scans.latest(5))).toEqual([next]);
  });

  test('an interval gives one scan among all who ask, and a scan that keeps dying fails', async () => {
    const claims = (await times(4, () => claimScan(store, 3600))).filter(({ scan }) => scan);
    expect(claims).toHaveLength(1);
    let [{ lease }] = claims;
    while (lease) {
      await releaseLease(store.scans, lease);
      ({ lease } = await claimScan(store, 3600));
    }
    expect(await claimScan(store, 3600)).toEqual({});
    expect(await store.scans.latest(5)).toMatchObject([{ state: 'SCAN_STATE_FAILED', attempts: 10 }]);
  });
}

describe('on SQLite', () => {
  const folders = [];
  afterAll(() => folders.forEach(removeFolder));
  contract(() => ({ kind: 'sqlite', folder: folders[folders.push(temporaryFolder()) - 1] }));
});

describeWith([MONGODB], 'on MongoDB', () => {
  let server;
  beforeAll(async () => (server = await startMongo()));
  afterAll(() => server?.stop());
  contract(() => ({ kind: 'mongodb', url: server.newDatabase() }));
});
