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
