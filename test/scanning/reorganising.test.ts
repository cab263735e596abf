// Folders that are reorganised in several steps, or whose places are used again.
import { mkdirSync } from 'node:fs';
import { DAY_MS } from '../../services/platform/time.js';
import { foldersOf, NOBODY, PUBLIC, SHARED } from './folders.js';
import { startScanning } from './rig.js';

let rig;
beforeEach(async () => {
  rig = await startScanning();
});
afterEach(() => rig.stop());

const { put, scan, pathOf, move, copy, expectState, family } = foldersOf(() => rig);

/** Kids/Secret is a closed collection in a public one. */
async function secret() {
  await family();
  await put({ 'Kids/Secret/One': 60, 'Kids/Secret/Two': 70 });
  await scan();
  await rig.setCollectionPolicy('Kids/Secret', NOBODY);
}

/** A scan that ran so long ago that nothing waits any more beside what it found missing. */
async function scanLongAgo() {
  const { now } = Date;
  Date.now = () => now() - 40 * DAY_MS;
  try {
    await scan();
  } finally {
    Date.now = now;
  }
}

describe("a closed folder's place stays closed when", () => {
  test('its albums are filed elsewhere and new ones take their place', async () => {
    await secret();
    await move('Kids/Secret', 'Archive');
    await put({ 'Kids/Secret/Three': 80 });
    await scan();
    await expectState(SHARED, { 'Kids/Secret/': 'FOLDER_COPIED' });
  });

  test('it was emptied long ago and is filled again', async () => {
    await secret();
    const { id } = await rig.collection('Kids/Secret');
    await move('Kids/Secret', 'Archive');
    mkdirSync(pathOf('Kids/Secret'));
    await scanLongAgo();
    await put({ 'Kids/Secret/Three': 80 });
    await scan();
    await expectState(SHARED);
    expect((await rig.collection('Kids/Secret')).id).toBe(id);
  });

  test('it was an album that went long ago, and other photos come', async () => {
    await family();
    await rig.library.remove('Kids/Leo/Doctor');
    await scanLongAgo();
    await put({ 'Kids/Leo/Doctor': 60 });
    await scan();
    await expectState(SHARED, { 'Kids/Leo/Doctor': 'FOLDER_COPIED' });
  });

  test('it comes back with a subfolder', async () => {
    await family();
    await move('Kids/Leo/Doctor', '../disk');
    await scan();
    await move('../disk', 'Kids/Leo/Doctor');
    await put({ 'Kids/Leo/Doctor/X-rays': 60 });
    await scan();
    await expectState(SHARED, { 'Kids/Leo/Doctor/': 'FOLDER_COPIED' });
  });

  test('it gains files of another category', async () => {
    await family();
    await put({ 'Kids/Leo/Doctor': 60 });
    const patterns = [
      ['Scans', '.*/6\\d\\.jpg'],
      ['', '.*'],
    ];
    await rig.scan({ patterns });
    await expectState(SHARED, { 'Kids/Leo/Doctor': 'FOLDER_COPIED' });
  });
});

describe('what left a closed collection waits in a shared one, though', () => {
  test('it left inside a folder, and was taken out of that', async () => {
    await family();
    await put({ 'Private/Old/Bank': 60, 'Private/Old/Will': 70 });
    await scan();
    for (const [from, to] of [
      ['Private/Old', 'Inbox/Old'],
      ['Inbox/Old/Bank', 'Inbox/Bank'],
      ['Inbox/Bank', 'Kids/Bank'],
    ]) {
      await move(from, to);
      await scan();
    }
    await expectState(SHARED, { 'Kids/Bank': 'FOLDER_MOVED' });
  });

  test('a scan ran while its files were leaving', async () => {
    await family();
    for (const name of ['40.jpg', '41.jpg']) {
      await move(`Private/Tax/${name}`, `Inbox/Tax/${name}`);
      await scan();
    }
    await move('Inbox/Tax', 'Kids/Tax');
    await scan();
    await expectState(SHARED, { 'Kids/Tax': 'FOLDER_MOVED' });
  });
});

test('an album that is merged into a subfolder of a moved collection waits', async () => {
  await family();
  await move('Kids', 'All');
  await move('Inbox/New', 'All/Leo/New');
  await scan();
  await expectState(['All/Emma/2018', 'All/Leo/2018'], { 'All/Leo/New': 'COLLECTION_IN_DOUBT' });
});

test('an album that returns with new photos waits where the policy asks for review', async () => {
  await family();
  await rig.setCollectionPolicy('Kids', { ...PUBLIC, review: true });
  await move('Kids/Leo/2018', 'Inbox/Leo');
  await scan();
  await put({ 'Inbox/Leo': 60 });
  await scan();
  await move('Inbox/Leo', 'Kids/Leo/2018');
  await scan();
  await expectState(['Kids/Emma/2018'], { 'Kids/Leo/2018': 'REQUESTED' });
});

describe('a collection keeps its id and policy when a scan runs', () => {
  test.each(['moved', 'deleted after copying'])('while its albums are being %s', async (how) => {
    await family();
    const { id } = await rig.collection('Kids');
    if (how !== 'moved') {
      copy('Kids', 'Children');
      await scan();
    }
    const leave = (path) =>
      how === 'moved' ? move(path, path.replace('Kids', 'Children')) : rig.library.remove(path);
    await leave('Kids/Emma');
    await scan();
    await leave('Kids/Leo');
    await rig.library.remove('Kids');
    await scan();
    expect((await rig.collection('Children')).id).toBe(id);
    // The owner may have moved the first one out to hide it.
    await expectState(['Children/Leo/2018'], {
      'Children/Emma/': 'COLLECTION_IN_DOUBT',
      'Children/Emma/2018': 'COLLECTION_IN_DOUBT',
    });
  });
});

test('a folder with albums of its own does not become the collection whose last albums it gets', async () => {
  await family();
  const { id } = await rig.collection('Inbox');
  await move('Kids/Emma', 'Inbox/Emma');
  await scan();
  await move('Kids/Leo', 'Inbox/Leo');
  await rig.library.remove('Kids');
  await scan();
  expect((await rig.collection('Inbox')).id).toBe(id);
  await expectState([]);
});
