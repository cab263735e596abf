import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { decidedPhotos, decideEverything, expectDecisions } from '../support/decisions.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';
import { startTreeGallery } from '../support/tree-gallery.js';

const scratch = temporaryFolder();
const file = join(scratch, 'vitrine.backup');
let files, decided, target;

beforeAll(async () => {
  files = await decidedPhotos();
  const source = await startStandalone({ files });
  decided = await decideEverything(source);
  const made = await source.cli(['backup', file]);
  await source.stop();
  if (made.status !== 0) throw new Error(made.output);

  // The folders that only this gallery has make its own scan hand out other ids.
  const present = Object.fromEntries(Object.entries(files).filter(([key]) => !key.includes('Gone')));
  target = await startStandalone({
    files: { ...(await jpegs(['2019 Earlier/z.jpg', '2024 Later/z.jpg'])), ...present },
  });
  await target.scan();
});
afterAll(async () => {
  await target?.stop();
  removeFolder(scratch);
});

function altered(change) {
  const copy = join(scratch, 'altered');
  writeFileSync(copy, change(readFileSync(file)));
  return copy;
}
const editing = (change) => (bytes) => gzipSync(change(gunzipSync(bytes).toString()));
const withoutLastLines = editing((text) => `${text.split('\n').slice(0, -3).join('\n')}\n`);
const withBadEntry = editing((text) => text.replace('{"journal":[', '$&"{}",'));

test('a backup is private, and holds no token or password', () => {
  expect(statSync(file).mode & 0o077).toBe(0);
  const text = gunzipSync(readFileSync(file)).toString();
  expect(
    [decided.share, decided.signInLink, decided.session, 'open sesame'].filter((secret) =>
      text.includes(secret),
    ),
  ).toEqual([]);
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, -20), /cut short/],
  ['without its last lines', withoutLastLines, /cut short/],
  ['of another kind', () => 'hello', /another kind of file/],
  [
    'of a newer format',
    editing((text) => text.replace(/"vitrineBackup":\d+/, '"vitrineBackup":99')),
    /newer Vitrine/,
  ],
])('a backup that is %s is refused before any change', async (_what, change, message) => {
  expect(await target.cli(['restore', altered(change)])).toMatchObject({
    status: 1,
    output: expect.stringMatching(message),
  });
  const upload = { method: 'POST', body: change(readFileSync(file)) };
  expect(await target.admin.text('/api/v1/restore?replace=true', upload)).toMatch(message);
  expect((await target.admin.api('GET', '/albums')).total).toBe(5);
});

test('a restore drops decisions only when told to, and one that breaks off shows nothing until it is repeated', async () => {
  const before = await target.signIn('someone', { permissions: ['view'] });
  expect(await target.cli(['restore', file])).toMatchObject({
    status: 1,
    output: expect.stringContaining('--replace'),
  });
  expect((await before.api('GET', '/albums')).total).toBe(5);

  const body = withBadEntry(readFileSync(file));
  expect(await target.admin.status('/api/v1/restore?replace=true', { method: 'POST', body })).toBe(400);
  expect([await before.status('/'), await target.stranger().status(`/album/${decided.ids.open}/`)]).toEqual([
    503, 503,
  ]);

  expect(await target.cli(['restore', file, '--replace'])).toMatchObject({
    status: 0,
    output: expect.stringContaining('Restored 4 albums, 5 photos'),
  });
  expect((await before.api('GET', '/albums')).total).toBe(1);
  const relative = target.stranger();
  relative.cookies.set('vitrine_session', decided.session);
  expect((await relative.api('GET', '/albums')).total).toBe(2);
  await target.restart('SIGKILL');
  await expectDecisions(target, files, decided);
});

test('a deleted user is in backups until erased, and a backup made afterwards restores', async () => {
  const backedUp = async () => {
    expect(await target.cli(['backup', file])).toMatchObject({ status: 0 });
    return gunzipSync(readFileSync(file)).toString();
  };
  await target.admin.api('PUT', '/users/zebulon', { email: 'quixote@example.org' });
  await target.admin.api('DELETE', '/users/zebulon');
  expect(await backedUp()).toContain('quixote@example.org');

  const { users } = await target.admin.api('GET', '/deleted-users');
  await target.admin.api('DELETE', `/deleted-users/${users.find(({ name }) => name === 'zebulon').id}`);
  expect(await backedUp()).not.toMatch(/zebulon|quixote/);
  expect(readFileSync(join(target.data, 'access.db'), 'latin1')).not.toMatch(/zebulon|quixote/);

  expect(await target.cli(['restore', file, '--replace'])).toMatchObject({ status: 0 });
  const relative = target.stranger();
  relative.cookies.set('vitrine_session', decided.session);
  expect((await relative.api('GET', '/albums')).total).toBeGreaterThan(0);
});

describe('a backup of a tree', () => {
  let source, other;
  afterAll(() => Promise.all([source?.stop(), other?.stop()]));

  const stateOf = async ({ admin }) => ({
    collections: (await admin.api('GET', '/collections')).collections,
    albums: (await admin.api('GET', '/albums')).albums,
    waiting: (await admin.api('GET', '/review')).items,
  });
  const namesFor = async (visitor) => {
    const names = async (kind) => (await visitor.api('GET', `/${kind}`))[kind].map(({ name }) => name).sort();
    return [await names('collections'), await names('albums')];
  };

  test('keeps the ids, edits, policies and links of collections, what waits and what is missing', async () => {
    const folders = [
      'Kids/Emma/School',
      'Kids/Leo/Swim',
      'Kids/Old/Baby',
      'Work/Desk',
      'Work/Trips/Fair',
      'Work/Party',
    ];
    source = await startTreeGallery([...folders, 'Kids'].map((folder) => `${folder}/a.jpg`));
    const { admin, collections } = source;
    const relative = await source.signIn('relative');
    await source.shareCollection('Kids', { users: ['relative'], location: 'hidden' });
    await source.shareCollection('Kids/Leo', {});
    await source.shareCollection('Kids/Old', {});
    await source.shareCollection('Work', {});
    const coverPhotoId = (await source.album('Kids/Emma/School')).photos['a.jpg'].id;
    await admin.api('PATCH', `/collections/${collections.Kids}`, {
      name: 'Ours',
      description: 'Both',
      coverPhotoId,
    });
    const link = await admin.api('POST', '/shares', { collections: [collections['Kids/Emma']] });
    const moved = (key) => key.replace(/^Work\/(Trips|Party)/, 'Kids/$1');
    for (const folder of ['Work/Trips', 'Work/Party']) await source.library.move(folder, moved(folder));
    await source.library.remove('Kids/Old');
    await source.scan({ allowRemovals: true });
    const before = await stateOf(source);
    expect(before.waiting.map(({ target, path }) => `${target} ${path}`).sort()).toEqual([
      'album Kids/Party',
      'collection Kids/Trips',
    ]);
    const tree = join(scratch, 'tree.backup');
    expect(await source.cli(['backup', tree])).toMatchObject({ status: 0 });

    // This gallery's own scan gives the same ids to other folders.
    const { 'Kids/Old/Baby/a.jpg': baby, ...present } = source.files;
    other = await startStandalone({ files: await jpegs(['A/B/C/z.jpg']) });
    await other.scan();
    await other.library.remove('A');
    await other.library.put(
      Object.fromEntries(Object.entries(present).map(([key, bytes]) => [moved(key), bytes])),
    );
    await other.scan({ allowRemovals: true });
    expect(await other.cli(['restore', tree, '--replace'])).toMatchObject({ status: 0 });
    expect(await stateOf(other)).toEqual(before);
    await other.restart('SIGKILL');
    await other.scan({ full: true });
    expect(await stateOf(other)).toEqual(before);

    await other.library.put({
      'Kids/Old/Baby/a.jpg': baby,
      ...(await jpegs(['Kids/Emma/Camp/b.jpg', 'New/Day/c.jpg'])),
    });
    await other.scan();
    const [returning, guest] = [other.stranger(), other.stranger()];
    returning.cookies.set('vitrine_session', relative.cookies.get('vitrine_session'));
    await guest.post(new URL(link.url).pathname);
    expect(await namesFor(returning)).toEqual([
      ['Emma', 'Ours'],
      ['Camp', 'Kids', 'School'],
    ]);
    expect(await namesFor(guest)).toEqual([['Emma'], ['Camp', 'School']]);
    const ids = Object.fromEntries((await stateOf(other)).collections.map(({ path, id }) => [path, id]));
    expect(ids['Kids/Old']).toBe(collections['Kids/Old']);
    expect(ids.New).toBeGreaterThan(Math.max(...Object.values(collections)));
  });
});
