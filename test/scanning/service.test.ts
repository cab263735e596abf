import { RENDER_JOBS } from '../../services/platform/bus/subjects.js';
import { platformError } from '../../services/platform/error-codes.js';
import { SCANNER } from '../../services/platform/rpc/contracts.js';
import { loadSettings } from '../../services/platform/settings/load.js';
import { startScanner } from '../../services/scanner/index.js';
import { scannerSettings } from '../../services/scanner/settings.js';
import { jpeg, jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';
import { until } from '../support/wait.js';
import { startScanning } from './rig.js';

describe('the scanner service', () => {
  let rig;
  beforeEach(async () => {
    rig = await startScanning();
    await rig.library.put(await jpegs(['a/1.jpg', 'b/2.jpg']));
  });
  afterEach(() => rig.stop());
  const start = (variables, more) =>
    rig.add(startScanner({ ...rig, settings: loadSettings(scannerSettings, variables), ...more }));
  const done = (id) =>
    until(`scan ${id}`, async () => (await rig.catalog.GetScan({ id })).scan.state === 'SCAN_STATE_DONE');

  test('scans with the bus down', async () => {
    await start(
      {},
      {
        bus: {
          ...rig.bus,
          enqueue: () => Promise.reject(platformError('queue-unavailable', { detail: 'no bus' })),
        },
      },
    );
    await done((await rig.peers.client(SCANNER).StartScan({})).scanId);
    expect(await rig.shown()).toHaveLength(2);
  });

  test('scans at its interval, and queues each album for rendering once', async () => {
    await start({ GALLERY_SCAN_INTERVAL: '1' });
    await done(2);
    expect([(await rig.shown()).length, await rig.bus.depth(RENDER_JOBS)]).toEqual([2, 2]);
  });
});

test('a gallery that is killed during a scan completes it when it starts again', async () => {
  const gallery = await startStandalone();
  try {
    await gallery.scan();
    const picture = await jpeg();
    const files = Array.from({ length: 1500 }, (_, index) => [
      `${index % 15}/${index}.jpg`,
      Buffer.concat([picture, Buffer.from(`${index}`)]),
    ]);
    await gallery.library.put(Object.fromEntries(files));
    const { id } = await gallery.admin.api('POST', '/scans', {});
    const albums = async () => (await gallery.admin.api('GET', '/albums?pageSize=100')).albums;
    const [first] = await until('the first album', async () => (await albums()).length > 0 && albums());
    await gallery.restart('SIGKILL');

    await until(
      'the scan to resume',
      async () => (await gallery.admin.api('GET', `/scans/${id}`)).state === 'done',
    );
    const after = await albums();
    expect(after.map(({ photoCount }) => photoCount)).toEqual(Array(15).fill(100));
    expect(after).toContainEqual(first);
    expect((await gallery.admin.api('GET', '/missing')).albums).toEqual([]);
  } finally {
    await gallery.stop();
  }
});
