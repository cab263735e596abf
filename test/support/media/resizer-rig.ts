import { join } from 'node:path';
import { register } from 'prom-client';
import { accessSettings } from '../../../services/access/settings.js';
import { startAccess } from '../../../services/access/index.js';
import { startCatalog } from '../../../services/catalog/index.js';
import { CATALOG, RESIZER, SCANNER, SCANNING } from '../../../services/platform/rpc/contracts.js';
import { manifestIds } from '../../../services/media/manifest.js';
import { loadSettings } from '../../../services/platform/settings/load.js';
import { createFolderStorage } from '../../../services/platform/storage/folder.js';
import { startResizer } from '../../../services/resizer/index.js';
import { resizerSettings } from '../../../services/resizer/settings.js';
import { startScanner } from '../../../services/scanner/index.js';
import { scannerSettings } from '../../../services/scanner/settings.js';
import { folderLibrary, removeFolder, temporaryFolder } from '../files.js';
import { startRig } from '../services.js';
import { until } from '../wait.js';

/** How many renders have ended in this process, with these labels. */
export async function rendersEnded(labels = {}) {
  const { values } = await register.getSingleMetric('vitrine_render_seconds').get();
  const counts = values.filter(({ metricName }) => metricName.endsWith('_count'));
  const chosen = counts.filter((each) =>
    Object.entries(labels).every(([name, value]) => each.labels[name] === value),
  );
  return chosen.reduce((sum, { value }) => sum + value, 0);
}

/** A scanned folder of `files`, behind the real catalog. Each `resizer()` is a replica with a bus of its own, unless given the library's. */
export async function startLibrary(files) {
  const folder = temporaryFolder();
  const library = folderLibrary(join(folder, 'photos'));
  await library.put(files);
  const photos = createFolderStorage(library.root, { role: 'photo' });
  const cache = createFolderStorage(join(folder, 'cache'), { role: 'cache' });
  const database = { kind: 'sqlite', folder };
  const rig = await startRig();
  const replicas = new Set();
  await rig.add(startCatalog({ ...rig, database }));
  await rig.add(startAccess({ ...rig, database, settings: loadSettings(accessSettings, {}) }));
  const scanner = await rig.add(
    startScanner({ ...rig, photos, settings: loadSettings(scannerSettings, {}) }),
  );
  const catalog = rig.peers.client(CATALOG);
  const byKey = {};

  async function scan() {
    const { scanId: id } = await rig.peers.client(SCANNER).StartScan({ options: { allowRemovals: true } });
    await until('the scan', async () => (await catalog.GetScan({ id })).scan.state.endsWith('DONE'));
    const { albums } = await catalog.GetAlbums({ ids: (await catalog.ListAlbumRevisions({})).albumIds });
    const ids = albums.flatMap(({ roster }) => manifestIds(roster));
    for (const photo of (await catalog.GetPhotos({ ids })).photos) byKey[photo.original.key] = photo;
  }

  /** Replaces a photo's record as a scanner would, and forgets the photos `superseded`. No scan can follow. */
  async function rewrite(photo, superseded = []) {
    await scanner.stop();
    const scanning = rig.peers.client(SCANNING);
    await scanning.QueueScan({ options: {} });
    const { lease } = await until('the lease', async () => {
      const claim = await scanning.ClaimScan({ knowsCollections: true });
      return claim.lease && claim;
    });
    const albums = [{ id: photo.albumId }];
    await scanning.ApplyChanges({ lease, photos: [photo], albums, supersededPhotoIds: superseded });
    await scanning.FinishScan({ lease, state: 'SCAN_STATE_DONE' });
    return (await catalog.GetPhotos({ ids: [photo.id] })).photos[0];
  }

  /** Makes other scanned files the versions of the photo at `key`. `roles` maps their keys to their roles. */
  function setVersions(key, roles) {
    const versions = Object.entries(roles).map(([other, role]) => ({ ...byKey[other], role }));
    return rewrite(
      { ...byKey[key], versions: versions.map(({ role, original, media }) => ({ role, original, media })) },
      versions.map(({ id }) => id),
    );
  }

  async function resizer(env = {}, parts = {}) {
    const own = await startRig();
    const settings = loadSettings(resizerSettings, { GALLERY_PRERENDER: '[]', ...env });
    await own.add(startResizer({ ...own, peers: rig.peers, settings, photos, cache, ...parts }));
    replicas.add(own);
    const client = own.peers.client(RESIZER);
    return {
      client,
      render(key, request = {}, options = {}) {
        const { id: photoId, original } = byKey[key];
        const usual = { photoId, contentVersion: original.contentVersion, preset: 'thumb', format: 'jpeg' };
        return client.Render({ ...usual, ...request }, { deadlineMs: 100_000, ...options });
      },
      async stop() {
        replicas.delete(own);
        await own.stop();
      },
    };
  }

  await scan();
  return {
    library,
    photos,
    cache,
    catalog,
    bus: rig.bus,
    byKey,
    scan,
    rewrite,
    setVersions,
    resizer,
    failures: async () => (await catalog.GetRenderStatus({})).failures,
    bytesOf: ({ key, size }) => cache.readBytes(key, 0, size),
    async cached() {
      const keys = [];
      for await (const { objects } of cache.list()) keys.push(...objects.map(({ key }) => key));
      return keys.sort();
    },
    async stop() {
      for (const replica of replicas) await replica.stop();
      await rig.stop();
      removeFolder(folder);
    },
  };
}
