import { ACCESS } from '../../services/platform/rpc/contracts.js';
import { caseFile } from '../support/media/ffmpeg.js';
import { jpeg } from '../support/pictures.js';
import { startScanning } from './rig.js';

let rig;
beforeEach(async () => {
  rig = await startScanning();
});
afterEach(() => rig.stop());

test('an edit in a format that the first release skipped waits before it stands in for a shared photo', async () => {
  await rig.library.put({ 'a/1.jpg': await jpeg() });
  await rig.scan();
  await rig.publish('a/1.jpg');
  const [photo] = await rig.store.photos.get([(await rig.photo('a/1.jpg')).id]);
  await rig.store.photos.put([{ ...photo, media: { ...photo.media, readerVersion: 0 } }]);
  await rig.library.put({ 'a/1-edited.bmp': caseFile('bmp-jxl/scan.bmp') });
  await rig.scan();
  expect([await rig.visibleKeys(), await rig.waiting()]).toEqual([
    [],
    { 'a/1-edited.bmp': 'NOT_SHOWN_BEFORE' },
  ]);
});

test("a sidecar's position that only the upgrade read is withheld until the owner agrees", async () => {
  await rig.library.put({ 'a/1.jpg': await jpeg() });
  await rig.scan();
  const [photo] = await rig.store.photos.get([(await rig.photo('a/1.jpg')).id]);
  await rig.store.photos.put([{ ...photo, media: { ...photo.media, readerVersion: 0 } }]);
  const geoData = { latitude: 48.85, longitude: 2.35 };
  await rig.library.put({
    'a/1.jpg.json': JSON.stringify({ title: '1.jpg', photoTakenTime: { timestamp: '1500000000' }, geoData }),
  });
  const positionAfter = (options) =>
    rig.scan(options).then(async () => (await rig.photo('a/1.jpg')).media.position);
  expect(await positionAfter({})).toBeNull();
  expect(await positionAfter({ full: true })).toBeNull();
  expect(await positionAfter({ showNewText: true })).toEqual(geoData);
});

test('a scanner of the first release gets no scan once there is a collection', async () => {
  await rig.library.put({ 'a/b/1.jpg': await jpeg() });
  await rig.scan();
  await rig.scanning.QueueScan({});
  expect((await rig.scanning.ClaimScan({})).scan).toBeNull();
  expect((await rig.scanning.ClaimScan({ knowsCollections: true })).scan).not.toBeNull();
});

test('a gateway of the first release gets no scope in which it would show a photo that waits', async () => {
  const access = rig.peers.client(ACCESS);
  await rig.admin.PutUser({ actor: {}, name: 'aunt', permissions: { values: ['PERMISSION_VIEW'] } });
  const asAunt = { apiToken: true, viewAs: { user: 'aunt' } };
  expect((await access.Resolve(asAunt)).scope.everything).toBe(true);
  await rig.review.RestrictPhotos({ reviews: [{ photoIds: [1], reason: 'REVIEW_REASON_REQUESTED' }] });
  await expect(access.Resolve(asAunt)).rejects.toMatchObject({ kind: 'unavailable' });
  expect((await access.Resolve({ ...asAunt, knowsReviews: true })).scope.ownPolicyPhotoIds).toEqual([1]);
});
