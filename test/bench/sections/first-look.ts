import assert from 'node:assert/strict';
import { join } from 'node:path';
import { packageFile } from '../../../services/platform/package-files.js';
import { newToken } from '../../../services/platform/secrets.js';
import { startBrowser } from '../../support/browser.js';
import { galleryAt } from '../../support/gallery.js';
import { launch } from '../../support/processes.js';
import { answersOk, freePort } from '../../support/servers/ports.js';
import { atMost, medians, report } from '../figures.js';
import { fillPageCache, kept, library } from '../libraries.js';
import { atEnd, poll, scratchFolder } from '../run.js';
import { cpuMs, machineCpuMs } from '../usage.js';

const RELEASED = '80bb970';
const ROUNDS = 3;
const POLL_MS = 50;

function buildReleased() {
  return kept(`released-${RELEASED}`, async (folder) => {
    const archive = join(folder, 'source.tar');
    for (const [command, ...args] of [
      ['git', '-C', packageFile('.'), 'archive', '--output', archive, RELEASED],
      ['tar', '-xf', archive],
      [process.execPath, 'deploy/build/ensure.js'],
    ]) {
      const running = launch(command, args, { cwd: folder });
      assert.equal(await running.exited, 0, running.output);
    }
  });
}

/** Waits until every picture on the screen has come, and gives how many there are. */
function picturesDrawn(page) {
  const count = (images) => {
    const shown = images.filter((image) => {
      const { top, width } = image.getBoundingClientRect();
      return width > 0 && top < image.ownerDocument.defaultView.innerHeight;
    });
    return shown.every((image) => image.complete && image.naturalWidth > 0) && shown.length;
  };
  return poll(() => page.locator('img[src*="/resized/"]').evaluateAll(count), POLL_MS);
}

/** The seconds from the start of the program in `root`, with default settings, to each thing that its owner sees. */
async function look(root, photos, browser) {
  const port = await freePort();
  const env = {
    GALLERY_PHOTO_STORAGE: photos.root,
    GALLERY_DATA: scratchFolder(),
    GALLERY_PORT: String(port),
    GALLERY_URL: `http://127.0.0.1:${port}`,
    GALLERY_API_TOKEN: newToken(),
  };
  const machineBefore = machineCpuMs();
  const startedAt = performance.now();
  const seconds = () => (performance.now() - startedAt) / 1000;
  const server = launch(process.execPath, [join(root, 'dist/cli/main.js'), 'serve'], { env });
  atEnd(server.stop);
  await server.until('it was ready', () => answersOk(`${env.GALLERY_URL}/readyz`));
  const gallery = galleryAt(env.GALLERY_URL, env.GALLERY_API_TOKEN);
  const owner = await gallery.signIn('owner', { permissions: ['view'] });
  await poll(async () => (await gallery.admin.api('GET', '/scans')).scans[0]?.finishedAt, POLL_MS);
  const scanned = seconds();

  const page = await browser.open(gallery.url, { as: owner });
  const covers = await picturesDrawn(page);
  const index = seconds();
  const cards = page.locator('a.card[href*="/album/"]');
  assert.equal(await cards.count(), photos.albums);
  await Promise.all([page.waitForURL(/\/album\//), cards.first().click()]);
  const tiles = await picturesDrawn(page);
  const album = seconds();
  const own = cpuMs(server.child.pid) / 1000;
  const others = (machineCpuMs() - machineBefore) / 1000 - own;

  assert.equal((await gallery.admin.api('GET', '/rendering')).failureTotal, 0);
  await browser.closePages();
  await server.stop();
  return { scanned, index, album, pictures: covers + tiles, own, others };
}

/** From `vitrine serve` on 2,000 new photos to the first screens of the index and of its first album, in Chromium. */
export async function firstLook() {
  const released = await buildReleased();
  const photos = await library('phones');
  fillPageCache(photos);
  const browser = await startBrowser();
  atEnd(browser.stop);
  const times = await medians(ROUNDS, {
    'the release': () => look(released, photos, browser),
    'this version': () => look(packageFile('.'), photos, browser),
  });
  for (const [name, { scanned, index, album, pictures, own, others }] of Object.entries(times)) {
    report(`To a drawn index and first album: ${name}`, album, 's');
    report('  the scan had ended after', scanned, 's');
    report('  the index was drawn after', index, 's');
    report('  pictures on the two screens', pictures, '');
    report('  CPU time of the gallery and its decoders', own, 's');
    report('  CPU time of Chromium and all else', others, 's');
  }
  const ratio = times['this version'].album / times['the release'].album;
  report('This version against the release', ratio, 'times', atMost(0.5));
}
