import fc from 'fast-check';
import { holds } from '../../services/media/areas.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { startCatalogWithViews, WORLD } from '../support/finding.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startMongo } from '../support/servers/mongodb.js';
import { MONGODB } from '../support/servers/programs.js';

const PHOTO_IDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 50_000, 2 ** 31, 2 ** 32 - 1];
const ALBUM_IDS = [1, 2, 3];
const ALBUMS = [
  { id: 1, name: 'Zoo', date: '2015-06-01' },
  { id: 2, name: 'Beach', date: '2019-01-01' },
  { id: 3, name: 'Cats', date: '2001-01-01' },
];
const DATES = [
  '',
  '2015-06-01T00:00:00',
  '2015-06-30T23:59:59',
  '2015-07-01T00:00:00',
  '2019-06-01T10:00:00',
];
const POSITIONS = [
  null,
  { latitude: 48.8125, longitude: 2.25 },
  { latitude: 48.875, longitude: 2.375 },
  { latitude: -17, longitude: -179.875 },
  { latitude: 35.6875, longitude: 139.75 },
];
const AREAS = [
  WORLD,
  { south: 48, west: 2.3, north: 49, east: 3 },
  { south: -20, west: 130, north: 60, east: -170 },
];
const QUERIES = ['cat', 'zoo cat', 'beach 2015', 'june', 'paris', 'france', 'japan cats', 'ann', 'jpg', 'z'];

const oneOf = (values) => fc.constantFrom(...values);
const anyPhoto = (id) =>
  fc.record({
    id: fc.constant(id),
    albumId: oneOf(ALBUM_IDS),
    takenAt: oneOf(DATES),
    sequence: oneOf([0, 9]),
    position: oneOf(POSITIONS),
    keywords: fc.subarray(['cat', 'Cat', 'CATS', 'zebra']),
    people: fc.subarray(['Ann', 'Anne']),
  });
const anyScope = fc.record({
  albumIds: fc.subarray(ALBUM_IDS),
  inheritedAlbumIds: fc.subarray(ALBUM_IDS, { minLength: 1 }),
  locatedAlbumIds: fc.subarray(ALBUM_IDS),
  ownPolicyPhotoIds: fc.subarray(PHOTO_IDS),
  visiblePhotoIds: fc.subarray(PHOTO_IDS),
  withinAlbumPhotoIds: fc.subarray(PHOTO_IDS, { maxLength: 3 }),
  locatedPhotoIds: fc.subarray(PHOTO_IDS),
});

const newestFirst = (a, b) =>
  DATES.indexOf(b.takenAt) - DATES.indexOf(a.takenAt) || b.sequence - a.sequence || b.id - a.id;
const idsOf = (photos) => photos.map(({ id }) => id);

/** Walks to the end by `next`, and back by `previous`. */
async function walk(finder, query) {
  const pages = [await finder.timeline(query)];
  while (pages.at(-1).next) pages.push(await finder.timeline({ ...query, cursor: pages.at(-1).next }));
  expect(pages[0].previous).toBe('');
  for (const [number, { previous }] of [...pages.entries()].slice(1)) {
    expect(await finder.timeline({ ...query, cursor: previous })).toEqual(pages[number - 1]);
  }
  return pages.flatMap(({ photoIds }) => photoIds);
}

async function everyAnswer({ finder }) {
  const answers = [
    await finder.timeline({ limit: 4 }),
    await finder.months(),
    await finder.onThisDay('2020-06-01', 2),
  ];
  for (const q of QUERIES) {
    const { albums, ...found } = await finder.search({ q, language: 'en', offset: 1, limit: 5 });
    answers.push(q, found, idsOf(albums), await finder.suggest(q, 'en', 3));
  }
  for (const kind of ['person', 'keyword', 'place']) answers.push(await finder.labels(kind, 'en'));
  for (const area of AREAS) answers.push(await finder.map({ area, zoom: 3 }));
  for (const albumId of ALBUM_IDS) answers.push(await finder.map({ albumId, area: WORLD, zoom: 0 }));
  return answers;
}

function contract(newDatabase, runs) {
  let catalog;
  beforeEach(async () => (catalog = await startCatalogWithViews(newDatabase())));
  afterEach(() => catalog.stop());

  const forAny = (check) =>
    fc.assert(fc.asyncProperty(fc.tuple(...PHOTO_IDS.map(anyPhoto)), anyScope, check), {
      numRuns: runs,
      seed: Number(process.env.TEST_SEED ?? 1),
      endOnFailure: true,
    });
  const found = async (view, q) => (await view.finder.search({ q, language: 'en', limit: 10 })).photoIds;

  test('the timeline, its months, the lists and the map hold just what the viewer has', () =>
    forAny(async (photos, scope) => {
      await catalog.write(ALBUMS, photos);
      const view = await catalog.view(scope);
      const { finder } = view;
      const visible = photos.filter(({ id }) => view.photo(id)).sort(newestFirst);
      for (const limit of [1, 4]) expect(await walk(finder, { limit })).toEqual(idsOf(visible));

      let passed = 0;
      for (const { month, from, count } of await finder.months()) {
        const own = visible.filter(({ takenAt }) => (takenAt.slice(0, 7) || 'undated') === month);
        const page = await finder.timeline({ from, limit: count });
        expect([page.photoIds, page.previous !== '']).toEqual([idsOf(own), passed > 0]);
        passed += count;
      }
      expect(passed).toBe(visible.length);

      const located = visible.filter(({ id, position }) => position && finder.locates(id));
      for (const area of AREAS) {
        const inside = located.filter(({ position }) => holds(area, position.latitude, position.longitude));
        expect(await walk(finder, { area, limit: 2 })).toEqual(idsOf(inside));
        const { clusters, total } = await finder.map({ area, zoom: 1 });
        const clustered = [];
        for (const { bounds, count, photoId } of clusters) {
          const ids = await walk(finder, { area: bounds, limit: 20 });
          expect([ids.length, Math.max(...ids)]).toEqual([count, photoId]);
          clustered.push(...ids);
        }
        expect(clustered).toEqual(expect.arrayContaining(idsOf(inside)));
        expect([total, new Set(clustered).size]).toEqual([located.length, clustered.length]);
      }

      for (const kind of ['person', 'keyword', 'place']) {
        for (const { key, count } of await finder.labels(kind, 'en')) {
          const { total } = await finder.search({ q: '', language: 'en', label: { kind, key }, limit: 0 });
          expect([key, total]).toEqual([key, count]);
        }
      }
      const zebras = visible.filter(
        ({ albumId, keywords }) => view.album(albumId) && keywords.includes('zebra'),
      );
      expect((await finder.search({ q: 'zebras', language: 'en', limit: 0 })).total).toBe(zebras.length);
    }));

  test('no answer changes with hidden photos, hidden positions or albums that do not open', () =>
    forAny(async (photos, scope) => {
      await catalog.write(ALBUMS, photos);
      const view = await catalog.view(scope);
      const before = await everyAnswer(view);

      // The photos of closed albums all go to a new one, with policies of their own.
      const kept = photos.filter(({ id }) => view.photo(id));
      const located = idsOf(kept).filter((id) => view.finder.locates(id));
      await catalog.store.photos.remove(PHOTO_IDS);
      await catalog.write(
        [...ALBUMS, { id: 4, name: 'Paris zoo', date: '2030-01-01' }],
        kept.map((photo) => ({
          ...photo,
          albumId: view.album(photo.albumId) ? photo.albumId : 4,
          position: located.includes(photo.id) ? photo.position : null,
        })),
      );
      const own = {
        ownPolicyPhotoIds: idsOf(kept),
        visiblePhotoIds: idsOf(kept),
        locatedPhotoIds: idsOf(kept),
      };
      expect(await everyAnswer(await catalog.view({ albumIds: scope.albumIds, ...own }))).toEqual(before);
    }));

  test('a viewer who sees nothing causes no call, and others only for their albums, once', async () => {
    await catalog.write(
      ALBUMS,
      ALBUM_IDS.map((id) => ({ id, albumId: id, caption: 'cat' })),
    );
    await everyAnswer(await catalog.view({ ownPolicyPhotoIds: [1] }));
    expect(catalog.asked).toEqual([]);
    for (let viewer = 0; viewer < 2; viewer++) {
      await everyAnswer(await catalog.view({ albumIds: [2], inheritedAlbumIds: [2] }));
    }
    expect(catalog.asked).toEqual([2]);
  });

  test('what a scan writes after a view was made is not found through that view', async () => {
    const photo = (id, caption, content) => ({ id, albumId: 1, caption, content });
    await catalog.write([ALBUMS[0]], [photo(1, 'heron'), photo(2, 'heron')]);
    const scope = { albumIds: [1], inheritedAlbumIds: [1] };
    const older = await catalog.view(scope);
    await catalog.write([ALBUMS[0]], [photo(2, 'secret heron', 'b'), photo(3, 'secret heron')]);
    expect([await found(older, 'heron'), await found(older, 'secret')]).toEqual([[1], []]);
    expect(await found(await catalog.view(scope), 'secret')).toEqual([2, 3]);

    // Records that their manifest does not name yet.
    await catalog.write([ALBUMS[0]], []);
    await catalog.write([], [photo(1, 'private', 'c'), photo(4, 'private')]);
    expect(await found(await catalog.view(scope), 'private')).toEqual([]);
  });

  test('the background makes the indexes between scans, and drops those that are out of date', async () => {
    const { store, indexes } = catalog;
    const catchUp = () => indexes.catchUp(new AbortController().signal);
    const stamps = async () => (await store.indexes.stamps()).map(({ id, revision }) => ({ id, revision }));
    await catalog.write(ALBUMS, [{ id: 1, albumId: 1, position: POSITIONS[2] }]);
    await store.scans.lease();
    await store.scans.swapLease({ token: 'scan', scanId: 1, expiresAt: Date.now() + 600_000 }, { token: '' });
    await catchUp();
    expect(await stamps()).toEqual([]);

    await store.scans.swapLease({ token: '', scanId: 0, expiresAt: 0 }, { token: 'scan' });
    const [first] = await store.albums.get([1]);
    const packed = Buffer.from('of another format');
    await store.indexes.put([1, 9].map((id) => ({ id, revision: first.revision, format: '0', packed })));
    await catchUp();
    expect(new Set(await stamps())).toEqual(new Set(await store.albums.revisions()));

    // With the records gone, only the stored index can answer.
    await store.photos.remove([1]);
    expect(await found(await catalog.view({ everything: true }), 'paris')).toEqual([1]);
  });
}

describe('on SQLite', () => {
  const folders = [];
  contract(() => ({ kind: 'sqlite', folder: folders[folders.push(temporaryFolder()) - 1] }), 40);
  afterAll(() => folders.forEach(removeFolder));
});

describeWith([MONGODB], 'on MongoDB', () => {
  let server;
  beforeAll(async () => (server = await startMongo()));
  contract(() => ({ kind: 'mongodb', url: server.newDatabase() }), 5);
  afterAll(() => server?.stop());
});
