import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { startCluster } from '../../support/cluster.js';
import { removeFolder } from '../../support/files.js';
import { mailEnv } from '../../support/mail.js';
import { startStandalone } from '../../support/standalone.js';
import { until } from '../../support/wait.js';
import { newCollection, settle } from './collection.js';
import { createLedger } from './ledger.js';

/** Small enough for a test to reach. */
export const LIMITS = {
  GALLERY_ARCHIVE_DOWNLOADS: 8,
  GALLERY_RENDER_QUEUE: 8,
  GALLERY_RENDER_CONCURRENCY: 1,
};

const ENV = Object.fromEntries(Object.entries(LIMITS).map(([name, value]) => [name, String(value)]));

const withMail = (smtp) => ({
  env: { ...ENV, GALLERY_NOTICE_DELAY_SECONDS: '1' },
  values: { mail: { from: 'photos@example.org', smtpUrl: smtp.url } },
});

async function startWorld(start, emptyCache) {
  const collection = await newCollection();
  const gallery = await start(collection.files);
  try {
    return {
      ...(await settle(gallery, collection)),
      ledger: createLedger(),
      // S3 may be coming back from a fault.
      emptyCache: () => until('an empty cache', () => emptyCache(gallery).then(() => true)),
    };
  } catch (error) {
    await gallery.stop();
    throw error;
  }
}

export const startStandaloneWorld = (smtp) =>
  startWorld(
    (files) => startStandalone({ files, env: { ...ENV, ...(smtp && mailEnv(smtp)) } }),
    (gallery) => gallery.emptyCache(),
  );

/** Two replicas of each service. Emptying its cache takes nginx's copies too. */
export const startClusterWorld = (smtp) =>
  startWorld(
    (files) => startCluster({ files, replicas: 2, ...(smtp ? withMail(smtp) : { env: ENV }) }),
    async (cluster) => {
      await cluster.emptyCache();
      const kept = join(cluster.pods('nginx')[0].folder, 'nginx/renditions');
      for (const name of readdirSync(kept)) removeFolder(join(kept, name));
    },
  );

/** One world for the tests of a `describe`, each of which fails if the ledger has a violation after it. */
export function useWorld(start) {
  let world;
  beforeAll(async () => (world = await start()), 300_000);
  afterEach(() => expect(world.ledger.violations.splice(0)).toEqual([]));
  afterAll(() => world?.gallery.stop());
  return () => world;
}
