import assert from 'node:assert/strict';
import { poll } from './run.js';

/** Waits for a scan, by default the latest. Its `seconds` run from when it was asked for. */
export async function scanEnded({ admin }, id) {
  id ??= (await admin.api('GET', '/scans')).scans[0].id;
  const scan = await poll(async () => {
    const found = await admin.api('GET', `/scans/${id}`);
    return !['queued', 'running'].includes(found.state) && found;
  });
  assert.deepEqual([scan.state, scan.message, scan.problems], ['done', '', []]);
  return { ...scan, seconds: (Date.parse(scan.finishedAt) - Date.parse(scan.queuedAt)) / 1000 };
}

export async function scanNow(gallery) {
  return scanEnded(gallery, (await gallery.admin.api('POST', '/scans', {})).id);
}

/** Follows the first scan of a library, which has just been asked for. */
export async function firstScan(gallery, library) {
  const [album] = await poll(async () => {
    const { albums } = await gallery.admin.api('GET', '/albums?pageSize=1');
    return albums.length > 0 && albums;
  }, 100);
  const visibleAt = Date.now();
  const scan = await scanEnded(gallery);
  assert.deepEqual([scan.counts.albumsAdded, scan.counts.photosAdded], [library.albums, library.photos]);
  // No file's name holds these, so the metadata was read.
  const [photo] = (await gallery.admin.api('GET', `/albums/${album.id}/photos?pageSize=1`)).photos;
  assert.deepEqual([photo.takenAt, photo.width], [`${album.date}T08:00:00`, 192]);
  return { seconds: scan.seconds, visibleSeconds: (visibleAt - Date.parse(scan.queuedAt)) / 1000 };
}

export async function unchangedScan(gallery, library) {
  const { counts, seconds } = await scanNow(gallery);
  assert.deepEqual([counts.photosUnchanged, counts.filesRead], [library.photos, 0]);
  return seconds;
}

export const photosWaiting = async ({ admin }) => (await admin.api('GET', '/rendering')).photosWaiting;

export async function renderingEnded(gallery) {
  await poll(async () => (await photosWaiting(gallery)) === 0);
  assert.equal((await gallery.admin.api('GET', '/rendering')).failureTotal, 0);
}
