import { join } from 'node:path';
import { allSettings } from '../../services/cli/settings.js';
import { startService } from '../../services/cli/wiring.js';
import { ACCESS_TRANSFER } from '../../services/platform/rpc/contracts.js';
import { loadSettings } from '../../services/platform/settings/load.js';
import { jpegs } from '../support/pictures.js';
import { startRig } from '../support/services.js';
import { startStandalone } from '../support/standalone.js';

let gallery;
afterAll(() => gallery?.stop());

test('a gallery that was killed in a restore starts, stays closed, and takes the restore again', async () => {
  gallery = await startStandalone({ files: await jpegs(['open/1.jpg']) });
  await gallery.scan();
  const { id } = await gallery.album('open');
  await gallery.admin.api('PUT', `/albums/${id}/policy`, { public: true });
  const file = join(gallery.data, 'backup');
  expect(await gallery.cli(['backup', file])).toMatchObject({ status: 0 });

  await gallery.process().stop('SIGKILL');
  const rig = await startRig();
  const settings = loadSettings(allSettings, { GALLERY_DATA: gallery.data });
  await rig.add(startService('access', { ...rig, settings }));
  await rig.peers.client(ACCESS_TRANSFER).BeginTransfer({ restore: true, replace: true });
  await rig.stop();

  await gallery.restart();
  expect(await gallery.stranger().status(`/album/${id}/`)).toBe(503);
  expect(await gallery.cli(['restore', file])).toMatchObject({ status: 0 });
  expect(await gallery.stranger().status(`/album/${id}/`)).toBe(200);
  expect(gallery.logs()).toMatch(/^The gallery is being restored.* run it again\.$/m);
});
