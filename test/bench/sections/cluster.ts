import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inBatches } from '../../../services/platform/batches.js';
import { SERVICE_NAMES } from '../../../services/platform/rpc/contracts.js';
import { startCluster } from '../../support/cluster.js';
import { until } from '../../support/wait.js';
import { shareLibrary, viewerSite } from '../audience.js';
import { atMost, medians, report } from '../figures.js';
import { keysOf, library } from '../libraries.js';
import { load } from '../load.js';
import { atEnd, timed } from '../run.js';
import { firstScan, renderingEnded, unchangedScan } from '../scanning.js';
import { LIKE_MYKS } from '../vitrine.js';
import { albumPages, assertAccessChecked, indexPages, thumbnails } from '../workloads.js';

/** The calls that renew the gateway's leases, and those that idle services make by the clock. */
const BY_THE_CLOCK = /\.(GetRevision|ClaimScan|GetRenderStatus)"/;

/** Gives what adds up, by the labels that it is given, how far a counter of all services moved during `work`. */
async function countDuring(gallery, metric, work) {
  async function read() {
    const texts = await Promise.all(SERVICE_NAMES.flatMap(gallery.pods).map((pod) => pod.metrics()));
    return texts.flatMap((text) => text.split('\n')).filter((line) => line.startsWith(`${metric}{`));
  }
  const before = await read();
  await work();
  const after = await read();
  const total = (lines, counts) =>
    lines.filter(counts).reduce((sum, line) => sum + +line.split(' ').at(-1), 0);
  return (counts) => total(after, counts) - total(before, counts);
}

/** What the chart renders, with one replica of each service, on 10,000 photos in S3. */
export async function cluster() {
  const photos = await library('small');
  const gallery = await startCluster({ replicas: 1, env: LIKE_MYKS });
  atEnd(gallery.stop);
  console.log(`  The database is ${gallery.mongodb.kind}.`);
  for (const keys of inBatches(keysOf(photos), 1000)) {
    await gallery.library.put(
      Object.fromEntries(keys.map((key) => [key, readFileSync(join(photos.root, key))])),
    );
  }

  await until('a scan to start', () => gallery.admin.api('POST', '/scans', {}));
  report('First scan of 10,000 photos', (await firstScan(gallery, photos)).seconds, 's');
  await renderingEnded(gallery);
  const s3Calls = await countDuring(gallery, 'vitrine_s3_requests_total', async () =>
    report('Scan with nothing changed', await unchangedScan(gallery, photos), 's'),
  );
  const isListing = (line) => line.includes('"LIST"');
  report('  S3 calls that list', s3Calls(isListing), '');
  report(
    '  other S3 calls',
    s3Calls((line) => !isListing(line)),
    '',
    atMost(0),
  );

  await shareLibrary(gallery);
  const site = await viewerSite(gallery);
  await assertAccessChecked(site);
  const warm = await thumbnails(site);
  const workloads = {
    'Warm thumbnails': warm,
    'Index pages': await indexPages(site),
    'Album pages': await albumPages(site),
  };
  for (const [name, work] of Object.entries(workloads)) {
    report(name, (await medians(5, { load: () => load(work) })).load.rate, '/s');
  }

  // A frozen server answers nothing, so one call to it would fail a thumbnail or hold the load up.
  let [served, ms] = [undefined, 0];
  gallery.servers.s3.freeze();
  const calls = await countDuring(gallery, 'vitrine_rpc_seconds_count', async () => {
    ms = await timed(async () => (served = await load(warm, { seconds: 5 })));
  });
  gallery.servers.s3.thaw();
  report('Warm thumbnails served while S3 is frozen', served.answers, '');
  report(
    '  calls by the clock meanwhile, leases among them',
    calls((line) => BY_THE_CLOCK.test(line)) / (ms / 1000),
    '/s',
    atMost(10),
  );
  report(
    '  other calls',
    calls((line) => !BY_THE_CLOCK.test(line)),
    '',
    atMost(0),
  );
}
