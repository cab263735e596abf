import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startAccess } from '../../services/access/index.js';
import { accessSettings } from '../../services/access/settings.js';
import { catalogHandlers } from '../../services/catalog/catalog-handlers.js';
import { collectionHandlers } from '../../services/catalog/collections.js';
import { createRevision } from '../../services/catalog/revision.js';
import { scanningHandlers } from '../../services/catalog/scanning-handlers.js';
import { openCatalogStore } from '../../services/catalog/store/open.js';
import { transferHandlers } from '../../services/catalog/transfer/handlers.js';
import { ScopeSets } from '../../services/media/scope-sets.js';
import { manifestIds } from '../../services/media/manifest.js';
import {
  ACCESS,
  ADMIN,
  CATALOG,
  CATALOG_TRANSFER,
  COLLECTIONS,
  REVIEW,
  SCANNING,
} from '../../services/platform/rpc/contracts.js';
import { endpoint } from '../../services/platform/rpc/endpoint.js';
import { loadSettings } from '../../services/platform/settings/load.js';
import { createFolderStorage } from '../../services/platform/storage/folder.js';
import { createRules } from '../../services/scanner/naming/rules.js';
import { runScan } from '../../services/scanner/run-scan.js';
import { folderLibrary, removeFolder, temporaryFolder } from '../support/files.js';
import { startRig } from '../support/services.js';

const WRITES = {
  albums: ['swap', 'swapEach'],
  collections: ['put'],
  photos: ['put'],
  folders: ['unsettle', 'put', 'remove'],
};

/**
 * The real catalog, access and scan over a new folder. `afterWrite` is called after each write of a scan to the
 * catalog's database; if it throws, the scan ends there as if killed.
 */
export async function startScanning() {
  const root = temporaryFolder();
  const library = folderLibrary(join(root, 'photos'));
  const database = { kind: 'sqlite', folder: root };
  const rig = await startRig();
  const store = await openCatalogStore(database);
  const hooks = { afterWrite: async () => undefined, beforeRead: async (_key) => undefined };
  for (const [part, methods] of Object.entries(WRITES)) {
    for (const method of methods) {
      const write = store[part][method];
      store[part][method] = async (...args) => {
        const result = await write(...args);
        if (args[0].length !== 0) await hooks.afterWrite();
        return result;
      };
    }
  }
  const revision = createRevision(store.counters, rig.bus);
  await rig.add({
    endpoints: [
      endpoint(CATALOG, catalogHandlers(store, revision.moveAndAnnounce)),
      endpoint(COLLECTIONS, collectionHandlers(store, revision.moveAndAnnounce)),
      endpoint(CATALOG_TRANSFER, transferHandlers(store, revision.moveAndAnnounce)),
      endpoint(SCANNING, scanningHandlers(store, revision)),
    ],
    stop: () => store.close(),
  });
  await rig.add(startAccess({ ...rig, database, settings: loadSettings(accessSettings, {}) }));

  const folder = createFolderStorage(library.root, { role: 'photo' });
  const reads = [];
  const photos = {
    ...folder,
    async readBytes(key, start, length) {
      reads.push(key);
      await hooks.beforeRead(key);
      return folder.readBytes(key, start, length);
    },
  };
  const [catalog, scanning, admin, review] = [CATALOG, SCANNING, ADMIN, REVIEW].map((contract) =>
    rig.peers.client(contract),
  );

  /** One try at the oldest waiting scan. Gives its record. */
  async function attempt({ patterns = [], ignores = [], peers = rig.peers, ...options } = {}) {
    reads.length = 0;
    if ((await store.scans.unfinished()).length === 0) await scanning.QueueScan({ options });
    const { scan, ...claimed } = await scanning.ClaimScan({ knowsCollections: true });
    const around = {
      ...rig,
      peers,
      photos,
      legacyEncoding: 'windows-1252',
      rules: createRules(patterns, ignores),
    };
    await runScan({ ...claimed, options: scan.options }, around, new AbortController().signal);
    return (await catalog.GetScan({ id: scan.id })).scan;
  }

  /** Each photo in a manifest, with its album, and whether a stranger sees it. */
  async function shown() {
    const scope = new ScopeSets((await rig.peers.client(ACCESS).Resolve({})).scope);
    const entries = [];
    for (const album of await store.albums.get((await store.albums.revisions()).map(({ id }) => id))) {
      const ids = manifestIds(album.roster);
      const records = new Map((await store.photos.get(ids)).map((photo) => [photo.id, photo]));
      for (const id of ids) entries.push({ ...records.get(id), album, visible: scope.sees(album.id, id) });
    }
    return entries;
  }

  /** The reason of each photo that is shown to admins and waits for review, by its key. */
  async function waiting() {
    const { reviews } = await review.ListReviews({});
    const reasons = new Map(reviews.flatMap(({ photoIds, reason }) => photoIds.map((id) => [id, reason])));
    const photos = (await shown()).filter(({ id }) => reasons.has(id));
    return Object.fromEntries(
      photos.map(({ id, original }) => [original.key, reasons.get(id).replace('REVIEW_REASON_', '')]),
    );
  }

  /** The collection that has this folder now. */
  const collection = async (path) =>
    (await store.collections.all()).find((each) => each.path === path && !each.missing);

  /** The reason of each album and collection that waits for review, by its path. A collection's ends in a slash. */
  async function waitingFolders() {
    const { albums, collections } = await scanning.GetInventory({});
    const pathsOf = (records, ids, pathOf) =>
      records.filter(({ id, missing }) => !missing && ids.includes(id)).map(pathOf);
    return Object.fromEntries(
      (await review.ListReviews({})).reviews.flatMap(({ albumIds, collectionIds, reason }) =>
        [
          ...pathsOf(albums, albumIds, ({ source }) => source.path),
          ...pathsOf(collections, collectionIds, ({ path }) => `${path}/`),
        ].map((path) => [path, reason.replace('REVIEW_REASON_', '')]),
      ),
    );
  }

  const setPolicy = (target, id, policy) =>
    admin.SetPolicy({ actor: { label: 'test' }, target, ids: [id], policy });
  const photo = async (key) => (await shown()).find(({ original }) => original.key === key);

  return {
    ...rig,
    library,
    photos,
    store,
    catalog,
    scanning,
    admin,
    review,
    waiting,
    waitingFolders,
    collection,
    hooks,
    reads,
    attempt,
    shown,
    photo,
    bytesOf: (key) => readFileSync(join(library.root, key)),
    async scan(options) {
      for (;;) {
        const report = await attempt(options);
        if (report.state !== 'SCAN_STATE_RUNNING') return report;
      }
    },
    visibleKeys: async () =>
      (await shown()).flatMap(({ visible, original }) => (visible ? original.key : [])).sort(),
    /** Makes public the album of this photo. */
    publish: async (key) =>
      setPolicy('TARGET_ALBUM', (await photo(key)).albumId, { public: true, inherit: true }),
    setAlbumPolicy: async (key, policy) => setPolicy('TARGET_ALBUM', (await photo(key)).albumId, policy),
    setCollectionPolicy: async (path, policy) =>
      setPolicy('TARGET_COLLECTION', (await collection(path)).id, policy),
    setPhotoPolicy: async (key, policy) => setPolicy('TARGET_PHOTO', (await photo(key)).id, policy),
    async stop() {
      await rig.stop();
      removeFolder(root);
    },
  };
}
