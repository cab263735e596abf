import { join } from 'node:path';
import { allSettings } from '../../services/cli/settings.js';
import { startService } from '../../services/cli/wiring.js';
import { newToken } from '../../services/platform/secrets.js';
import { loadSettings } from '../../services/platform/settings/load.js';
import { folderLibrary, removeFolder, temporaryFolder } from '../support/files.js';
import { galleryAt } from '../support/gallery.js';
import { startRig } from '../support/services.js';

describe('with no scanner and no resizer', () => {
  const root = temporaryFolder();
  let rig, admin;

  beforeAll(async () => {
    rig = await startRig();
    const token = newToken();
    const settings = loadSettings(allSettings, {
      GALLERY_DATA: root,
      GALLERY_PORT: '0',
      GALLERY_PHOTO_STORAGE: folderLibrary(join(root, 'photos')).root,
      GALLERY_CACHE_STORAGE: join(root, 'cache'),
    });
    const around = { ...rig, settings, apiTokens: [token], graceMs: 0 };
    for (const name of ['catalog', 'access']) await rig.add(startService(name, around));
    const { port } = await rig.add(startService('gateway', around));
    ({ admin } = galleryAt(`http://127.0.0.1:${port}`, token));
  });
  afterAll(async () => {
    await rig?.stop();
    removeFolder(root);
  });

  test('the overview opens, and says that they do not answer', async () => {
    const page = await admin.text('/admin/');
    expect(page).toContain('There has been no scan yet.');
    expect(page).toContain('The resizer does not answer');
    expect(page).toContain('The scanner does not answer');
  });

  test('a scan is refused with the cause', async () => {
    expect(await admin.call('POST', '/scans')).toMatchObject({
      status: 503,
      body: { detail: expect.stringContaining('scanner') },
    });
  });
});
