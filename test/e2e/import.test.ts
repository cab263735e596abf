import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readDump } from '../../services/cli/myks/dump.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import {
  EXPECTED,
  expectMyksAnswers,
  MYKS_SETTINGS,
  myksFile,
  myksJson,
  myksPhotos,
} from '../support/myks.js';
import { jpeg, jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';

const scratch = temporaryFolder();
const SOME = ['anonymous', 'user1'];
/** Album 4 of the dumps, which is public. Its photo 71 is hidden. */
const WEDDING = '2012_09_08_Wedding 7';
let files;
let gallery;

beforeAll(async () => (files = await myksPhotos()));
afterEach(() => gallery?.stop());
afterAll(() => removeFolder(scratch));

async function start(photos, env = MYKS_SETTINGS) {
  gallery = await startStandalone({ files: photos, env });
  await gallery.scan();
}

function saved(content) {
  const file = join(scratch, 'dump.json');
  writeFileSync(file, content);
  return file;
}

async function imported(file = myksFile('dump.json'), ...flags) {
  const { status, output } = await gallery.cli(['import', 'myks', file, ...flags]);
  expect({ status, output }).toMatchObject({ status: 0 });
  return output;
}

const state = () =>
  Promise.all(['/albums', '/history', '/users'].map((path) => gallery.admin.api('GET', path)));

async function refused(file, message) {
  const before = await state();
  expect(await gallery.cli(['import', 'myks', file])).toMatchObject({
    status: 1,
    output: expect.stringMatching(message),
  });
  expect(await state()).toEqual(before);
}

test('after a scan, every viewer gets what myks-gallery gave them, also after more scans and imports', async () => {
  await start(files);
  const scanned = await state();
  expect(await imported(undefined, '--dry-run')).toContain('would add 9 users, 3 groups and 53 policies');
  expect(await state()).toEqual(scanned);

  expect(await imported()).toMatch(/Passwords are not carried.*vitrine link user1.*OIDC/s);
  expect(await gallery.admin.api('GET', '/users/user8')).toMatchObject({
    disabled: true,
    groups: ['family'],
  });
  expect((await gallery.admin.api('GET', '/users/user7')).permissions).toEqual(['scan']);
  expect((await gallery.admin.api('GET', '/users/owner')).permissions).toEqual(['admin']);
  const once = await state();
  expect(await imported(myksFile('dump-natural.json'))).toContain('Added 0 users, 0 groups and 0 policies');
  expect(await state()).toEqual(once);

  await gallery.scan({ full: true });
  await gallery.restart('SIGKILL');
  await expectMyksAnswers(gallery, files);
  const names = myksJson('dump.json').flatMap(({ model, pk, fields }) =>
    model === 'gallery.album' ? { id: pk, name: fields.name, date: fields.date } : [],
  );
  expect((await gallery.admin.api('GET', '/albums')).albums.toReversed()).toMatchObject(names);

  await gallery.library.put(await jpegs(['2020_01_01_Later/a.jpg']));
  await gallery.scan();
  expect((await gallery.album('2020_01_01_Later')).id).toBeGreaterThan(27);
});

test('before the photos are there, from a dump as PowerShell saves it, with names decomposed on disk', async () => {
  await start({});
  const rows = [{ model: 'sessions.session', pk: 'abc', fields: {} }, ...myksJson('dump-natural.json')];
  const text = JSON.stringify(rows, null, 2).replaceAll('\n', '\r\n');
  expect(await imported(saved(Buffer.from(`\ufeff${text}\r\n`, 'utf16le')))).toContain(
    '103 photos of the dump were not found',
  );
  await gallery.library.put(
    Object.fromEntries(Object.entries(files).map(([key, bytes]) => [key.normalize('NFD'), bytes])),
  );
  await gallery.scan();
  await expectMyksAnswers(gallery, files);
});

/** The dump and its files in a tree. Every other album is inside the folder of the album before it. */
function nested() {
  const rows = myksJson('dump.json');
  const folders = new Map();
  for (const [index, { fields }] of rows.filter(({ model }) => model === 'gallery.album').entries()) {
    const holder = index % 2 ? [...folders.values()].at(-1) : `Family/Box ${index % 3}`;
    folders.set(fields.dirpath, `${holder}/${fields.dirpath}`);
    fields.dirpath = folders.get(fields.dirpath);
  }
  const moved = Object.entries(files).map(([key, bytes]) => {
    const [folder, name] = key.split('/');
    return [`${folders.get(folder) ?? folder}/${name}`, bytes];
  });
  const patterns = EXPECTED.patterns.map(([category, pattern]) => [category, `(?:.*/)?${pattern}`]);
  return {
    dump: saved(JSON.stringify(rows)),
    photos: Object.fromEntries(moved),
    env: { GALLERY_PATTERNS: JSON.stringify(patterns) },
  };
}

test('nested folders give the same answers and tell nobody of a collection, and a shared one is refused', async () => {
  const { dump, photos, env } = nested();
  await start(photos, env);
  const { collections } = await gallery.admin.api('GET', '/collections');
  const { id } = collections.find(({ path }) => path === 'Family');
  // An album that had no policy in myks-gallery would follow this collection.
  await gallery.admin.api('PUT', `/collections/${id}/policy`, { public: true });
  await refused(dump, /overwrite a decision.*Family/s);
  await gallery.admin.api('DELETE', `/collections/${id}/policy`);

  await imported(dump);
  await gallery.scan({ full: true });
  await expectMyksAnswers(gallery, files, SOME);
  for (const visitor of [gallery.stranger(), await gallery.signIn('user1')]) {
    expect((await visitor.api('GET', '/collections')).total).toBe(0);
    expect(await visitor.text('/?show_public')).not.toMatch(/Family|Box \d/);
  }
  await gallery.admin.api('PUT', `/collections/${id}/policy`, { users: ['user1'] });
  const { albums } = await gallery.admin.api('GET', '/albums');
  expect(await gallery.admin.api('GET', `/collections/${id}/reach`)).toMatchObject({
    albumCount: albums.length,
  });
});

test('files that are all alike keep their own ids and policies', async () => {
  const bytes = await jpeg();
  const alike = Object.fromEntries(EXPECTED.files.map((key) => [key, bytes]));
  await start(alike);
  await imported();
  await gallery.scan({ full: true });
  await expectMyksAnswers(gallery, alike, SOME);
});

test('a name and a date that were edited outlast scans, and other names follow their folders', async () => {
  await start(files);
  const rows = myksJson('dump.json');
  Object.assign(rows.find(({ model, pk }) => model === 'gallery.album' && pk === 2).fields, {
    name: 'Edited',
    date: '1999-12-31',
  });
  await imported(saved(JSON.stringify(rows)));
  await gallery.library.move('2012_06_01_Snow in Paris 5', '2012_06_02_Moved');
  await gallery.library.move(WEDDING, '2012_09_09_Renamed');
  await gallery.scan();
  expect(await gallery.album('2012_06_02_Moved')).toMatchObject({
    id: 2,
    name: 'Edited',
    date: '1999-12-31',
  });
  expect(await gallery.album('2012_09_09_Renamed')).toMatchObject({
    id: 4,
    name: 'Renamed',
    date: '2012-09-09',
  });
});

test('part-way nothing is shown, and running it again completes it', async () => {
  await start(files);
  await gallery.admin.api('POST', '/import?step=ids', readDump(JSON.stringify(myksJson('dump.json'))));
  await gallery.restart('SIGKILL');
  await gallery.scan();
  expect((await gallery.stranger().api('GET', '/albums')).total).toBe(0);
  await imported();
  await expectMyksAnswers(gallery, files, SOME);
});

test('without patterns, a file that myks-gallery left out stays hidden', async () => {
  await start({ ...files, ...(await jpegs([`${WEDDING}/private.jpeg`])) }, {});
  expect(await imported()).toContain('1 of them were hidden');
  await expectMyksAnswers(gallery, files, ['anonymous']);
});

test('a hidden photo that was renamed since the dump stays hidden', async () => {
  const hidden = myksJson('dump.json').find(({ model, pk }) => model === 'gallery.photo' && pk === 71).fields
    .filename;
  const { [`${WEDDING}/${hidden}`]: bytes, ...others } = files;
  await start({ ...others, [`${WEDDING}/renamed.jpg`]: bytes });
  await imported();
  await expectMyksAnswers(gallery, files, ['anonymous']);
});

test('a bad dump, or one that would overwrite a decision, is refused and changes nothing', async () => {
  await start(files);
  const dump = myksFile('dump.json');
  const rows = myksJson('dump.json');
  await refused(saved(JSON.stringify(rows).slice(0, 20_000)), /cut short/);
  await refused(
    saved(JSON.stringify(rows.filter(({ model }) => model !== 'auth.group'))),
    /names the group 1, which is not in it/,
  );
  await refused(join(scratch, 'none.json'), /cannot be read: no such file/);

  const { id } = await gallery.album(WEDDING);
  const share = await gallery.admin.api('POST', '/shares', { albums: [id] });
  await refused(dump, /overwrite a decision.*Wedding 7.*has a policy or a share link/);
  await gallery.admin.api('DELETE', `/shares/${share.id}`);
  await gallery.admin.api('PATCH', `/albums/${id}`, { description: 'Mine' });
  await refused(dump, /Wedding 7.*was edited/);
  await gallery.admin.api('PATCH', `/albums/${id}`, { description: '' });
  await gallery.admin.api('PUT', '/users/user1', { permissions: ['view'] });
  await refused(dump, /the user "user1" has other/);
  await gallery.admin.api('DELETE', '/users/user1');
  await gallery.admin.api('PUT', `/albums/${id}/policy`, { public: true });
  await gallery.admin.api('DELETE', `/albums/${id}/policy`);

  await imported();
  const { entries } = await gallery.admin.api('GET', '/history');
  expect(entries.filter(({ undoable }) => undoable)).toEqual([]);
  await gallery.admin.api('PUT', '/albums/4/policy', {});
  await refused(dump, /album 4 has another policy/);
  await gallery.admin.api('DELETE', '/albums/4/policy');
  await refused(dump, /the policy of album 4 was removed/);
});
