import { changeAlbum } from '../../services/catalog/albums.js';
import { buildManifest } from '../../services/catalog/manifests.js';
import { Views } from '../../services/gateway/view/views.js';
import { CATALOG_CHANGED } from '../../services/platform/bus/subjects.js';
import { jpegs } from '../support/pictures.js';
import { until } from '../support/wait.js';
import { startScanning } from './rig.js';

let rig;

beforeEach(async () => {
  rig = await startScanning();
  await rig.library.put(await jpegs(['a/1.jpg', 'a/2.jpg', 'b/1.jpg']));
});
afterEach(() => rig.stop());

/** Scans, and gives the revisions that were announced. The scan's end announces the last. */
async function announcedByScan() {
  const heard = [];
  const unsubscribe = rig.bus.subscribe(CATALOG_CHANGED, ({ revision }) => heard.push(revision));
  await rig.scan();
  const { revision } = await rig.catalog.GetRevision({});
  await until('the last revision', () => heard.includes(revision));
  unsubscribe();
  return heard;
}

test('new albums are announced when the scan ends, and a change to an album at once', async () => {
  const [revision, ...others] = await announcedByScan();
  expect(revision).toBeGreaterThan(0);
  expect(others).toEqual([]);
  await rig.library.put(await jpegs(['a/3.jpg']));
  expect(await announcedByScan()).toEqual([revision + 1, revision + 1]);
});

test("a viewer's pages outlast changes of access that leave their answer as it was, and no others", async () => {
  await rig.scan();
  await rig.publish('a/1.jpg');
  const views = new Views(rig.peers, rig.bus);
  const keyOf = async (credential = {}) => (views.expire(), (await views.of(credential)).cacheKey);
  const before = await keyOf();
  const { accessRevision } = await views.revisions();

  await rig.library.put(await jpegs(['private/c/1.jpg']));
  await rig.scan();
  await rig.setAlbumPolicy('b/1.jpg', { public: false, inherit: true });
  expect(await keyOf()).toBe(before);
  expect((await views.revisions()).accessRevision).toBeGreaterThan(accessRevision);

  await rig.setPhotoPolicy('a/2.jpg', { hidden: true });
  expect(await keyOf()).not.toBe(before);
  views.close();
});

/** Views that hear no event. `before` runs ahead of each call that they make, and gets its name. */
function viewsWith(before) {
  const client = (contract) =>
    Object.fromEntries(
      Object.entries(rig.peers.client(contract)).map(([name, call]) => [
        name,
        async (...args) => {
          await before(`${contract.home}.${name}`);
          return call(...args);
        },
      ]),
    );
  return new Views({ client }, { subscribe: () => () => undefined });
}

/** As a scan adds a copy of a hidden photo to a public album: its policy first. */
async function addHiddenCopy(key) {
  const { album, ...photo } = await rig.photo(key);
  const id = await rig.store.counters.add('photos', 1);
  await rig.admin.SetPolicy({ actor: { label: 'test' }, target: 'TARGET_PHOTO', ids: [id], policy: {} });
  await rig.store.photos.put([{ ...photo, id, media: { ...photo.media, caption: 'secret' } }]);
  const roster = await buildManifest(rig.store.photos, album.id);
  await changeAlbum(rig.store.albums, album.id, (stored) => ({ ...stored, roster }));
  await rig.store.counters.add('revision', 1);
  return id;
}

test('a library is not used until the scopes have been confirmed after it was read', async () => {
  await rig.scan();
  await rig.publish('a/1.jpg');
  const steps = {};
  const views = viewsWith((call) => steps[call]?.());
  await views.of({});

  let copy;
  steps['catalog.ListAlbumRevisions'] = async () => {
    copy ??= await addHiddenCopy('a/1.jpg');
    steps['access.GetRevision'] = () => Promise.reject(new Error('Access is down.'));
  };
  await rig.store.counters.add('revision', 1);
  views.expire();
  await expect(views.of({})).rejects.toThrow('Access is down.');
  await expect(views.of({})).rejects.toThrow('Access is down.');

  delete steps['catalog.ListAlbumRevisions'];
  delete steps['access.GetRevision'];
  expect((await views.of({})).photo(copy)).toBeUndefined();
  expect((await views.of({ apiToken: true })).photo(copy)).toMatchObject({ id: copy });
});

test('a search does not count a hidden photo that a scan adds while it runs', async () => {
  await rig.scan();
  await rig.publish('a/1.jpg');
  let copy;
  const views = viewsWith(async (call) => {
    if (call === 'catalog.QueryPhotos') copy ??= await addHiddenCopy('a/1.jpg');
  });
  const search = async (credential) => {
    const view = await views.of(credential);
    return view.searchAlbums(view.albums(), 'secret', { limit: 9 });
  };
  expect(await search({})).toEqual({ photoIds: [], total: 0, albumIds: [] });
  expect(await search({ apiToken: true })).toMatchObject({ photoIds: [copy], total: 1 });
});
