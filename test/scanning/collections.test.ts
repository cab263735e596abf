// How scans keep the tree of collections, and that no change of folders shows an album to someone new.
import { mkdirSync, rmdirSync } from 'node:fs';
import { ACCESS, COLLECTIONS } from '../../services/platform/rpc/contracts.js';
import { foldersOf, NOBODY, PUBLIC, SHARED } from './folders.js';
import { startScanning } from './rig.js';

let rig;
beforeEach(async () => {
  rig = await startScanning();
});
afterEach(() => rig.stop());

const { put, scan, pathOf, move, copy, visibleFolders, expectState, family } = foldersOf(() => rig);
const paths = async () =>
  (await rig.store.collections.all()).flatMap(({ path, missing }) => (missing ? [] : path)).sort();

test('each folder with albums below it is a collection, named without its date', async () => {
  await put({ 'Holidays/2015 California/Day 1': 1, Holidays: 3, Flat: 5, '2019/03/Spring': 7 });
  await scan();
  const names = Object.fromEntries(
    (await rig.store.collections.all()).map((each) => [each.path, each.scannedName]),
  );
  expect(names).toEqual({
    Holidays: 'Holidays',
    'Holidays/2015 California': 'California',
    2019: '2019',
    '2019/03': '03',
  });
  await rig.setCollectionPolicy('Holidays', PUBLIC);
  await expectState(
    ['Holidays/2015 California/Day 1', 'Holidays'].sort((a, b) => (`${a}/3` < `${b}/3` ? -1 : 1)),
  );
});

test('a scan with nothing changed writes nothing to the journal, and a dry run only tells', async () => {
  await family();
  const revision = async () => (await rig.peers.client(ACCESS).GetRevision({})).revision;
  const before = await revision();
  await scan();
  await move('Private/Tax', 'Kids/Old/Tax');
  await put({ 'Private/Bank': 60 });
  const { problems, changes } = await rig.scan({ dryRun: true });
  expect([...problems, ...changes].map(({ code }) => code)).toContain('collection-moved');
  expect(await revision()).toBe(before);
  expect(await paths()).not.toContain('Kids/Old');
});

test('folders below the 32nd belong to that one', async () => {
  const deep = Array.from({ length: 40 }, (_, index) => `d${index}`).join('/');
  await put({ [deep]: 1 });
  await scan();
  await rig.setCollectionPolicy('d0', PUBLIC);
  expect(await paths()).toHaveLength(32);
  await expectState([deep]);
});

describe('with no review', () => {
  test('a new album, and one that nobody had decided on, follow a shared collection', async () => {
    await family();
    await put({ 'Kids/Mia/2020': 60 });
    await move('Inbox/New', 'Kids/Emma/New');
    await put({ 'Inbox/Later': 70 });
    mkdirSync(pathOf('Inbox/New'));
    await scan();
    expect(await visibleFolders()).toEqual([
      'Kids/Emma/2018',
      'Kids/Emma/New',
      'Kids/Leo/2018',
      'Kids/Mia/2020',
    ]);
    expect(await rig.waitingFolders()).toEqual({});
  });

  test.each(['Children', 'Family/Kids', 'Family/Children', 'Private/Kids'])(
    'a collection that becomes %s keeps its id, policy and edits',
    async (path) => {
      await family();
      const [kids, leo] = [await rig.collection('Kids'), await rig.collection('Kids/Leo')];
      await rig.peers.client(COLLECTIONS).EditCollection({ id: kids.id, name: 'Ours' });
      await move('Kids', path);
      await scan();
      expect(await rig.collection(path)).toMatchObject({ id: kids.id, name: 'Ours' });
      expect((await rig.collection(`${path}/Leo`)).id).toBe(leo.id);
      await expectState([`${path}/Emma/2018`, `${path}/Leo/2018`]);
    },
  );

  test('two collections swap names', async () => {
    await family();
    await move('Kids', 'swap');
    await move('Private', 'Kids');
    await move('swap', 'Private');
    await scan();
    await expectState(['Private/Emma/2018', 'Private/Leo/2018']);
  });

  test('a collection is renamed by copying and then deleting', async () => {
    await family();
    const { id } = await rig.collection('Kids');
    copy('Kids', 'Children');
    await scan();
    await expectState(SHARED);
    await rig.library.remove('Kids');
    await scan();
    expect((await rig.collection('Children')).id).toBe(id);
    await expectState(['Children/Emma/2018', 'Children/Leo/2018']);
  });

  test('an album moves within its collection, or out of it and back', async () => {
    await family();
    await move('Kids/Leo/2018', 'Kids/Emma/Leo');
    await scan();
    await expectState(['Kids/Emma/2018', 'Kids/Emma/Leo']);
    await move('Kids/Emma/Leo', 'Inbox/Leo');
    await scan();
    await expectState(['Kids/Emma/2018']);
    await move('Inbox/Leo', 'Kids/Leo/2018');
    await scan();
    await expectState(SHARED);
  });

  test('a disk goes and comes back', async () => {
    await family();
    const { id } = await rig.collection('Kids/Leo');
    await move('Kids/Leo', '../disk');
    mkdirSync(pathOf('Kids/Leo'));
    await scan();
    rmdirSync(pathOf('Kids/Leo'));
    await move('../disk', 'Kids/Leo');
    await scan();
    expect((await rig.collection('Kids/Leo')).id).toBe(id);
    await expectState(SHARED);
  });

  test('a shared collection gains an album as it loses most, is copied to a new disk, or comes back', async () => {
    await put({ 'Show/A': 1, 'Show/B': 3, 'Show/C': 5, Flat: 7 });
    await scan();
    await rig.setCollectionPolicy('Show', PUBLIC);
    for (const folder of ['Show/B', 'Show/C']) await rig.library.remove(folder);
    await put({ 'Show/D': 9 });
    await scan();
    await move('Show', '../old');
    copy('../old', 'Show');
    await put({ 'Show/E': 11 });
    await scan();
    await move('Show', '../disk');
    await scan();
    await move('../disk', 'Show');
    await put({ 'Show/F': 13 });
    await scan();
    await expectState(['Show/A', 'Show/D', 'Show/E', 'Show/F']);
  });

  test('a shared collection is flattened to one folder of photos', async () => {
    await put({ 'Trip/Day 1': 1 });
    await scan();
    await rig.setCollectionPolicy('Trip', PUBLIC);
    await move('Trip/Day 1', 'flat');
    await rig.library.remove('Trip');
    await move('flat', 'Trip');
    await scan();
    await expectState(['Trip']);
  });
});

describe('nobody new sees an album when', () => {
  async function closedPair() {
    await family();
    await put({ 'Private/Bank': 60, 'Private/Will': 70 });
    await scan();
  }

  test('it is moved from a closed collection into a shared one, until the owner accepts that', async () => {
    await closedPair();
    await move('Private/Tax', 'Kids/Tax');
    await scan();
    await expectState(SHARED, { 'Kids/Tax': 'FOLDER_MOVED' });
    const albumIds = [(await rig.photo('Kids/Tax/40.jpg')).albumId];
    const { revision } = await rig.review.SettleReviews({ actor: {}, albumIds, verdict: 'VERDICT_ACCEPT' });
    await scan();
    await expectState([...SHARED, 'Kids/Tax']);
    await rig.admin.Undo({ actor: {}, revision });
    await expectState(SHARED, { 'Kids/Tax': 'FOLDER_MOVED' });
    await move('Kids/Tax', 'Private/Tax');
    await scan();
    await expectState(SHARED);
  });

  test('it is moved there by way of a folder that nobody has decided on', async () => {
    await closedPair();
    await move('Private/Tax', 'Inbox/Tax');
    await scan();
    await move('Inbox', 'Kids/Inbox');
    await scan();
    await expectState(['Kids/Emma/2018', 'Kids/Inbox/New', 'Kids/Leo/2018'], {
      'Kids/Inbox/Tax': 'FOLDER_MOVED',
    });
  });

  test('a collection that followed a closed one is moved', async () => {
    await closedPair();
    await put({ 'Private/Letters/Old': 80 });
    await scan();
    await move('Private/Letters', 'Kids/Letters');
    await scan();
    await expectState(SHARED, { 'Kids/Letters/': 'FOLDER_MOVED' });
  });

  test.each(['Private/Tax', 'Kids/Leo/Doctor'])('%s is copied', async (folder) => {
    await family();
    copy(folder, 'Kids/Copy');
    await scan();
    await expectState(SHARED, { 'Kids/Copy': 'FOLDER_COPIED' });
  });

  test('a closed album is split', async () => {
    await family();
    await move('Kids/Leo/Doctor/30.jpg', 'Kids/Leo/Visit/30.jpg');
    await scan();
    await expectState(SHARED, { 'Kids/Leo/Visit': 'FOLDER_COPIED' });
  });

  test("a closed album's folder gains a subfolder", async () => {
    await family();
    await put({ 'Kids/Leo/Doctor/X-rays': 60 });
    await scan();
    await expectState(SHARED, { 'Kids/Leo/Doctor/': 'FOLDER_COPIED' });
  });

  test('a closed album goes, and another comes beside it, in that scan or a later one', async () => {
    await family();
    await rig.library.remove('Kids/Leo/Doctor');
    await put({ 'Kids/Leo/Export': 60 }, { takenAt: '' });
    await scan();
    await put({ 'Kids/Leo/More/Export': 70, 'Kids/Emma/2019': 80 });
    await scan();
    await expectState(['Kids/Emma/2018', 'Kids/Emma/2019', 'Kids/Leo/2018'], {
      'Kids/Leo/Export': 'FOLDER_GONE',
      'Kids/Leo/More/': 'FOLDER_GONE',
    });
  });

  test("a closed album's photos are exported into a folder above it", async () => {
    await family();
    await put({ Kids: 60 });
    await scan();
    await rig.library.remove('Kids/Leo/Doctor');
    await put({ Kids: 70 }, { takenAt: '' });
    await scan();
    expect(await rig.waiting()).toEqual({
      'Kids/70.jpg': 'RESTRICTED_GONE',
      'Kids/71.jpg': 'RESTRICTED_GONE',
    });
  });

  test('a shared collection is poured into a new folder with other albums', async () => {
    await family();
    await move('Kids', 'All');
    await move('Inbox/New', 'All/New');
    await scan();
    await put({ 'All/Later': 60 });
    await scan();
    await expectState(['All/Emma/2018', 'All/Leo/2018'], {
      'All/New': 'COLLECTION_IN_DOUBT',
      'All/Later': 'COLLECTION_IN_DOUBT',
    });
  });

  test.each(['between two scans', 'after a scan'])(
    'a shared folder is deleted, and one of its name is made %s',
    async (when) => {
      await put({ 'Show/Best': 1, Flat: 3 });
      await scan();
      await rig.setCollectionPolicy('Show', PUBLIC);
      await rig.library.remove('Show');
      if (when === 'after a scan') await scan();
      await put({ 'Show/Other': 5 });
      await scan();
      await expectState([], { 'Show/Other': 'COLLECTION_IN_DOUBT' });
    },
  );

  describe('a shared folder is deleted, and made anew with other albums', () => {
    async function deleteShared(when) {
      await put({ 'Show/Best': 1, 'Show/Rest': 3, Flat: 5 });
      await scan();
      await rig.setCollectionPolicy('Show', PUBLIC);
      copy('Show', '../backup');
      await rig.library.remove('Show');
      if (when === 'after a scan') await scan();
      await put({ 'Show/Other': 7 });
    }

    test.each(['between two scans', 'after a scan'])('and a copy of one of its own, %s', async (when) => {
      await deleteShared(when);
      copy('../backup/Best', 'Show/Best');
      await scan();
      await expectState(['Show/Best'], { 'Show/Other': 'COLLECTION_IN_DOUBT' });
    });

    test('of which one has the name of its own', async () => {
      await deleteShared('between two scans');
      await put({ 'Show/Best': 9 });
      await scan();
      await expectState([], { 'Show/Other': 'COLLECTION_IN_DOUBT' });
    });

    test('and a copy, and the scan is killed once that copy is stored', async () => {
      await deleteShared('after a scan');
      copy('../backup/Best', 'Show/Best');
      rig.hooks.afterWrite = async () => {
        if (await rig.photo('Show/Best/1.jpg')) throw new Error('killed');
      };
      expect((await rig.attempt()).state).toBe('SCAN_STATE_RUNNING');
      rig.hooks.afterWrite = async () => undefined;
      await scan();
      await expectState(['Show/Best'], { 'Show/Other': 'COLLECTION_IN_DOUBT' });
    });
  });

  test('the owner closes a copy of a shared collection, and deletes the source', async () => {
    await family();
    copy('Kids', 'Copy');
    await scan();
    await rig.setCollectionPolicy('Copy', NOBODY);
    await rig.library.remove('Kids');
    await scan();
    await expectState([]);
  });

  test('the policy asks for review', async () => {
    await family();
    await rig.setCollectionPolicy('Kids', { ...PUBLIC, review: true });
    await put({ 'Kids/Emma/2019': 60, 'Kids/Emma/2018': 12 });
    await scan();
    await expectState(SHARED, { 'Kids/Emma/2019': 'REQUESTED' });
    expect(await rig.waiting()).toEqual({
      'Kids/Emma/2018/12.jpg': 'REQUESTED',
      'Kids/Emma/2018/13.jpg': 'REQUESTED',
    });
  });
});

test('killed after any write, a scan shows nothing that its end would not, and the next one finishes it', async () => {
  for (let writes = 1, killed = true; killed; writes += 1) {
    await family();
    await put({ 'Private/Bank': 60, 'Private/Will': 70, 'Inbox/Stays': 80, 'Inbox/Too': 90 });
    await scan();
    await move('Private/Tax', 'Kids/Tax');
    copy('Private/Bank', 'Kids/Bank');
    await rig.library.remove('Inbox/New/50.jpg');
    await move('Inbox/New', 'Kids/New');
    await move('Kids/Emma', 'Kids/Emmy');
    let left = writes;
    killed = false;
    rig.hooks.afterWrite = async () => {
      expect((await rig.visibleKeys()).filter((key) => /\/(30|31|40|41|50|60|61)\.jpg/.test(key))).toEqual(
        [],
      );
      if (--left !== 0) return;
      killed = true;
      throw new Error('killed');
    };
    await rig.attempt({ allowRemovals: true });
    await scan();
    await expectState(['Kids/Emmy/2018', 'Kids/Leo/2018', 'Kids/New'], {
      'Kids/Tax': 'FOLDER_MOVED',
      'Kids/Bank': 'FOLDER_COPIED',
    });
    await rig.stop();
    rig = await startScanning();
  }
});
