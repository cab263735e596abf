import { startScanning } from '../../test/scanning/rig.js';
import { jpegs } from '../../test/support/pictures.js';
import { findItems } from './prepare.js';

let rig;
beforeAll(async () => (rig = await startScanning()));
afterAll(() => rig?.stop());

test('a photo whose content a scan has changed since the check is left out', async () => {
  await rig.library.put(await jpegs(['Trip/a.jpg', 'Trip/b.jpg', 'Trip/hidden.jpg']));
  await rig.scan();
  await rig.setPhotoPolicy('Trip/hidden.jpg', {});
  const checked = [await rig.photo('Trip/a.jpg'), await rig.photo('Trip/b.jpg')];
  await rig.library.put({ 'Trip/b.jpg': rig.bytesOf('Trip/hidden.jpg') });
  await rig.scan();

  const items = await findItems(rig.catalog, {
    albumId: checked[0].albumId,
    folders: [],
    photoIds: checked.map(({ id }) => id),
    contentVersions: checked.map(({ original }) => original.contentVersion),
  });
  expect(items.map(({ filename }) => filename)).toEqual(['a.jpg']);
});
