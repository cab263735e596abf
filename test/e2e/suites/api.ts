import { z } from 'zod';
import { OPERATIONS } from '../../../services/gateway/api/table.js';
import { jpeg, jpegs } from '../../support/pictures.js';
import { until } from '../../support/wait.js';

const BEACH = 'api/2014_07_05_Api Plage été';
const HILLS = 'api/2013_02_01_Api Hills';

export default function api(gallery) {
  let admin, beach, hills, first, second, third;

  /** Calls an operation by name, and holds its answer to the schema that openapi.json is made from. */
  async function perform(name, { id, name: who, query = '', body } = {}, visitor = admin) {
    const { method, path, answer } = OPERATIONS[name];
    const got = await visitor.api(
      method,
      path.replace('{id}', id).replace('{name}', encodeURIComponent(who)) + query,
      body,
    );
    expect(got).toEqual((answer ?? z.undefined()).parse(got));
    return got;
  }
  const policyOf = async (photo) => (await perform('getPhotoPolicy', photo)).policy;

  beforeAll(async () => {
    ({ admin } = gallery());
    await gallery().library.put({
      [`${BEACH}/a.jpg`]: await jpeg({ takenAt: '2014-07-05T10:11:12', caption: 'Api sandcastle' }),
      ...(await jpegs([`${BEACH}/b.jpg`, `${BEACH}/c.jpg`, `${HILLS}/d.jpg`])),
    });
    await gallery().scan();
    [beach, hills] = [await gallery().album(BEACH), await gallery().album(HILLS)];
    [first, second, third] = ['a.jpg', 'b.jpg', 'c.jpg'].map((name) => ({ id: beach.photos[name].id }));
    await perform('putGroup', { name: 'api family' });
  });

  beforeEach(async () => {
    await perform('setPolicies', { body: { target: 'album', ids: [beach.id, hills.id], policy: null } });
    await perform('setPolicies', {
      body: { target: 'photo', ids: [first.id, second.id, third.id], policy: null },
    });
  });

  test('the pages of all photos follow one another across albums', async () => {
    const idsOf = ({ photos }) => photos.map(({ id }) => id);
    const whole = await perform('listPhotos', { query: '?pageSize=1000' });
    expect(idsOf(whole)).toEqual(expect.arrayContaining([first.id, third.id, hills.photos['d.jpg'].id]));
    for (const page of [1, 2, 3, Math.ceil(whole.total / 2)]) {
      const part = await perform('listPhotos', { query: `?pageSize=2&page=${page}` });
      expect([idsOf(part), part.total]).toEqual([idsOf(whole).slice(page * 2 - 2, page * 2), whole.total]);
    }
  });

  test('albums and photos have the promised shapes', async () => {
    expect(await perform('listAlbums', { query: '?q=API+ete&year=2014' })).toMatchObject({
      albums: [{ id: beach.id, name: 'Api Plage été', date: '2014-07-05', photoCount: 3, path: BEACH }],
      total: 1,
    });
    expect(await perform('listAlbumPhotos', { id: beach.id, query: '?page=2&pageSize=2' })).toMatchObject({
      photos: [
        {
          filename: 'a.jpg',
          kind: 'image',
          takenAt: '2014-07-05T10:11:12',
          width: 64,
          height: 48,
          caption: 'Api sandcastle',
        },
      ],
      total: 3,
    });
    expect((await perform('getPhoto', second)).takenAt).toBeNull();
  });

  test('a visitor gets no path and no name, and cannot search by either', async () => {
    const stranger = gallery().stranger();
    await perform('hidePhoto', first);
    await perform('editAlbum', { id: beach.id, body: { coverPhotoId: first.id } });
    await perform('putAlbumPolicy', { id: beach.id, body: { public: true, groups: ['api family'] } });
    await until(
      'the album is public',
      async () => (await stranger.call('GET', `/albums/${beach.id}`)).status === 200,
    );

    const answers = [
      await perform('getAlbum', beach, stranger),
      await perform('listAlbumPhotos', beach, stranger),
    ];
    expect(answers[0]).toMatchObject({ photoCount: 2, coverPhotoId: null });
    expect(JSON.stringify(answers)).not.toMatch(/2014_07|api family|"path"|"policy"/);
    for (const q of ['2014_07_05', 'sandcastle']) {
      expect((await perform('listAlbums', { query: `?q=${q}` }, stranger)).total).toBe(0);
    }
    expect((await stranger.call('GET', '/albums?access=shared')).status).toBe(403);
    const unknown = await stranger.call('GET', '/albums/4000000000/photos');
    for (const path of [`/albums/${hills.id}/photos`, `/albums/${hills.id}`, `/photos/${first.id}`]) {
      expect(await stranger.call('GET', path)).toMatchObject({ status: 404, body: unknown.body });
    }
  });

  test('a policy has its defaults, and no body is the empty policy', async () => {
    await perform('putAlbumPolicy', { id: beach.id });
    expect((await perform('getAlbumPolicy', beach)).policy).toEqual({
      public: false,
      users: [],
      groups: [],
      download: true,
      inherit: true,
      review: false,
      location: 'files',
    });
    await perform('deleteAlbumPolicy', beach);
    expect((await perform('getAlbumPolicy', beach)).policy).toBeNull();
  });

  test('a body is read as JSON whatever type it states', async () => {
    const init = {
      method: 'PUT',
      body: '{"public":true}',
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
    };
    expect(await admin.status(`/api/v1/albums/${beach.id}/policy`, init)).toBe(200);
    expect((await perform('getAlbumPolicy', beach)).policy.public).toBe(true);
  });

  test('a change based on an old revision is refused', async () => {
    const { revision: basedOnRevision } = await perform('getAlbumPolicy', beach);
    await perform('putAlbumPolicy', { id: beach.id, body: { groups: ['api family'], basedOnRevision } });
    const path = `/albums/${beach.id}/policy`;
    expect((await admin.call('PUT', path, { public: true, basedOnRevision })).status).toBe(409);
    expect((await admin.call('DELETE', `${path}?basedOnRevision=${basedOnRevision}`)).status).toBe(409);
    expect((await perform('getAlbum', beach)).access).toMatchObject({
      public: false,
      groups: ['api family'],
    });
  });

  test('a bulk change counts what becomes public, is all or nothing, and can be undone', async () => {
    await perform('hidePhoto', first);
    await perform('putPhotoPolicy', { ...second, body: { public: true } });
    const body = { target: 'album', ids: [beach.id, hills.id], policy: { public: true } };
    const publicTotal = async () => (await perform('listAlbums', { query: '?q=api/&access=public' })).total;

    expect((await perform('setPolicies', { body: { ...body, dryRun: true } })).becomesPublic).toEqual({
      albums: 2,
      photos: 2,
    });
    expect((await admin.call('POST', '/policies', { ...body, ids: [beach.id, 4_000_000_000] })).status).toBe(
      404,
    );
    expect(await publicTotal()).toBe(0);

    const { revision } = await perform('setPolicies', { body });
    expect(await publicTotal()).toBe(2);
    const unhide = { target: 'photo', ids: [first.id, second.id], policy: null, dryRun: true };
    expect((await perform('setPolicies', { body: unhide })).becomesPublic).toEqual({ albums: 0, photos: 1 });
    expect((await perform('listHistory', { query: '?pageSize=1' })).entries).toMatchObject([
      { id: revision, action: 'setPolicy', actor: 'API token', undoable: true, before: [{ policy: null }] },
    ]);
    await perform('undo', { id: revision });
    expect(await publicTotal()).toBe(0);
  });

  test('showing a hidden photo gives back the policy that it had, or says that it cannot', async () => {
    await perform('putPhotoPolicy', { ...first, body: { groups: ['api family'], download: false } });
    for (const photo of [first, first, second]) await perform('hidePhoto', photo);
    for (const photo of [first, first, second]) await perform('unhidePhoto', photo);
    expect(await policyOf(first)).toMatchObject({ groups: ['api family'], download: false });
    expect(await policyOf(second)).toBeNull();

    await perform('setPolicies', { body: { target: 'photo', ids: [first.id, second.id], policy: {} } });
    await perform('unhidePhoto', second);
    expect((await admin.call('DELETE', `/photos/${first.id}/hidden`)).status).toBe(409);
    expect([await policyOf(first), await policyOf(second)]).toMatchObject([{ groups: [] }, null]);
  });

  test('a photo whose only viewer was deleted does not fall back to an older policy', async () => {
    await perform('putUser', { name: 'api leaver' });
    await perform('putPhotoPolicy', { ...first, body: { public: true } });
    await perform('putPhotoPolicy', { ...first, body: { users: ['api leaver'] } });
    await perform('deleteUser', { name: 'api leaver' });
    expect((await admin.call('DELETE', `/photos/${first.id}/hidden`)).status).toBe(409);
    expect(await policyOf(first)).toMatchObject({ public: false, users: [] });
  });

  test('photos are filtered by their effective access, and explained', async () => {
    await perform('putAlbumPolicy', { id: beach.id, body: { groups: ['api family'] } });
    await perform('hidePhoto', first);
    await perform('putPhotoPolicy', { ...second, body: { public: true } });
    const names = async (query) =>
      (await perform('listPhotos', { query: `?album=${beach.id}&${query}` })).photos.map(
        (photo) => photo.filename,
      );
    const expected = {
      hidden: ['a.jpg'],
      nobody: ['a.jpg'],
      public: ['b.jpg'],
      exposed: ['b.jpg'],
      shared: ['c.jpg'],
      own: ['b.jpg', 'a.jpg'],
    };
    for (const [access, filenames] of Object.entries(expected))
      expect(await names(`access=${access}`)).toEqual(filenames);
    expect([await names('q=C.JPG'), await names('q=sandcastle')]).toEqual([['c.jpg'], ['a.jpg']]);

    expect((await perform('explainPhoto', second)).audiences[0]).toMatchObject({
      kind: 'public',
      ground: 'photoPolicy',
    });
    expect((await perform('explainAlbum', beach)).audiences).toContainEqual(
      expect.objectContaining({ kind: 'group', name: 'api family', ground: 'albumPolicy' }),
    );
  });

  test('an edit keeps the other fields, and null drops it', async () => {
    await perform('editAlbum', { id: hills.id, body: { name: 'Api <b>', description: 'Up' } });
    await perform('editAlbum', { id: hills.id, body: { name: null } });
    expect(await perform('getAlbum', hills)).toMatchObject({ name: 'Api Hills', description: 'Up' });
    expect((await admin.call('PATCH', `/albums/${hills.id}`, { coverPhotoId: first.id })).status).toBe(400);
  });

  test('users, groups and sign-in links are made, listed and taken away', async () => {
    const name = 'api/é?#<user>';
    await perform('putUser', { name, body: { email: 'api@example.org', permissions: ['scan'] } });
    await perform('putGroup', { name: 'api cousins', body: { members: [name] } });
    expect(await perform('getUser', { name })).toMatchObject({
      groups: ['api cousins'],
      permissions: ['scan'],
    });
    expect((await perform('listUsers', { query: '?q=api@example' })).total).toBe(1);
    expect((await perform('listGroups', { query: '?q=api+cous' })).groups).toEqual([
      await perform('getGroup', { name: 'api cousins' }),
    ]);

    const link = await perform('createSignInLink', { name, body: { expiresAt: null, singleUse: true } });
    expect((await perform('listSignInLinks', { name })).links).toMatchObject([
      { id: link.id, expiresAt: null, singleUse: true },
    ]);
    const visitor = gallery().stranger();
    const userOf = async () => (await perform('getViewer', {}, visitor)).user;
    await visitor.post(link.url);
    expect(await userOf()).toBe(name);
    await perform('signOutEverywhere', { name });
    await until('the sign-in has ended', async () => (await userOf()) === null);

    await perform('revokeSignInLink', link);
    await perform('deleteGroup', { name: 'api cousins' });
    await perform('deleteUser', { name });
    expect((await admin.call('GET', `/users/${encodeURIComponent(name)}`)).status).toBe(404);
  });

  test('a share link is listed without its token or password', async () => {
    const body = { albums: [hills.id], password: 'open sesame', expiresAt: '2999-01-01T01:00:00+01:00' };
    const share = await perform('createShareLink', { body });
    const { shares } = await perform('listShareLinks', { query: `?album=${hills.id}` });
    expect(shares).toMatchObject([
      { id: share.id, hasPassword: true, download: true, expiresAt: '2999-01-01T00:00:00.000Z' },
    ]);
    expect((await perform('getAlbum', hills)).access.shareLinks).toBe(1);
    await perform('revokeShareLink', share);
    expect((await admin.call('DELETE', `/shares/${share.id}`)).status).toBe(404);
  });

  test('scans and upkeep answer in their schemas', async () => {
    const started = await admin.call('POST', '/scans', { dryRun: true });
    expect(started.status).toBe(202);
    await until('the scan is over', async () => (await perform('getScan', started.body)).state === 'done');
    expect((await perform('listScans')).scans[0]).toMatchObject({ id: started.body.id, dryRun: true });
    expect((await perform('getRendering')).photosTotal).toBeGreaterThanOrEqual(4);
    await perform('listMissing');
    await perform('listReview');
    expect(await perform('purgeMissing', { body: { albums: [hills.id], photos: [first.id] } })).toEqual({
      albums: 0,
      photos: 0,
      collections: 0,
    });
  });

  test.each([
    ['PUT', '/albums/ID/policy', { publik: true }, 400, '"publik"'],
    ['PUT', '/albums/ID/policy', { id: 1 }, 400, '"id"'],
    ['PUT', '/albums/ID/policy', { public: 'yes' }, 400, '"public"'],
    ['PUT', '/albums/ID/policy', { users: [{ $ne: '' }] }, 400, '"users.0"'],
    ['PUT', '/albums/ID/policy', { users: ['api nobody'] }, 400, 'api nobody'],
    ['PUT', '/albums/ID/policy', [], 400, 'body'],
    ['PUT', '/albums/ID/policy', { users: ['x'.repeat(2_100_000)] }, 413, '2097152'],
    ['PUT', '/albums/x/policy', {}, 404, 'nothing'],
    ['PUT', '/photos/4000000000/policy', {}, 404, 'nothing'],
    ['POST', '/policies', { target: 'album', policy: null, ids: Array(100_001).fill(1) }, 400, '100000'],
    ['POST', '/shares', { albums: [] }, 400, 'at least one'],
    ['POST', '/shares', { albums: [1], expiresAt: 'soon' }, 400, '"expiresAt"'],
    ['PATCH', '/albums/ID', { date: '2023-02-30' }, 400, '"date"'],
    ['GET', '/albums?pageSize=1001', undefined, 400, '1000'],
    ['GET', '/albums?page=0', undefined, 400, '"page"'],
    ['GET', `/albums?q=${'x'.repeat(201)}`, undefined, 400, '200'],
    ['GET', '/scans/4000000000', undefined, 404, ''],
    ['GET', '/users/%FF', undefined, 400, 'cannot be read'],
    ['DELETE', '/albums', undefined, 405, 'GET'],
    ['GET', '/nothing', undefined, 404, 'nothing'],
  ])('refusal %# is a problem document that names the cause', async (method, path, body, status, cause) => {
    const answer = await admin.call(method, path.replace('ID', beach.id), body);
    expect(answer.headers.get('content-type')).toMatch(/^application\/problem\+json/);
    expect(answer).toMatchObject({ status, body: { status, detail: expect.stringContaining(cause) } });
  });

  test('openapi.json describes every call, from the schemas that validate', async () => {
    const { paths } = await gallery().stranger().api('GET', '/openapi.json');
    const described = Object.values(paths).flatMap((methods) =>
      Object.values(methods).map((call) => call.operationId),
    );
    expect(described.sort()).toEqual(Object.keys(OPERATIONS).sort());
    expect(paths['/import'].post.requestBody.content['application/json'].schema.required).toContain('albums');
    expect(paths['/albums/{id}/policy'].put.requestBody.content['application/json'].schema).toMatchObject({
      additionalProperties: false,
      properties: { download: { default: true }, users: { type: 'array' } },
    });
  });
}
