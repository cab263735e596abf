import { jest } from '@jest/globals';
import { listMissingPlaceholders, setPlaceholders } from '../../services/catalog/placeholders.js';
import { manifestIds } from '../../services/media/manifest.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { startCatalogWithViews } from '../support/finding.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startMongo } from '../support/servers/mongodb.js';
import { MONGODB } from '../support/servers/programs.js';

const ALBUMS = [{ id: 1 }, { id: 2 }];
const PHOTOS = [
  { id: 1, albumId: 1, filename: '"<\0🙂.jpg', width: 4, height: 3, caption: '🙂'.repeat(150) },
  { id: 2, albumId: 1, position: { latitude: 1, longitude: 2 }, motionClip: { start: 1, length: 2 } },
  { id: 3, albumId: 1, kind: 'MEDIA_KIND_VIDEO', contentType: 'video/mp4', durationSeconds: 1.5 },
  { id: 4, albumId: 2 },
];
const ALL = [1, 2, 3, 4];
const EVERYTHING = { everything: true };

const placeholder = (photoId, content = 'a', length = 12) => ({
  photoId,
  contentVersion: content.repeat(32),
  value: Buffer.alloc(length, photoId),
});
const entry = (id) => [id, Buffer.alloc(12, id).toString('base64url')];

function contract(newDatabase) {
  let catalog, store;
  const index = () => catalog.indexes.catchUp(new AbortController().signal);
  const missing = async () => manifestIds(await listMissingPlaceholders(store, [1, 2])).sort();
  beforeEach(async () => {
    catalog = await startCatalogWithViews(newDatabase());
    ({ store } = catalog);
    await catalog.write(ALBUMS, PHOTOS);
  });
  afterEach(() => {
    jest.restoreAllMocks();
    return catalog.stop();
  });

  test("an album's stored tiles are those of its records, for this revision and this viewer alone", async () => {
    await index();
    const view = await catalog.view(EVERYTHING);
    const reads = jest.spyOn(store.photos, 'get');
    const stored = await view.tiles([1, 2, 3]);
    expect(reads).not.toHaveBeenCalled();
    const fromRecords = await view.tiles(ALL);
    expect([...stored.values()]).toEqual([1, 2, 3].map((id) => fromRecords.get(id)));
    expect(stored.get(1)).toMatchObject({ filename: PHOTOS[0].filename, label: `${'🙂'.repeat(100)}…` });
    expect(stored.get(2)).toMatchObject({ hasPosition: true, clip: 'a'.repeat(32), clipShown: false });

    const narrow = await catalog.view({ albumIds: [1], inheritedAlbumIds: [1], ownPolicyPhotoIds: [2] });
    expect([...(await narrow.tiles(ALL)).keys()]).toEqual([1, 3]);

    await catalog.write(ALBUMS, [{ ...PHOTOS[0], caption: 'Changed' }]);
    expect((await (await catalog.view(EVERYTHING)).tiles([1])).get(1).label).toBe('Changed');
  });

  test('a placeholder moves no revision, goes only with its photo, and follows its content', async () => {
    const revisions = async () => [await store.counters.read('revision'), await store.albums.revisions()];
    const before = await revisions();
    await setPlaceholders(
      store,
      [1, 2, 99].map((id) => placeholder(id)),
    );
    await setPlaceholders(store, [placeholder(1, 'b'), placeholder(3, 'b'), placeholder(4, 'a', 13)]);
    expect(await revisions()).toEqual(before);
    expect(await missing()).toEqual([3, 4]);
    const seenBy = async (scope) => [...(await (await catalog.view(scope)).placeholders([...ALL, 99]))];
    expect(await seenBy(EVERYTHING)).toEqual([entry(1), entry(2)]);
    expect(await seenBy({ albumIds: [1], inheritedAlbumIds: [1], ownPolicyPhotoIds: [2] })).toEqual([
      entry(1),
    ]);
    expect(await seenBy({})).toEqual([]);

    await catalog.write(ALBUMS, [{ ...PHOTOS[0], content: 'b' }]);
    expect(await seenBy(EVERYTHING)).toEqual([entry(2)]);
    expect(await missing()).toEqual([1, 3, 4]);
    await store.photos.remove([1, 2]);
    expect(await store.placeholders.get([...ALL, 99])).toHaveLength(0);
  });

  test('a gateway that holds an album finds the placeholders that arrive later', async () => {
    await index();
    await setPlaceholders(store, [placeholder(1)]);
    const view = await catalog.view(EVERYTHING);
    await view.tiles([1, 2, 3]);
    await setPlaceholders(store, [placeholder(2)]);
    const now = performance.now.bind(performance);
    jest.spyOn(performance, 'now').mockImplementation(() => now() + 5000);
    expect([...(await view.placeholders([1, 2, 3]))]).toEqual([entry(1), entry(2)]);
  });
}

describe('on SQLite', () => {
  const folders = [];
  contract(() => ({ kind: 'sqlite', folder: folders[folders.push(temporaryFolder()) - 1] }));
  afterAll(() => folders.forEach(removeFolder));
});

describeWith([MONGODB], 'on MongoDB', () => {
  let server;
  beforeAll(async () => (server = await startMongo()));
  contract(() => ({ kind: 'mongodb', url: server.newDatabase() }));
  afterAll(() => server?.stop());
});
