import { startAccessReplica } from '../../../test/support/access.js';

let admin, access, resolve, signIn, stop;
beforeEach(async () => ({ admin, access, resolve, signIn, stop } = await startAccessReplica()));
afterEach(() => stop());

const ADMIN = ['PERMISSION_ADMIN'];
const setAlbums = (ids, policy, more) => admin.SetPolicy({ target: 'TARGET_ALBUM', ids, policy, ...more });
const setPhotos = (ids, policy) => admin.SetPolicy({ target: 'TARGET_PHOTO', ids, policy });
const policies = async (target) => (await admin.ListPolicies({ target, all: true })).policies;
const publicAlbums = async () => (await resolve('')).scope.albumIds.sort();
const refusal = (kind, text) => ({ kind, message: expect.stringContaining(text) });

describe('users and groups', () => {
  test('keep the fields that a change leaves unset', async () => {
    await admin.PutGroup({ name: 'family' });
    await admin.PutUser({ name: 'relative', email: 'relative@example.org', groups: { values: ['family'] } });
    expect(await admin.PutUser({ name: 'relative', disabled: true })).toMatchObject({
      created: false,
      user: { email: 'relative@example.org', groups: ['family'], disabled: true },
    });
    expect((await admin.PutGroup({ name: 'family' })).group.members).toEqual(['relative']);
    await admin.PutGroup({ name: 'family', members: { values: [] } });
    expect((await admin.ListUsers({})).users[0].groups).toEqual([]);
    await expect(admin.PutUser({ name: 'relative', createOnly: true })).rejects.toMatchObject({
      kind: 'conflict',
    });
    await expect(admin.PutGroup({ name: 'family', createOnly: true })).rejects.toMatchObject({
      kind: 'conflict',
    });
  });

  test('inherit nothing from a deleted one of their name', async () => {
    await admin.PutGroup({ name: 'family' });
    const before = await signIn('relative', { groups: ['family'] });
    const friend = await signIn('friend', { groups: ['family'] });
    const { token } = await admin.CreateSignInLink({ user: 'relative' });
    await setAlbums([1], { users: ['relative'], groups: ['family'] });
    await admin.DeleteUser({ name: 'relative' });
    await admin.DeleteGroup({ name: 'family' });
    await admin.PutGroup({ name: 'family' });
    const after = await signIn('relative', { groups: ['family'] });

    for (const session of [before, after, friend])
      expect((await resolve(session)).scope.albumIds).toEqual([]);
    await expect(access.RedeemLink({ token })).rejects.toMatchObject({ kind: 'not-found' });
    expect(await policies('TARGET_ALBUM')).toMatchObject([{ policy: { users: [], groups: [] } }]);
    expect((await admin.ListGroups({})).groups[0].members).toEqual(['relative']);
  });

  test.each([
    ['', 'cannot be empty'],
    ['x'.repeat(151), 'at most 150'],
    ['two\nlines', 'line breaks'],
    ['right\u202eleft', 'control characters'],
    [' padded', 'begin or end with a space'],
    ['..', 'dots'],
  ])('cannot be named %j', async (name, why) => {
    await expect(admin.PutUser({ name })).rejects.toMatchObject(refusal('invalid', why));
    await expect(admin.PutGroup({ name })).rejects.toMatchObject(refusal('invalid', why));
  });

  test('keep any printable name as text, and one accent is as good as another', async () => {
    const names = ['<b>"x"</b>', '$where', '__proto__', "'; DROP TABLE journal", '祖母', 'aïeul'];
    for (const name of [...names, 'ai\u0308eul']) await admin.PutUser({ name });
    expect((await admin.ListUsers({})).users.map(({ name }) => name).sort()).toEqual(names.sort());
  });

  test('that do not exist are refused by name, and nothing is written', async () => {
    await expect(setAlbums([1], { public: true, users: ['a', 'b'] })).rejects.toThrow(
      'no user named "a" or "b"',
    );
    await expect(setAlbums([1], { groups: ['famly'] })).rejects.toThrow('no group named "famly"');
    await expect(admin.PutUser({ name: 'x', groups: { values: ['famly'] } })).rejects.toThrow('"famly"');
    await expect(admin.PutGroup({ name: 'x', members: { values: ['a'] } })).rejects.toThrow(
      'no user named "a"',
    );
    await expect(admin.PutUser({ name: 'x', email: 'nowhere' })).rejects.toThrow('not an e-mail address');
    await expect(admin.PutUser({ name: 'x', permissions: { values: [9] } })).rejects.toThrow(
      'view, scan and admin',
    );
    expect(await access.GetRevision({})).toEqual({ revision: 0 });
  });
});

describe('the last admin', () => {
  const actor = { user: 'owner' };
  const none = { values: [] };
  const direct = { permissions: ADMIN };
  const byGroup = { groups: ['admins'] };

  test.each([
    ['PutUser', { name: 'owner', permissions: none }, direct],
    ['PutUser', { name: 'owner', disabled: true }, direct],
    ['DeleteUser', { name: 'owner' }, direct],
    ['PutUser', { name: 'owner', groups: none }, byGroup],
    ['PutGroup', { name: 'admins', permissions: none }, byGroup],
    ['PutGroup', { name: 'admins', members: none }, byGroup],
    ['DeleteGroup', { name: 'admins' }, byGroup],
  ])('cannot %s %j until there is another', async (call, request, how) => {
    await admin.PutGroup({ name: 'admins', permissions: { values: ADMIN } });
    await admin.PutUser({ name: 'deputy', permissions: { values: ADMIN }, disabled: true });
    const owner = await signIn('owner', how);
    await expect(admin[call]({ actor, ...request })).rejects.toMatchObject(
      refusal('conflict', 'without an admin'),
    );
    await admin.PutUser({ name: 'deputy', disabled: false });
    await admin[call]({ actor, ...request });
    expect((await resolve(owner)).viewer.permissions).toEqual([]);
  });
});

describe('policies', () => {
  test('are not overwritten by someone who has not seen the last change', async () => {
    const { revision: basedOnRevision } = await admin.ListPolicies({ target: 'TARGET_ALBUM', ids: [1, 2] });
    await setAlbums([2], null);
    await expect(setAlbums([1, 2], { public: true }, { basedOnRevision })).rejects.toMatchObject(
      refusal('conflict', 'album 2'),
    );
    expect(await publicAlbums()).toEqual([]);
    await setAlbums([1], { public: true }, { basedOnRevision });
    expect(await publicAlbums()).toEqual([1]);
  });

  test('can be tried in a dry run', async () => {
    await setAlbums([1], { public: true });
    expect((await setAlbums([2], { public: true }, { dryRun: true })).publicScope.albumIds).toEqual([1, 2]);
    expect((await setAlbums([1], null, { dryRun: true })).publicScope.albumIds).toEqual([]);
    expect(await publicAlbums()).toEqual([1]);
  });

  test('take from 1 to 100,000 ids', async () => {
    const ids = Array.from({ length: 100_001 }, (_, index) => index + 1);
    await expect(setPhotos(ids, {})).rejects.toMatchObject(refusal('too-large', '100,000'));
    await expect(setPhotos([], {})).rejects.toMatchObject(refusal('invalid', 'at least one photo'));
  });

  test('pass to copies of a photo, which are hidden where the sources differ', async () => {
    await setPhotos([1], { public: true });
    await setPhotos([2, 3], { public: true });
    await setPhotos([4], { public: true, download: true });
    const sources = { 11: [1, 2], 12: [1, 4], 13: [5], 3: [4] };
    const copies = Object.entries(sources).map(([id, sourcePhotoIds]) => ({
      photoId: Number(id),
      sourcePhotoIds,
    }));
    expect(await admin.CopyPhotoPolicies({ copies })).toEqual({
      copiedPhotoIds: [11, 12],
      ambiguousPhotoIds: [12],
    });
    const { scope, revision } = await resolve('');
    expect(scope).toMatchObject({
      ownPolicyPhotoIds: [1, 2, 3, 4, 11, 12],
      visiblePhotoIds: [1, 2, 3, 4, 11],
    });
    await admin.CopyPhotoPolicies({ copies });
    expect(await access.GetRevision({})).toEqual({ revision });
  });

  test('and share links forget what was purged', async () => {
    await setAlbums([1, 2], {});
    await setPhotos([1, 2], {});
    await admin.CreateShareLink({ albumIds: [1, 2] });
    await admin.Forget({ albumIds: [1], photoIds: [2] });
    expect([await policies('TARGET_ALBUM'), await policies('TARGET_PHOTO')]).toMatchObject([
      [{ ids: [2] }],
      [{ ids: [1] }],
    ]);
    expect((await admin.ListShareLinks({})).links[0].albumIds).toEqual([2]);
  });
});

test('an explanation gives each audience with its reason, and leaves out those who add nothing', async () => {
  await admin.PutGroup({ name: 'family' });
  await signIn('relative', { groups: ['family'] });
  await signIn('owner', { permissions: ADMIN });
  await signIn('neighbour');
  await admin.PutUser({ name: 'former', groups: { values: ['family'] }, disabled: true });
  await setAlbums([1], { public: true, groups: ['family'] });
  const { link } = await admin.CreateShareLink({ albumIds: [1], label: 'wedding guests', download: true });
  expect((await admin.Explain({ albumId: 1 })).audiences).toMatchObject([
    { subject: {}, ground: 'GROUND_ALBUM_POLICY', download: false },
    { subject: { group: 'family' }, ground: 'GROUND_ALBUM_POLICY', viaGroup: '' },
    { subject: { user: 'owner' }, ground: 'GROUND_PERMISSION', download: true },
    { subject: { user: 'relative' }, ground: 'GROUND_ALBUM_POLICY', viaGroup: 'family' },
    { subject: { shareId: link.id }, ground: 'GROUND_SHARE_LINK', label: 'wedding guests', download: true },
  ]);
});

describe('the history', () => {
  test('tells who changed what, page by page, with the names of the time and without sign-outs', async () => {
    const sessionToken = await signIn('relative');
    await setAlbums([1], { users: ['relative'] });
    await access.SignOut({ sessionToken });
    await setAlbums([1, 2], { public: true }, { actor: { user: 'owner' } });
    await admin.DeleteUser({ name: 'relative' });

    const first = await admin.ListHistory({ limit: 2 });
    expect(first.entries).toMatchObject([
      { action: 'ACTION_DELETE_USER', name: 'relative', undoable: false },
      {
        actor: { user: 'owner' },
        target: 'TARGET_ALBUM',
        before: [
          { ids: [1], policy: { users: ['relative'] } },
          { ids: [2], policy: null },
        ],
        after: [{ ids: [1, 2], policy: { public: true } }],
        undoable: true,
      },
    ]);
    expect(await admin.ListHistory({ beforeRevision: first.nextBeforeRevision })).toMatchObject({
      entries: [
        { action: 'ACTION_SET_POLICY', undoable: false },
        { action: 'ACTION_CREATE_SIGN_IN_LINK', name: 'relative' },
        { action: 'ACTION_PUT_USER', user: { name: 'relative' } },
      ],
      nextBeforeRevision: 0,
    });
  });

  test('undoes changes in turn, and none that a later one has built on', async () => {
    const first = await setAlbums([1, 2], { public: true });
    const second = await setAlbums([2, 3], {});
    await expect(admin.Undo(first)).rejects.toMatchObject({ kind: 'conflict' });
    await admin.Undo(second);
    expect(await publicAlbums()).toEqual([1, 2]);
    const undone = await admin.Undo(first);
    expect(await policies('TARGET_ALBUM')).toEqual([]);
    await admin.Undo(undone);
    expect(await publicAlbums()).toEqual([1, 2]);
  });

  test('undoes nothing but policies', async () => {
    await admin.PutUser({ name: 'relative' });
    await expect(admin.Undo({ revision: 1 })).rejects.toMatchObject({ kind: 'unprocessable' });
    await expect(admin.Undo({ revision: 2 })).rejects.toMatchObject({ kind: 'not-found' });
  });
});
