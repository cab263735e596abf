import fc from 'fast-check';
import { catalogHandlers } from '../../services/catalog/catalog-handlers.js';
import { openCatalogStore } from '../../services/catalog/store/open.js';
import { decodePhoto, encodePhoto } from '../../services/media/photo-record.js';
import { packManifest } from '../../services/media/manifest.js';
import { CATALOG } from '../../services/platform/rpc/contracts.js';
import { endpoint } from '../../services/platform/rpc/endpoint.js';
import { matcher } from '../../services/platform/text.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startMongo } from '../support/servers/mongodb.js';
import { MONGODB } from '../support/servers/programs.js';
import { startRig } from '../support/services.js';

const PHOTO_IDS = [1, 2, 3, 4, 5, 6, 7, 8, 50_000, 50_001, 50_002, 2 ** 31, 2 ** 32 - 1];
const ALBUM_IDS = [1, 2, 3];
/** An order that neither ids nor dates give. */
const MANIFEST = [5, 50_001, 2, 2 ** 32 - 1, 8, 1, 50_002, 7, 3, 2 ** 31, 6, 50_000, 4];
const TEXTS = [
  '',
  'Été à Nîmes',
  'beach',
  'abcxbcd',
  'ABCD',
  '東京タワー',
  '京都 𠮷野家',
  '"50%" a.b* OR',
  '🙂 Straße',
];
const WORDS = [
  'e',
  'ET',
  'each',
  'abcd',
  'bc e',
  '京',
  '東京',
  'タワー',
  '𠮷野',
  '"50%"',
  '.b*',
  'a-b',
  'OR',
  '🙂',
  'SS',
];

const oneOf = (values) => fc.constantFrom(...values);
const anyPhoto = (id) =>
  fc
    .record({
      albumId: oneOf(ALBUM_IDS),
      missing: oneOf([false, false, false, false, true]),
      media: fc.record({
        caption: oneOf(TEXTS),
        keywords: fc.subarray(TEXTS, { maxLength: 3 }),
      }),
    })
    .map((fields) => decodePhoto(encodePhoto({ id, ...fields })));
const anyQuery = fc.record({
  scope: fc.record({
    everything: oneOf([false, false, true]),
    albumIds: fc.subarray(ALBUM_IDS, { minLength: 1 }),
    excludedPhotoIds: fc.subarray(PHOTO_IDS, { maxLength: 3 }),
    includedPhotoIds: fc.subarray(PHOTO_IDS, { maxLength: 3 }),
  }),
  words: oneOf(WORDS),
  albumIds: fc.shuffledSubarray(ALBUM_IDS),
  limit: oneOf([1, 2, 5]),
});

/** What the proto promises, worked out the slow way. */
function expected(photos, { scope, words, albumIds }) {
  const inScope = ({ id, albumId }) =>
    !scope.excludedPhotoIds.includes(id) &&
    (scope.everything || scope.albumIds.includes(albumId) || scope.includedPhotoIds.includes(id));
  const by = (list, field) => (a, b) => list.indexOf(a[field]) - list.indexOf(b[field]);
  return photos
    .filter((photo) => !photo.missing && inScope(photo) && albumIds.includes(photo.albumId))
    .filter(({ media }) => matcher(words)(media.caption, ...media.keywords))
    .sort(by(MANIFEST, 'id'))
    .sort(by(albumIds, 'albumId'));
}

function contract(newDatabase, runs) {
  let rig, store, catalog;
  beforeAll(async () => {
    rig = await startRig();
    store = await openCatalogStore(newDatabase());
    await rig.add({ endpoints: [endpoint(CATALOG, catalogHandlers(store))], stop: () => store.close() });
    catalog = rig.peers.client(CATALOG);
    const roster = packManifest(MANIFEST.map((id) => ({ id, contentVersion: '' })));
    for (const id of ALBUM_IDS)
      await store.albums.swap({ id, revision: 1, missing: false, roster }, undefined);
  });
  afterAll(() => rig.stop());

  async function expectAnswers(photos, query) {
    const wanted = expected(photos, query);
    const ids = wanted.map(({ id }) => id);
    const albumIds = [...new Set(wanted.map(({ albumId }) => albumId))];
    for (let offset = 0; offset <= ids.length; offset += query.limit) {
      const photoIds = ids.slice(offset, offset + query.limit);
      expect(await catalog.QueryPhotos({ ...query, offset })).toEqual({
        photoIds,
        total: ids.length,
        albumIds,
      });
    }
  }

  test('pages hold the matches in scope, in order, as photos are replaced and removed', async () => {
    const anyStep = [
      fc.tuple(...PHOTO_IDS.map(anyPhoto)),
      oneOf(PHOTO_IDS),
      fc.array(anyQuery, { minLength: 8 }),
    ];
    await fc.assert(
      fc.asyncProperty(...anyStep, oneOf(WORDS), async (written, removed, queries, words) => {
        await store.photos.put(written.toReversed());
        await store.photos.remove([removed]);
        const photos = written.filter(({ id }) => id !== removed);
        for (const query of queries) await expectAnswers(photos, query);
        const all = expected(photos, {
          scope: { everything: true, excludedPhotoIds: [] },
          words,
          albumIds: ALBUM_IDS,
        });
        const { photoIds } = await catalog.SearchPhotos({ query: words });
        expect(photoIds.sort()).toEqual(all.map(({ id }) => id).sort());
      }),
      { numRuns: runs, seed: Number(process.env.TEST_SEED ?? 1), endOnFailure: true },
    );
  });

  test('no scope, and words that are only accents or spaces, find nothing', async () => {
    await store.photos.put([decodePhoto(encodePhoto({ id: 1, albumId: 1, media: { caption: 'été' } }))]);
    const total = async (query) =>
      (await catalog.QueryPhotos({ albumIds: [1], words: 'ete', ...query })).total;
    const scope = { includedPhotoIds: [1] };
    const queries = [{ scope }, { scope, words: '' }, {}, { scope: {} }, { scope, words: '\u0301 \0' }];
    expect(await Promise.all(queries.map(total))).toEqual([1, 0, 0, 0, 0]);
  });

  test.each([
    [{ limit: 1001 }, 'at most 1000'],
    [{ words: 'a'.repeat(1001) }, 'at most 1000'],
  ])('a bad query is refused with its cause (%#)', async (query, cause) => {
    await expect(catalog.QueryPhotos(query)).rejects.toMatchObject({
      kind: 'invalid',
      message: expect.stringContaining(cause),
    });
  });
}

describe('on SQLite', () => {
  const folder = temporaryFolder();
  contract(() => ({ kind: 'sqlite', folder }), 25);
  afterAll(() => removeFolder(folder));

  test('a word in more photos than a search reads at once finds each of them once', async () => {
    const own = temporaryFolder();
    const store = await openCatalogStore({ kind: 'sqlite', folder: own });
    const ids = Array.from({ length: 20_002 }, (_, index) => index + 1);
    await store.photos.put(
      ids.map((id) => ({
        id,
        albumId: 1,
        takenAt: '',
        missing: false,
        media: { caption: 'a', keywords: [] },
      })),
    );
    const { photoIds } = await catalogHandlers(store).SearchPhotos({ query: 'a' });
    await store.close();
    removeFolder(own);
    expect(photoIds.sort((a, b) => a - b)).toEqual(ids);
  });
});

describeWith([MONGODB], 'on MongoDB', () => {
  let server;
  beforeAll(async () => (server = await startMongo()));
  contract(() => ({ kind: 'mongodb', url: server.newDatabase() }), 12);
  afterAll(() => server?.stop());
});
