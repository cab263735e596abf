import { CatalogCache } from '../../services/gateway/view/catalog-cache.js';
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

test('a library is not used until the scopes have been confirmed after it was read', async () => {
  await rig.scan();
  const albumsInUse = [];
  const cache = new CatalogCache(rig.catalog, async () => {
    albumsInUse.push(cache.library.albums.length);
    if (albumsInUse.length === 1) throw new Error('Access is down.');
  });
  await expect(cache.lease.hold()).rejects.toThrow('Access is down.');
  expect(cache.lease.holds()).toBe(false);
  await cache.lease.hold();
  expect([albumsInUse, cache.library.albums.length]).toEqual([[0, 0], 2]);
});
