import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Eraser } from '../../services/access/journal/eraser.js';
import { Journal } from '../../services/access/journal/journal.js';
import { openStore } from '../../services/access/store/store.js';
import { startAccessReplica } from '../support/access.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startMongo } from '../support/servers/mongodb.js';
import { MONGODB } from '../support/servers/programs.js';
import { until } from '../support/wait.js';

const TRACES = /zebulon|quixote/i;
const ALBUM = { target: 'TARGET_ALBUM', ids: [1] };

function contract(newDatabase) {
  let database, store, one, id, session;
  const running = new Set();
  async function start() {
    const replica = await startAccessReplica({ database });
    running.add(replica);
    return replica;
  }

  /** With SQLite, every byte of its files. */
  async function stored() {
    if (database.kind === 'sqlite') {
      const { folder } = database;
      return readdirSync(folder)
        .filter((name) => !name.endsWith('-shm'))
        .map((name) => readFileSync(join(folder, name), 'latin1'))
        .join();
    }
    const revisions = Array.from({ length: 100 }, (_, index) => index + 1);
    return JSON.stringify([await store.entries(revisions), await store.sessions(0)]);
  }

  beforeEach(async () => {
    database = newDatabase();
    one = await start();
    store = await openStore(database);
    session = await one.signIn('owner', { permissions: ['PERMISSION_ADMIN'] });
    await one.admin.PutUser({ name: 'zebulon', email: 'quixote@example.org' });
    await one.signIn('zebulon');
    await one.admin.PutGroup({ name: 'family', members: { values: ['zebulon'] } });
    await one.admin.SetPolicy({
      ...ALBUM,
      actor: { user: 'zebulon' },
      policy: { users: ['owner', 'zebulon'] },
    });
    await one.admin.SignOutEverywhere({ name: 'zebulon' });
    await one.admin.DeleteUser({ name: 'zebulon' });
    [{ id }] = (await one.admin.ListDeletedUsers({})).users;
  });
  afterEach(async () => {
    for (const replica of running) await replica.stop();
    running.clear();
    await store.close();
  });

  test('the name is gone from the store and from every replica, and all else stays', async () => {
    const other = await start();
    const policies = (await other.admin.ListPolicies(ALBUM)).policies;
    expect(JSON.stringify(await other.admin.ListHistory({}))).toMatch(TRACES);
    expect(await stored()).toMatch(TRACES);

    await one.admin.EraseUser({ id });
    await other.admin.EraseUser({ id });

    expect(await stored()).not.toMatch(TRACES);
    for (const replica of [one, other, await start()]) {
      const history = JSON.stringify(await replica.admin.ListHistory({}));
      expect(history).not.toMatch(TRACES);
      expect(history).toContain(`#${id}`);
      expect((await replica.admin.ListDeletedUsers({})).users).toEqual([]);
      expect((await replica.admin.ListPolicies(ALBUM)).policies).toEqual(policies);
      expect((await replica.resolve(session)).viewer.user).toBe('owner');
    }
  });

  test('a later user of the same name is left alone, and only the deleted can be erased', async () => {
    const namesake = await one.signIn('zebulon');
    await one.admin.EraseUser({ id });
    expect(await stored()).not.toContain('quixote');
    expect((await (await start()).resolve(namesake)).viewer.user).toBe('zebulon');
    await expect(one.admin.EraseUser({ id: 1 })).rejects.toMatchObject({ kind: 'not-found' });
  });

  test('the provider’s identity and ID token go too', async () => {
    await one.access.SignInWithOidc({
      issuer: 'https://id.example.org',
      subject: 'sancho-subject',
      claimsJson: JSON.stringify({ preferred_username: 'sancho' }),
      idToken: 'sancho-token',
    });
    expect(await stored()).toContain('sancho-token');
    const { name } = (await one.admin.ListUsers({})).users.find(({ oidc }) => oidc);
    await one.admin.DeleteUser({ name });
    await one.admin.EraseUser({ id: (await one.admin.ListDeletedUsers({})).users[0].id });
    expect(await stored()).not.toContain('sancho');
  });

  test('an erasure that broke off is finished at the next start', async () => {
    await one.stop();
    running.delete(one);
    let writesLeft = 2;
    const failing = {
      ...store,
      replace: (...given) => (writesLeft-- > 0 ? store.replace(...given) : Promise.reject(new Error('cut'))),
    };
    const journal = new Journal(failing, () => undefined);
    await journal.commit(() => ({ draft: { changes: [{ kind: 'begin-erasure', userId: id }] }, answer: {} }));
    await expect(new Eraser(journal, failing).finish()).rejects.toThrow('cut');
    expect(await stored()).toMatch(TRACES);

    const restarted = await start();
    await until('the erasure to end', async () => (await journal.current()).unfinishedErasures.size === 0);
    expect(await stored()).not.toMatch(TRACES);
    expect((await restarted.resolve(session)).viewer.user).toBe('owner');
  });
}

describe('erasing a user on SQLite', () => {
  const folders = [];
  afterAll(() => folders.forEach(removeFolder));
  contract(() => ({ kind: 'sqlite', folder: folders[folders.push(temporaryFolder()) - 1] }));
});

describeWith([MONGODB], 'erasing a user on MongoDB', () => {
  let mongo;
  beforeAll(async () => (mongo = await startMongo()));
  afterAll(() => mongo.stop());
  contract(() => ({ kind: 'mongodb', url: mongo.newDatabase() }));
});
