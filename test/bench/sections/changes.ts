// What a scan costs after a change, against the first scan of the same files.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { atMost, report } from '../figures.js';
import { fillPageCache, kept, templatesOf } from '../libraries.js';
import { stamped } from '../photos.js';
import { renderingEnded, scanEnded, scanNow } from '../scanning.js';
import { peakMb } from '../usage.js';
import { startVitrine } from '../vitrine.js';

const FOLDERS = 20_000;
const PHOTOS_A_FOLDER = 5;
const LARGE_FOLDER = 50_000;

/** Gives a function that writes photo number N, taken N minutes into 2005. */
async function photoWriter() {
  const templates = await templatesOf();
  return (folder, number) => {
    const bytes = stamped(
      templates[number % templates.length],
      new Date(Date.UTC(2005, 0, 1, 0, number, 1)),
      number,
    );
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `IMG_${number}.jpg`), bytes);
  };
}

/** Scans a library, starts the gallery again so that its peak memory is the next scan's, and scans a change. */
async function scanChange(root, change) {
  fillPageCache({ root });
  const fresh = await startVitrine(root);
  const first = await scanEnded(fresh);
  await renderingEnded(fresh);
  const firstPeak = peakMb(fresh.pid);
  await fresh.stop();

  const gallery = await startVitrine(root, { data: fresh.settings.GALLERY_DATA });
  await scanEnded(gallery);
  change();
  const { seconds, counts } = await scanNow(gallery);
  const peak = peakMb(gallery.pid);
  await gallery.stop();
  return { first: first.seconds, firstPeak, seconds, counts, peak };
}

async function renamedParent(write) {
  const folder = await kept('library-folders', (made) => {
    for (let number = 0; number < FOLDERS * PHOTOS_A_FOLDER; number++)
      write(join(made, 'photos', 'Before', `Album ${Math.floor(number / PHOTOS_A_FOLDER)}`), number);
  });
  const [root, before, after] = ['', 'Before', 'After'].map((name) => join(folder, 'photos', name));
  if (existsSync(after)) renameSync(after, before);
  const { first, firstPeak, seconds, counts, peak } = await scanChange(root, () => renameSync(before, after));
  assert.deepEqual([counts.albumsMoved, counts.photosHeld, counts.filesRead], [FOLDERS, 0, 0]);
  report('20,000 folders of 5 photos: first scan', first, 's');
  report('  peak memory', firstPeak, 'MB');
  report('After renaming their parent', seconds, 's');
  report('  against the first scan', seconds / first, 'times', atMost(1));
  report('  peak memory', peak, 'MB', atMost(1000));
}

async function grownFolder(write) {
  const folder = await kept('library-one-folder', (made) => {
    for (let number = 0; number < LARGE_FOLDER; number++) write(join(made, 'photos', 'Camera'), number);
  });
  const root = join(folder, 'photos');
  rmSync(join(root, 'Camera', `IMG_${LARGE_FOLDER}.jpg`), { force: true });
  const { first, seconds, counts, peak } = await scanChange(root, () =>
    write(join(root, 'Camera'), LARGE_FOLDER),
  );
  assert.deepEqual([counts.photosAdded, counts.photosUnchanged], [1, LARGE_FOLDER]);
  report('One folder of 50,000 photos: first scan', first, 's');
  report('After adding one photo', seconds, 's');
  report('  against the first scan', seconds / first, 'times', atMost(0.1));
  report('  peak memory', peak, 'MB', atMost(400));
}

export async function changes() {
  const write = await photoWriter();
  await renamedParent(write);
  await grownFolder(write);
}
