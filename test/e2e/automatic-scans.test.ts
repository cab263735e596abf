import { linkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { CLUSTER, startCluster } from '../support/cluster.js';
import { download } from '../support/downloads.js';
import { jpeg, jpegs } from '../support/pictures.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startStandalone } from '../support/standalone.js';
import { until } from '../support/wait.js';

/** An empty value counts as unset, so this undoes what the test support sets. */
const DEFAULTS = { GALLERY_WATCH: '' };
const FILES = ['original/1.jpg', 'archive/1.jpg', 'render/1.jpg'];

/** `change` changes a file so that no watch hears of it. `forgetMisses` gives a scanner that has seen none. */
function missTests(gallery, { change, forgetMisses }) {
  test.each([
    ['original', ({ photos }) => `/original/${photos['1.jpg'].id}/`],
    ['archive', ({ id }) => `/export/${id}/`],
    ['render', ({ photos }) => `/resized/thumb/${photos['1.jpg'].id}/`],
  ])('a changed file met by a request for its %s starts a scan', async (folder, pathOf) => {
    await forgetMisses();
    await gallery().scan();
    const path = pathOf(await gallery().album(folder));
    await change(`${folder}/1.jpg`);
    const status = async () => (await download(gallery().admin, path)).status;
    expect(await status().catch(() => 'cut short')).not.toBe(200);
    await until('the file to be served again', async () => (await status()) === 200);
  });
}

describe('a standalone gallery with no settings', () => {
  let gallery;
  beforeAll(async () => {
    gallery = await startStandalone({ files: await jpegs(FILES), env: DEFAULTS });
    for (const key of FILES) linkSync(join(gallery.library.root, key), secondNameOf(key));
  });
  afterAll(() => gallery?.stop());
  const secondNameOf = (key) => join(gallery.data, '..', key.replace('/', '-'));

  test('shows new photos with nobody asking', async () => {
    await gallery.scan();
    await gallery.library.put(await jpegs(['2024/New/1.jpg']));
    const { photos } = await until('the album', () => gallery.album('2024/New'));
    expect(Object.keys(photos)).toEqual(['1.jpg']);
  });

  missTests(() => gallery, {
    // Through a hard link outside the photo folder, which is as silent as a change on a network share.
    change: (key) => utimesSync(secondNameOf(key), 1e9, 1e9),
    forgetMisses: () => gallery.restart(),
  });
});

describeWith(CLUSTER, 'a cluster with no settings', () => {
  let gallery;
  beforeAll(async () => {
    gallery = await startCluster({ files: await jpegs(FILES), env: DEFAULTS, replicas: 1 });
  }, 300_000);
  afterAll(() => gallery?.stop());

  missTests(() => gallery, {
    change: async (key) => gallery.library.put({ [key]: await jpeg() }),
    async forgetMisses() {
      await gallery.pods('scanner')[0].restart('SIGTERM');
      await until('the scanner', () => gallery.scan());
    },
  });
});
