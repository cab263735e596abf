import { OPERATIONS } from '../../services/gateway/api/table.js';
import { restrictPhotos } from '../support/access.js';
import { jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';

const KEYS = [
  'Trip/a.jpg',
  'Trip/b.jpg',
  'Trip/c.jpg',
  'Trip/d.jpg',
  'Feast/e.jpg',
  'Feast/f.jpg',
  'Disk/g.jpg',
];

let gallery, files, api, call, stranger, trip, feast, disk, a, b, c, d, e, f, g;
const hold = (photoIds, reason = 'REQUESTED', relatedPhotoId = 0) =>
  restrictPhotos(gallery, { reviews: [{ photoIds, reason: `REVIEW_REASON_${reason}`, relatedPhotoId }] });
const waiting = async (query = '') => (await api('GET', `/review?${query}`)).items.map(({ id }) => id);
const statusOf = (id) => stranger.status(`/api/v1/photos/${id}`);
const setPhotos = (ids, policy) => api('POST', '/policies', { target: 'photo', ids, policy });

async function whileAway(key, check) {
  await gallery.library.remove(key);
  await gallery.scan();
  await check();
  await gallery.library.put(
    Object.fromEntries(Object.entries(files).filter(([each]) => each.startsWith(key))),
  );
  await gallery.scan();
}

beforeAll(async () => {
  files = await jpegs(KEYS);
  gallery = await startStandalone({ files, env: { GALLERY_WATCH: 'false' } });
  ({ api, call } = gallery.admin);
  stranger = gallery.stranger();
  await gallery.scan();
  [trip, feast, disk] = await Promise.all(['Trip', 'Feast', 'Disk'].map(gallery.album));
  [a, b, c, d, e, f, g] = [trip, feast, disk].flatMap(({ photos }) =>
    Object.values(photos).map(({ id }) => id),
  );
  await api('PUT', '/groups/family');
});
beforeEach(async () => {
  await setPhotos([a, b, c, d, e, f, g], null);
  await api('POST', '/policies', { target: 'album', ids: [trip.id, disk.id], policy: { public: true } });
  await api('PUT', `/albums/${feast.id}/policy`, { groups: ['family'] });
});
afterAll(() => gallery?.stop());

describe('a photo that waits', () => {
  test('is listed with its reason, and is public in no answer', async () => {
    await api('PUT', `/photos/${b}/hidden`);
    await hold([a], 'RESEMBLES_RESTRICTED', b);
    await hold([e]);
    const answer = await api('GET', '/review?reason=resemblesRestricted');
    expect(answer).toEqual(OPERATIONS.listReview.answer.parse(answer));
    expect(answer).toMatchObject({
      total: 1,
      items: [
        {
          id: a,
          photoId: a,
          albumId: trip.id,
          path: 'Trip/a.jpg',
          reason: 'resemblesRestricted',
          message: expect.stringContaining('looks like'),
          suggestion: 'dismiss',
          related: { photoId: b, path: 'Trip/b.jpg', missing: false },
          accessIfAccepted: { level: 'public' },
        },
      ],
    });
    expect([await waiting(`album=${feast.id}`), await waiting('pageSize=1&page=2')]).toEqual([[e], [a]]);
    expect(await api('GET', `/photos/${a}`)).toMatchObject({ waiting: true, access: { public: false } });
    const filtered = async (access) =>
      (await api('GET', `/photos?album=${trip.id}&access=${access}`)).photos.map(({ id }) => id);
    expect([await filtered('public'), await filtered('waiting')]).toEqual([[c, d], [a]]);
    const viewer = await gallery.signIn('viewer', { permissions: ['view'] });
    expect([await statusOf(a), await viewer.status(`/api/v1/photos/${a}`)]).toEqual([404, 404]);
  });

  test.each([
    ['POST', '/review/ID/accept', 200],
    ['POST', '/review/ID/dismiss', 404],
    ['DELETE', '/photos/ID/hidden', 200],
    ['PUT', '/photos/ID/hidden', 404],
  ])('is settled by %s %s, which can be undone', async (method, path, status) => {
    await hold([a]);
    await api(method, path.replace('ID', a));
    expect([await waiting(), await statusOf(a)]).toEqual([[], status]);
    expect((await call('POST', `/review/${a}/accept`)).status).toBe(404);
    const [entry] = (await api('GET', '/history?pageSize=1')).entries;
    expect(entry).toMatchObject({
      action: status === 200 ? 'acceptReview' : 'dismissReview',
      reviewedPhotos: [a],
    });
    await api('POST', `/history/${entry.id}/undo`);
    expect([await waiting(), await statusOf(a)]).toEqual([[a], 404]);
    expect((await api('GET', `/photos/${a}/policy`)).policy).toBeNull();
  });

  test('is not settled by someone who saw an earlier reason', async () => {
    await hold([a]);
    const { revision: basedOnRevision } = await api('GET', '/review');
    await hold([a], 'CONTENT_CHANGED');
    expect((await call('POST', `/review/${a}/accept`, { basedOnRevision })).status).toBe(409);
    expect(await waiting()).toEqual([a]);
  });
});

describe('all of a kind', () => {
  const settle = ({ reason, albumId, seen }) =>
    call('POST', '/review/accept', { reason, album: albumId ?? undefined, seen });

  test('are settled in one album or in all, and nothing else is', async () => {
    await hold([a, b, e, f]);
    await hold([c], 'REJECTED');
    const { kinds } = await api('GET', `/review?reason=requested&album=${trip.id}`);
    expect((await settle(kinds[0])).body.count).toBe(2);
    expect((await call('POST', '/review/accept', { reason: 'requested' })).status).toBe(400);
    await settle((await api('GET', '/review?reason=requested')).reasons[0]);
    expect(await waiting()).toEqual([c]);
    expect((await call('POST', '/review/dismiss', { ids: [c, d] })).status).toBe(404);
    expect(await api('POST', '/review/dismiss', { ids: [c] })).toMatchObject({ count: 1 });
  });

  test('never take in a photo that began to wait later', async () => {
    await hold([a]);
    const { reasons } = await api('GET', '/review');
    await hold([b]);
    expect((await settle(reasons[0])).status).toBe(409);
    expect(await waiting()).toEqual([b, a]);
  });

  test('never take in one that already waited, but was not in the catalog', async () => {
    await hold([a, b], 'RESTRICTED_GONE', b);
    let answer;
    await whileAway('Trip/b.jpg', async () => (answer = await api('GET', '/review')));
    expect(answer.items).toMatchObject([{ id: a, related: { photoId: b, missing: true } }]);
    expect((await settle(answer.kinds[0])).status).toBe(409);
    expect(await statusOf(b)).toBe(404);
  });
});

test("a copy's policy is labelled by its album too, and can be sent back as it was read", async () => {
  await api('PUT', `/photos/${a}/policy`, { public: true });
  await restrictPhotos(gallery, { copies: [{ photoId: e, sourcePhotoIds: [a] }] });
  const { policy } = await api('GET', `/photos/${e}/policy`);
  expect(policy).toMatchObject({ public: true, withinAlbum: true, review: false });
  await api('PUT', `/photos/${e}/policy`, policy);
  expect(await api('GET', `/photos/${e}`)).toMatchObject({
    policy,
    access: { public: false, groups: ['family'] },
    exposed: false,
  });
  expect(await statusOf(e)).toBe(404);
});

test('a missing album is listed with its access, which can be changed before it returns', async () => {
  const listed = async (query) =>
    (await api('GET', `/albums?${query}`)).albums.find(({ id }) => id === disk.id);
  await whileAway('Disk', async () => {
    expect(await listed('access=public')).toMatchObject({
      missing: true,
      path: 'Disk',
      access: { public: true },
    });
    expect(await listed('')).toBeUndefined();
    expect((await api('GET', '/missing')).albums).toMatchObject([{ id: disk.id, access: { public: true } }]);
    expect(await stranger.status(`/api/v1/albums/${disk.id}`)).toBe(404);

    for (const [target, id] of [
      ['album', disk.id],
      ['photo', g],
    ]) {
      const path = `/${target}s/${id}/policy`;
      await api('PUT', path, { groups: ['family'], review: true });
      expect((await api('GET', path)).policy).toMatchObject({ groups: ['family'], review: true });
      expect(await gallery.admin.text(`/admin/${target}s/${id}/`)).toContain('Save access');
      await api('DELETE', path);
      const dryRun = await api('POST', '/policies', {
        target,
        ids: [id],
        policy: { public: true },
        dryRun: true,
      });
      expect(dryRun.becomesPublic[`${target}s`]).toBe(1);
      await api('POST', '/policies', { target, ids: [id], policy: {} });
    }
    expect(await listed('access=nobody')).toMatchObject({ missing: true });
  });
  expect([await stranger.status(`/api/v1/albums/${disk.id}`), await statusOf(g)]).toEqual([404, 404]);
  expect(await listed('')).toMatchObject({ missing: false });
});

test('a scan tells how many photos it held for review', async () => {
  await api('PUT', `/albums/${trip.id}/policy`, { public: true, review: true });
  await gallery.library.put(await jpegs(['Trip/new.jpg']));
  await gallery.scan();
  const [{ id, counts }] = (await api('GET', '/scans')).scans;
  expect(counts.photosHeld).toBe(1);
  expect(await gallery.admin.text(`/admin/scans/${id}/`)).toContain('Held for review');
  expect(await api('GET', '/scanner')).toEqual({ warnings: [], codedWarnings: [] });
});
