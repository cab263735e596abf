// The first release scanned the files of library.json and stored this set. The albums Family and Edits are public,
// Edits/IMG_0100.JPG and Edits/IMG_E0200.JPG are hidden, and Private/IMG_0400.JPG is public by itself.
// `seenByStrangers` is what that release answered.
import { readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../services/platform/package-files.js';
import { CLUSTER, startCluster } from '../support/cluster.js';
import { download } from '../support/downloads.js';
import { folderLibrary, removeFolder, temporaryFolder } from '../support/files.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startStandalone } from '../support/standalone.js';
import { until } from '../support/wait.js';
import { copyDataFolder, fillDatabase } from './load.js';

const SET = packageFile('test/fixtures/stored/format-1-families');
const { photos, modifiedAt, seenByStrangers } = JSON.parse(readFileSync(join(SET, 'library.json'), 'utf8'));
const bytesOf = (key) => Buffer.from(photos[key], 'base64');
/** An empty value counts as unset, so this undoes what the test support sets. */
const DEFAULTS = { GALLERY_WATCH: '' };
const NEW_WORDS = ['Anna', 'Rosewood', 'Ben Example', 'hospital', 'Clara'];

/** `agree` is a way to show the withheld text. */
function upgradeTests(start, agree) {
  let root, library, gallery, stranger, report;
  const idOf = (key) => seenByStrangers[key].id;
  const photo = (visitor, key) => visitor.api('GET', `/photos/${idOf(key)}`);

  async function seenNow() {
    const seen = {};
    for (const folder of ['Family', 'Edits', 'Private']) {
      for (const { id, path } of Object.values((await gallery.album(folder)).photos)) {
        const { status, body } = await stranger.call('GET', `/photos/${id}`);
        if (status === 200) seen[path] = { id, caption: body.caption, keywords: body.keywords };
      }
    }
    return seen;
  }

  /** Those of NEW_WORDS that a stranger can read on a page or in the API, or find a photo by. */
  async function newWordsSeen() {
    const ids = ['tagged', 'print', 'takeout'].map((name) => idOf(`Family/${name}.jpg`));
    const { albumId } = await photo(stranger, 'Family/print.jpg');
    const paths = [`/album/${albumId}/`, ...ids.flatMap((id) => [`/photo/${id}/`, `/api/v1/photos/${id}`])];
    const text = (await Promise.all(paths.map((path) => stranger.text(path)))).join();
    const results = await Promise.all(NEW_WORDS.map((word) => stranger.text(`/?q=${word}`)));
    return NEW_WORDS.filter((word, at) => text.includes(word) || results[at].includes(`/album/${albumId}/`));
  }

  beforeAll(async () => {
    root = temporaryFolder();
    library = folderLibrary(join(root, 'photos'));
    for (const key of Object.keys(photos)) {
      await library.put({ [key]: bytesOf(key) });
      utimesSync(join(library.root, key), modifiedAt, modifiedAt);
    }

    gallery = await start(library.root, root);
    stranger = gallery.stranger();
    // The set's own scans are 1 and 2.
    report = await until('a scan that nobody asked for', async () => {
      const scan = await gallery.admin.api('GET', '/scans/3');
      return scan.finishedAt && scan;
    });
  }, 300_000);
  afterAll(async () => {
    await gallery?.stop();
    removeFolder(root);
  });

  test('reads the files again by itself, and is not held by those that it now skips', async () => {
    expect(report).toMatchObject({ state: 'done', counts: { photosMissing: 22 } });
    expect((await photo(stranger, 'Family/print.jpg')).takenAt).toBe('1984-08-12T15:00:00');
  });

  test('shows strangers what they saw, less a backup and an original that nobody had decided on', async () => {
    const gone = ['Family/tagged.jpg_original', 'Edits/IMG_0300.JPG'];
    const kept = Object.entries(seenByStrangers).filter(([key]) => !gone.includes(key));
    const seen = await seenNow();
    // The two versions have become one photo, which has the id of either.
    expect([idOf('Edits/IMG_0300.JPG'), idOf('Edits/IMG_E0300.JPG')]).toContain(
      seen['Edits/IMG_E0300.JPG'].id,
    );
    seen['Edits/IMG_E0300.JPG'].id = idOf('Edits/IMG_E0300.JPG');
    expect(seen).toEqual(Object.fromEntries(kept));
    for (const key of ['Edits/IMG_E0100.JPG', 'Edits/IMG_0200.JPG', 'Private/IMG_0400.JPG']) {
      const response = await stranger.request(`/original/${idOf(key)}/`, { redirect: 'follow' });
      expect(Buffer.from(await response.arrayBuffer())).toEqual(bytesOf(key));
    }
  });

  test('puts the files that it is the first to list on the review list', async () => {
    const waiting = Object.values((await gallery.album('Family')).photos).filter(({ waiting }) => waiting);
    expect(waiting.map(({ filename }) => filename).sort()).toEqual([
      'IMG_0500.MOV',
      'IMG_0600.DNG',
      'export.jxl',
      'scan.bmp',
    ]);
  });

  test('withholds new text, also after a restore, a full scan, new file times and a renamed folder', async () => {
    expect(await newWordsSeen()).toEqual([]);
    expect(report.problems).toContainEqual(
      expect.objectContaining({ path: 'Family', message: expect.stringContaining('--show-new-text') }),
    );
    const { body } = await download(gallery.admin, '/api/v1/backup');
    expect(await gallery.admin.status('/api/v1/restore?replace=true', { method: 'POST', body })).toBe(200);
    await gallery.scan({ full: true });
    for (const key of Object.keys(photos)) utimesSync(join(library.root, key), 1e9, 1e9);
    await gallery.scan();
    await library.move('Family', 'Ours');
    await gallery.scan({ full: true });
    await library.move('Ours', 'Family');
    await gallery.scan();
    expect(await newWordsSeen()).toEqual([]);
    expect((await photo(stranger, 'Family/print.jpg')).caption).toBe('A picnic');
  });

  test('shows what the owner writes afterwards, and no more', async () => {
    const sidecar = String(bytesOf('Family/print.xmp')).replace('Anna at Rosewood Lane', 'Anna by the mill');
    await library.put({ 'Family/print.xmp': sidecar });
    await gallery.scan();
    expect(await photo(stranger, 'Family/print.jpg')).toMatchObject({
      caption: 'Anna by the mill',
      keywords: ['picnic'],
    });
  });

  test('shows the rest once an admin agrees', async () => {
    const scanner = await gallery.signIn('scanner', { permissions: ['scan'] });
    expect((await scanner.call('POST', '/scans', { showNewText: true })).status).toBe(403);
    await agree(gallery);
    const { problems } = await gallery.scan({ full: true });
    expect(problems.map(({ path }) => path)).not.toContain('Family');
    expect(await photo(gallery.admin, 'Family/tagged.jpg')).toMatchObject({
      title: 'Clara learns to swim',
      people: ['Clara Example'],
    });
    expect(await newWordsSeen()).toEqual(expect.arrayContaining(['Anna', 'Rosewood', 'hospital']));
  });
}

async function agreeByCommand({ cli }) {
  expect(await cli(['scan', '--show-new-text'])).toMatchObject({ status: 0 });
}

async function agreeInReport({ signIn, scan }) {
  const owner = await signIn('owner', { permissions: ['admin'] });
  const reportPage = async () => owner.text(`/admin/scans/${(await scan()).id}/`);
  const question = await owner.post('/admin/scans/', { showNewText: 'on' });
  expect(await question.text()).toContain('This cannot be undone.');
  expect(await reportPage()).toContain('name="showNewText"');
  await owner.post('/admin/scans/', { showNewText: 'on', confirmed: '1' });
  expect(await reportPage()).not.toContain('name="showNewText"');
}

describe('an upgraded standalone gallery', () => {
  upgradeTests((folder, root) => {
    const data = join(root, 'data');
    copyDataFolder(SET, data, folder);
    return startStandalone({ photos: folder, env: { ...DEFAULTS, GALLERY_DATA: data } });
  }, agreeInReport);
});

describeWith(CLUSTER, 'an upgraded cluster', () => {
  upgradeTests(
    (folder) =>
      startCluster({
        photos: folder,
        env: DEFAULTS,
        replicas: 1,
        fillDatabase: (url) => fillDatabase(SET, url),
      }),
    agreeByCommand,
  );
});
