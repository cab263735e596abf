import { openStore } from '../../services/access/store/store.js';
import { ACCESS_CHANGED } from '../../services/platform/bus/subjects.js';
import { startAccessReplica } from '../support/access.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startMongo } from '../support/servers/mongodb.js';
import { MONGODB } from '../support/servers/programs.js';
import { until } from '../support/wait.js';

const range = (length) => Array.from({ length }, (_, index) => index + 1);
const outcomes = async (calls) =>
  (await Promise.allSettled(calls)).map(({ reason }) => reason?.kind ?? 'ok').sort();

function storeContract(newDatabase) {
  let store;
  beforeAll(async () => (store = await openStore(newDatabase())));
  afterAll(() => store.close());

  test('one of many writers gets a revision', async () => {
    const wins = await Promise.all(
      range(8).map((n) => store.append({ revision: 1, stamp: `${n}`, body: '{}' })),
    );
    expect(wins.filter(Boolean)).toHaveLength(1);
    expect(await store.stamps([0, 1, 2])).toEqual(new Map([[1, `${wins.indexOf(true) + 1}`]]));
  });

  test('entries come back as they were written, in order', async () => {
    const entries = [10, 11].map((revision) => ({
      revision,
      stamp: '$stamp',
      body: `{"$ne": "é'祖📷${revision}"}`,
    }));
    for (const entry of entries.toReversed()) await store.append(entry);
    expect(await store.entries([11, 12, 10])).toEqual(entries);
  });

  test('sessions are kept, replaced, and dropped once expired', async () => {
    const now = Date.now();
    const lasting = { tokenHash: 'lasting', expiresAt: now + 1, body: 'second' };
    await store.putSession({ ...lasting, expiresAt: 1, body: 'first' });
    await store.putSession(lasting);
    await store.putSession({ tokenHash: 'over', expiresAt: now, body: '{}' });
    await store.dropExpiredSessions(now);
    expect([await store.session('lasting'), await store.session('over')]).toEqual([lasting, undefined]);
  });

  test('the last use of each link is kept', async () => {
    const now = Date.now();
    await store.noteLinkUse(1, now - 1);
    await store.noteLinkUse(1, now);
    expect(await store.linkUses()).toEqual(new Map([[1, now]]));
  });
}

function twoReplicas(newDatabase) {
  let replicas, one, other;
  beforeAll(async () => {
    const database = newDatabase();
    replicas = [await startAccessReplica({ database }), await startAccessReplica({ database })];
    [one, other] = replicas;
  });
  afterAll(() => Promise.all(replicas.map((replica) => replica.stop())));

  test('a change is announced, and the other replica knows it without the announcement', async () => {
    const heard = [];
    one.bus.subscribe(ACCESS_CHANGED, (event) => heard.push(event.revision));
    const sessionToken = await one.signIn('relative');
    expect((await other.resolve(sessionToken)).viewer.user).toBe('relative');
    await one.access.SignOut({ sessionToken });
    const { viewer, revision } = await other.resolve(sessionToken);
    expect(viewer.user).toBe('');
    await until('the event', () => heard.includes(revision));
  });

  test('no change is lost when both write at once', async () => {
    const set = (id) =>
      replicas[id % 2].admin.SetPolicy({ target: 'TARGET_ALBUM', ids: [id], policy: { public: true } });
    const answers = await Promise.all(range(30).map(set));
    expect(new Set(answers.map(({ revision }) => revision)).size).toBe(30);
    for (const { resolve } of replicas)
      expect(new Set((await resolve('')).scope.albumIds)).toEqual(new Set(range(30)));
  });

  test('one of two edits of the same policy is refused', async () => {
    const { revision } = await one.access.GetRevision({});
    const edit = { target: 'TARGET_ALBUM', ids: [1], policy: {}, basedOnRevision: revision };
    expect(await outcomes(replicas.map(({ admin }) => admin.SetPolicy(edit)))).toEqual(['conflict', 'ok']);
  });

  test('a single-use link opens once', async () => {
    await one.admin.PutUser({ name: 'guest' });
    const { token } = await one.admin.CreateSignInLink({ user: 'guest', singleUse: true });
    const opened = await outcomes([...replicas, ...replicas].map(({ open }) => open({ token })));
    expect(opened).toEqual(['not-found', 'not-found', 'not-found', 'ok']);
  });

  test('two admins cannot remove each other at once', async () => {
    for (const name of ['owner', 'deputy']) await one.signIn(name, { permissions: ['PERMISSION_ADMIN'] });
    const removals = [
      one.admin.DeleteUser({ actor: { user: 'owner' }, name: 'deputy' }),
      other.admin.DeleteUser({ actor: { user: 'deputy' }, name: 'owner' }),
    ];
    expect(await outcomes(removals)).toEqual(['conflict', 'ok']);
  });

  test('two first sign-ins through OIDC make one user', async () => {
    const person = { issuer: 'https://id.example.org', subject: 'newcomer', claimsJson: '{}' };
    await Promise.all(replicas.map(({ access }) => access.SignInWithOidc(person)));
    expect((await one.admin.ListUsers({})).users.filter(({ oidc }) => oidc)).toHaveLength(1);
  });

  test('100,000 scattered ids are set in one entry, and undone in one', async () => {
    const ids = range(100_000).map((n) => 4_000_000_000 + 2 * n);
    const { revision } = await one.admin.SetPolicy({ target: 'TARGET_PHOTO', ids, policy: { public: true } });
    expect((await other.resolve('')).scope.visiblePhotoIds.join()).toBe(ids.join());
    expect(await other.admin.Undo({ revision })).toEqual({ revision: revision + 1 });
    expect((await one.resolve('')).scope.ownPolicyPhotoIds).toEqual([]);
  });
}

function contract(newDatabase) {
  describe('the store', () => storeContract(newDatabase));
  describe('two replicas', () => twoReplicas(newDatabase));
}

describe('access on SQLite', () => {
  const folders = [];
  afterAll(() => folders.forEach(removeFolder));
  contract(() => ({ kind: 'sqlite', folder: folders[folders.push(temporaryFolder()) - 1] }));
});

describeWith([MONGODB], 'access on MongoDB', () => {
  let mongo;
  beforeAll(async () => (mongo = await startMongo()));
  afterAll(() => mongo.stop());
  contract(() => ({ kind: 'mongodb', url: mongo.newDatabase() }));

  // A server that the tests did not start is not theirs to kill.
  (process.env.TEST_MONGODB_URL ? test.skip : test)(
    'a crash of the database refuses all, and loses nothing',
    async () => {
      const replica = await startAccessReplica({ database: { kind: 'mongodb', url: mongo.newDatabase() } });
      try {
        const session = await replica.signIn('relative');
        await replica.admin.SetPolicy({ target: 'TARGET_ALBUM', ids: [1], policy: { users: ['relative'] } });
        await mongo.kill();
        expect(await outcomes([replica.access.GetRevision({}), replica.resolve(session)])).toEqual([
          'unavailable',
          'unavailable',
        ]);
        await mongo.start();
        expect((await until('access to recover', () => replica.resolve(session))).scope.albumIds).toEqual([
          1,
        ]);
      } finally {
        await replica.stop();
      }
    },
  );
});
