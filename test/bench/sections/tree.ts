// Sharing and closing the top of a deep tree.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { freePort } from '../../support/servers/ports.js';
import { atMost, medians, report } from '../figures.js';
import { kept, templatesOf } from '../libraries.js';
import { stamped } from '../photos.js';
import { poll, timed } from '../run.js';
import { renderingEnded, scanEnded } from '../scanning.js';
import { peakMb } from '../usage.js';
import { startVitrine } from '../vitrine.js';

const ALBUMS = 20_000;
const DEPTH = 12;
const THUMBNAILS = 500;
/** Longer than any service rests between its rounds of background work. */
const BACKGROUND_WORK_MS = 35_000;

/** Each collection below the top has two in it, and the deepest hold about ten albums each. */
async function writeTree(root) {
  const [template] = await templatesOf();
  for (let album = 0; album < ALBUMS; album++) {
    const branches = Array.from({ length: DEPTH - 1 }, (_, level) =>
      (album >> level) & 1 ? 'Left' : 'Right',
    );
    const folder = join(root, 'Top', ...branches, `Album ${album}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, 'photo.jpg'),
      stamped(template, new Date(Date.UTC(2005, 0, 1, album, 1)), album),
    );
  }
}

/** How many gRPC calls there have been, but for those that renew leases or that idle services make by the clock. */
async function callsSoFar(opsPort) {
  const metrics = await (await fetch(`http://127.0.0.1:${opsPort}/metrics`)).text();
  return metrics
    .split('\n')
    .filter(
      (line) =>
        line.startsWith('vitrine_rpc_seconds_count{') &&
        !/\.(GetRevision|ClaimScan|GetRenderStatus)"/.test(line),
    )
    .reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
}

export async function tree() {
  const root = join(await kept('library-tree', (made) => writeTree(join(made, 'photos'))), 'photos');
  const opsPort = await freePort();
  const gallery = await startVitrine(root, { env: { GALLERY_OPS_PORT: String(opsPort) } });
  const { admin } = gallery;
  report('First scan of 20,000 albums, 12 collections deep', (await scanEnded(gallery)).seconds, 's');
  await renderingEnded(gallery);

  const relative = await gallery.signIn('relative');
  const top = (await admin.api('GET', '/collections?pageSize=1')).collections[0];
  assert.deepEqual([top.name, top.albumCount], ['Top', ALBUMS]);
  const [album] = (await admin.api('GET', '/albums?pageSize=1')).albums;
  const [photo] = (await admin.api('GET', `/albums/${album.id}/photos`)).photos;
  const thumbnail = `/resized/thumb/${photo.id}/`;
  assert.equal(await admin.status(thumbnail), 200);
  const lastEntry = async () => (await admin.api('GET', '/history')).entries[0].id;

  /** The time from asking for a change until the relative's thumbnail answers with this status. */
  async function change(policy, status) {
    const before = await lastEntry();
    const ms = await timed(async () => {
      await admin.api('PUT', `/collections/${top.id}/policy`, policy);
      await poll(async () => (await relative.status(thumbnail)) === status, 5);
    });
    assert.equal(await lastEntry(), before + 1);
    return ms;
  }
  const { closing, sharing } = await medians(5, {
    closing: () => change({}, 404),
    sharing: () => change({ users: ['relative'] }, 200),
  });
  report('Sharing the top, as one journal entry, holds after', sharing, 'ms', atMost(1000));
  report('Closing it holds after', closing, 'ms', atMost(1000));

  // After a scan the resizer looks through every album for videos, which takes calls of its own.
  await poll(async () => {
    const calls = await callsSoFar(opsPort);
    await pause(BACKGROUND_WORK_MS);
    return calls === (await callsSoFar(opsPort));
  });
  assert.equal(await relative.status(thumbnail), 200);
  const before = await callsSoFar(opsPort);
  for (let count = 0; count < THUMBNAILS; count++) assert.equal(await relative.status(thumbnail), 200);
  report(`Calls for ${THUMBNAILS} warm thumbnails`, (await callsSoFar(opsPort)) - before, '', atMost(0));
  const opens = async (visitor, path) => timed(async () => assert.equal(await visitor.status(path), 200));
  report(
    "The relative's first view of the top collection",
    await opens(relative, `/collection/${top.id}/`),
    'ms',
  );
  report("The admin's tree", await opens(admin, '/admin/collections/'), 'ms');
  report("The admin's overview", await opens(admin, '/admin/'), 'ms');
  report('Peak memory', peakMb(gallery.pid), 'MB');
}
