import { OPERATIONS } from '../../services/gateway/api/table.js';
import { jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';

const FOLDERS = [
  'Kids/Emma',
  'Kids/Emma/2018',
  'Kids/Leo/2018',
  'Work/Talks',
  'Work/Trips/Oslo',
  'Work/Stays',
  'Disk/Old',
];

let gallery, api, call, owner, aunt, uncle, kids, emma, leo, work, emmaItself, emma2018, leo2018, talks;

const collection = async (path) =>
  (await api('GET', '/collections')).collections.find((each) => each.path === path);
const opens = async (visitor, { id }) => (await visitor.status(`/api/v1/albums/${id}`)) === 200;
const policyOf = async (target, { id }) => (await api('GET', `/${target}s/${id}/policy`)).policy;
const lastEntry = async () => (await api('GET', '/history?pageSize=1')).entries[0];
const share = (target, { id }, fields) => owner.post(`/admin/${target}s/${id}/share`, fields);

async function holderOf(link) {
  const visitor = gallery.stranger();
  await visitor.post(link.url);
  return visitor;
}

beforeAll(async () => {
  gallery = await startStandalone({ files: await jpegs(FOLDERS.map((folder) => `${folder}/a.jpg`)) });
  ({ api, call } = gallery.admin);
  await gallery.scan();
  [kids, emma, leo, work] = await Promise.all(['Kids', 'Kids/Emma', 'Kids/Leo', 'Work'].map(collection));
  [emmaItself, emma2018, leo2018, talks] = await Promise.all(FOLDERS.slice(0, 4).map(gallery.album));
  owner = await gallery.signIn('owner', { permissions: ['admin'] });
  [aunt, uncle] = [await gallery.signIn('aunt'), await gallery.signIn('uncle')];
});
beforeEach(async () => {
  for (const { id } of (await api('GET', '/shares')).shares) await api('DELETE', `/shares/${id}`);
  await api('POST', '/policies', { target: 'collection', ids: [emma.id, leo.id, work.id], policy: null });
  await api('POST', '/policies', {
    target: 'album',
    ids: [emmaItself.id, emma2018.id, leo2018.id],
    policy: null,
  });
  await api('PUT', `/collections/${kids.id}/policy`, {
    users: ['aunt'],
    download: false,
    location: 'hidden',
  });
});
afterAll(() => gallery?.stop());

describe("a collection's policy", () => {
  test('reaches what follows it, and admins alone are told where access comes from', async () => {
    await api('PUT', `/collections/${leo.id}/policy`, {});
    expect([await opens(aunt, emma2018), await opens(aunt, leo2018)]).toEqual([true, false]);
    const answer = await api('GET', `/collections/${emma.id}`);
    expect(answer).toEqual(OPERATIONS.getCollection.answer.parse(answer));
    const inherited = {
      policy: null,
      effectivePolicy: { users: ['aunt'], location: 'hidden' },
      sourceCollectionId: kids.id,
    };
    expect(answer).toMatchObject({ ...inherited, path: 'Kids/Emma', access: { level: 'shared' } });
    expect(await api('GET', `/albums/${emma2018.id}`)).toMatchObject(inherited);
    expect(JSON.stringify(await aunt.api('GET', '/collections'))).not.toMatch(/path|policy|access|source/i);
    expect((await api('GET', `/albums/${emma2018.id}/audiences`)).audiences).toContainEqual(
      expect.objectContaining({
        name: 'aunt',
        ground: 'collectionPolicy',
        collectionId: kids.id,
        location: 'hidden',
      }),
    );
    expect(await owner.text(`/admin/albums/${emma2018.id}/`)).toContain(
      'The collection Kids is shared with them',
    );
    expect(await api('GET', `/collections/${kids.id}/reach`)).toEqual({
      albumCount: 3,
      followingAlbumCount: 2,
      ownPolicy: { albums: [], collections: [leo.id] },
    });
    await api('DELETE', `/collections/${kids.id}/policy`);
    expect(await opens(aunt, emma2018)).toBe(false);
  });

  test('lets what is below it follow in one entry, which can be undone', async () => {
    await api('PUT', `/collections/${leo.id}/policy`, {});
    await api('PUT', `/albums/${emma2018.id}/policy`, { users: ['uncle'] });
    const change = { target: 'collection', ids: [kids.id], policy: { public: true } };
    const following = { albums: [emma2018.id], collections: [leo.id] };
    const counted = async (more) =>
      (await api('POST', '/policies', { ...change, ...more, dryRun: true })).becomesPublic;
    expect([await counted({}), await counted({ following })]).toEqual([
      { albums: 1, photos: 1 },
      { albums: 3, photos: 3 },
    ]);
    expect(
      (await call('POST', '/policies', { ...change, following: { albums: [talks.id] } })).body.code,
    ).toBe('follower-not-below');

    await api('POST', '/policies', { ...change, following });
    expect(await opens(gallery.stranger(), leo2018)).toBe(true);
    const entry = await lastEntry();
    expect(entry.target).toBe('collection');
    expect(entry.after).toContainEqual({ target: 'album', ids: [emma2018.id], policy: null });
    expect(await owner.text('/admin/history/')).toContain('Changed access to 2 collections, 1 album');
    await api('POST', `/history/${entry.id}/undo`);
    expect([await opens(aunt, leo2018), await opens(uncle, emma2018)]).toEqual([false, true]);
  });
});

test('a call that leaves the location out means files, for a policy and for a link', async () => {
  await api('PUT', `/collections/${kids.id}/policy`, { public: true });
  expect((await policyOf('collection', kids)).location).toBe('files');
  await api('POST', '/shares', { albums: [talks.id] });
  const link = await api('POST', '/shares', { collections: [work.id], location: 'shown' });
  expect((await api('GET', '/shares')).shares).toMatchObject([
    { albums: [], collections: [work.id], location: 'shown' },
    { collections: [], location: 'files' },
  ]);
  expect((await api('GET', `/shares?collection=${work.id}`)).total).toBe(1);
  expect((await lastEntry()).sharedCollections).toEqual([work.id]);
  expect(await opens(await holderOf(link), talks)).toBe(true);
  expect((await call('POST', '/shares', { collections: [999] })).status).toBe(404);
  expect((await call('PUT', `/albums/${talks.id}/policy`, { location: 'near' })).status).toBe(400);
});

test('a bulk change warns of the closed folders that would follow a collection', async () => {
  await api('PUT', `/albums/${leo2018.id}/policy`, {});
  const { revision } = await api('GET', `/albums/${leo2018.id}/policy`);
  const ids = [leo2018.id, emmaItself.id].join();
  const preview = await (
    await owner.post('/admin/access', { ids, revision, mode: 'unset', step: 'review' })
  ).text();
  expect(preview).toContain('1 closed folder will no longer be closed.');
  expect(preview).toContain('1 of them has folders in it');
});

test('a collection takes a name, a description, and a cover from within it', async () => {
  const coverPhotoId = talks.photos['a.jpg'].id;
  expect((await call('PATCH', `/collections/${kids.id}`, { coverPhotoId })).status).toBe(400);
  await api('PATCH', `/collections/${work.id}`, { name: 'Job', description: 'Weekdays' });
  await owner.post(`/admin/photos/${coverPhotoId}/cover`, { collection: work.id });
  expect(await collection('Work')).toMatchObject({ name: 'Job', description: 'Weekdays', coverPhotoId });
  await api('PATCH', `/collections/${work.id}`, { name: null });
  expect(await collection('Work')).toMatchObject({ name: 'Work', description: 'Weekdays' });
});

describe('adding a person from the Share page', () => {
  test('keeps those who followed the collection, with their download and location', async () => {
    await share('album', emma2018, { name: 'uncle' });
    expect(await policyOf('album', emma2018)).toMatchObject({
      users: ['aunt', 'uncle'],
      download: false,
      location: 'hidden',
    });
    expect([await opens(uncle, emma2018), await opens(uncle, leo2018)]).toEqual([true, false]);
  });

  test('changes nothing for someone who has it by the collection', async () => {
    await api('PUT', '/groups/elders', { members: ['aunt'] });
    await api('PUT', `/collections/${kids.id}/policy`, { groups: ['elders'] });
    expect(await (await share('album', emma2018, { name: 'aunt' })).text()).toContain('has access already');
    expect(await policyOf('album', emma2018)).toBeNull();
  });

  test("ends the reach of a collection's links only when the owner accepts just those", async () => {
    const link = await api('POST', '/shares', { collections: [kids.id], label: 'Neighbours' });
    const holder = await holderOf(link);
    expect(await owner.text(`/admin/albums/${leo2018.id}/share`)).toContain('stop opening it: Neighbours');
    const later = await api('POST', '/shares', { collections: [leo.id], label: 'School' });
    for (const fields of [{}, { endLinks: link.id }])
      expect((await share('album', leo2018, { name: 'cousin', ...fields })).status).toBe(409);
    expect([await opens(holder, leo2018), (await call('GET', '/users/cousin')).status]).toEqual([true, 404]);
    await share('album', leo2018, { name: 'cousin', endLinks: `${link.id},${later.id}` });
    expect([await opens(holder, leo2018), await opens(aunt, leo2018)]).toEqual([false, true]);
  });

  test('to a photo shows it to nobody else, where its album is shared without its photos', async () => {
    await api('PUT', `/collections/${kids.id}/policy`, { users: ['aunt'], inherit: false });
    const photo = leo2018.photos['a.jpg'];
    await share('photo', photo, { name: 'uncle' });
    expect((await policyOf('photo', photo)).users).toEqual(['uncle']);
  });

  test('takes a folder with photos and subfolders as one', async () => {
    await share('album', emmaItself, { name: 'elders', asGroup: '1' });
    expect([await policyOf('album', emmaItself), (await policyOf('collection', emma)).groups]).toEqual([
      null,
      ['elders'],
    ]);
    await api('PUT', `/albums/${emmaItself.id}/policy`, { users: ['aunt'] });
    await share('collection', emma, { name: 'uncle', ownPhotos: 'on' });
    expect([await opens(uncle, emmaItself), await opens(uncle, emma2018)]).toEqual([true, true]);
    expect((await owner.request(`/admin/albums/${emmaItself.id}/`)).headers.get('location')).toBe(
      `/admin/collections/${emma.id}/`,
    );
  });
});

test('albums and collections that wait are listed, and settled by their ids or all at once', async () => {
  await api('PUT', `/collections/${work.id}/policy`, { users: ['uncle'] });
  const [trips, oslo] = [await collection('Work/Trips'), await gallery.album('Work/Trips/Oslo')];
  await gallery.library.move('Work/Talks', 'Kids/Talks');
  await gallery.library.move('Work/Trips', 'Kids/Trips');
  await gallery.scan();
  const answer = await api('GET', '/review');
  expect(answer).toEqual(OPERATIONS.listReview.answer.parse(answer));
  const why = { reason: 'folderMoved', suggestion: 'dismiss', accessIfAccepted: { users: ['aunt'] } };
  const [album, folder] = answer.items.toSorted((a, b) => a.target.localeCompare(b.target));
  expect([album, folder]).toMatchObject([
    { ...why, albumId: talks.id, path: 'Kids/Talks', samplePhotoIds: [talks.photos['a.jpg'].id] },
    { ...why, collectionId: trips.id, path: 'Kids/Trips', samplePhotoIds: [oslo.photos['a.jpg'].id] },
  ]);
  expect((await share('album', oslo, { name: 'uncle' })).status).toBe(409);

  const seen = async () => [await opens(aunt, talks), await opens(aunt, oslo)];
  const { reason, seen: digest } = answer.kinds[0];
  const { revision } = await api('POST', '/review/accept', { reason, seen: digest });
  expect(await seen()).toEqual([true, true]);
  expect(await lastEntry()).toMatchObject({ reviewedAlbums: [talks.id], reviewedCollections: [trips.id] });
  await api('POST', `/history/${revision}/undo`);
  expect(await seen()).toEqual([false, false]);

  await api('POST', `/review/${album.id}/dismiss`);
  await owner.post('/admin/review/accept', { ids: folder.id });
  expect([await seen(), (await api('GET', '/review')).total]).toEqual([[false, true], 0]);
  for (const id of [album.id, 'album-x', 'collection-999'])
    expect((await call('POST', `/review/${id}/accept`)).status).toBe(404);
});

test('a missing collection is listed with its access, which can be changed, and is purged', async () => {
  const disk = await collection('Disk');
  await api('PUT', `/collections/${disk.id}/policy`, { public: true });
  await gallery.library.remove('Disk');
  await gallery.scan();
  expect((await api('GET', '/missing')).collections).toMatchObject([
    { id: disk.id, path: 'Disk', access: { public: true } },
  ]);
  expect(await owner.text(`/admin/collections/${disk.id}/`)).toContain('This is missing');
  await api('PUT', `/collections/${disk.id}/policy`, { users: ['aunt'] });
  expect((await api('GET', '/missing')).albums).toMatchObject([
    { access: { public: false, users: ['aunt'] } },
  ]);
  expect(await api('POST', '/missing/purge', { collections: [disk.id, kids.id] })).toMatchObject({
    collections: 1,
  });
  expect((await call('GET', `/collections/${disk.id}/policy`)).status).toBe(404);
  expect((await api('GET', '/missing')).albums).toMatchObject([{ access: { level: 'nobody' } }]);
  expect((await policyOf('collection', kids)).users).toEqual(['aunt']);
});
