import { join } from 'node:path';
import { Client } from 'minio';
import { ALL_SERVICE_NAMES } from '../../services/platform/rpc/contracts.js';
import { folderLibrary, removeFolder } from './files.js';
import { galleryAt } from './gallery.js';
import { LOOPBACK_RANGE } from './kubernetes/network.js';
import { installChart } from './kubernetes/release.js';
import { HELM, MONGODB, NATS, NGINX, S3 } from './servers/programs.js';
import { bucketLibrary, untilWritable } from './servers/s3.js';
import { until } from './wait.js';

/** For `describeWith`. */
export const CLUSTER = [LOOPBACK_RANGE, HELM, NGINX, MONGODB, NATS, S3];

function valuesFor({ env, replicas, photos }) {
  const { GALLERY_OIDC_ISSUER: issuer, GALLERY_OIDC_CLIENT_ID: clientId, ...rest } = env;
  const { GALLERY_OIDC_CLIENT_SECRET: clientSecret, ...settings } = rest;
  const counts =
    typeof replicas === 'number'
      ? Object.fromEntries(ALL_SERVICE_NAMES.map((name) => [name, replicas]))
      : { gateway: 2, access: 2, catalog: 1, ...replicas };
  const workloads = Object.entries({ nginx: 1, ...counts }).map(([name, count]) => [
    name,
    { replicas: count },
  ]);
  return {
    settings: { GALLERY_PRERENDER: '[]', GALLERY_WATCH: 'false', ...settings },
    oidc: { issuer, clientId, clientSecret },
    photos: { existingClaim: photos && 'own-photos' },
    workloadDefaults: { shutdownDelaySeconds: 1 },
    workloads: Object.fromEntries(workloads),
  };
}

/** A bucket of the chart's S3 server, with the keys that the chart made for `identity`. */
function bucketOf(release, identity, bucket) {
  const keys = release.chart.dataOf('Secret', release.chart.one('Secret', 's3').metadata.name);
  const client = new Client({
    endPoint: release.pods('s3')[0].ip,
    port: 8333,
    useSSL: false,
    region: 'us-east-1',
    accessKey: keys[`${identity}-access-key`],
    secretKey: keys[`${identity}-secret-key`],
  });
  return bucketLibrary(client, bucket);
}

/**
 * Runs what the chart renders: the six services, nginx, NATS and SeaweedFS, on a test MongoDB. It has the shape
 * of `startStandalone`. The photos are `files` in the bucket, or the folder `photos` as a volume. It starts
 * a scan of them, unless `fillDatabase` gives it a catalog.
 *
 * `replicas` is a count for every service, or counts by name; unset, there are two gateways and two of access.
 * `values` replace the chart's values of the same top-level keys. `pods(name)` and `servers` have `kill`,
 * `freeze`, `thaw`, `start` and `restart`.
 */
export async function startCluster({
  files = {},
  env = {},
  photos = '',
  replicas = {},
  values = {},
  ...options
} = {}) {
  const release = await installChart({
    values: { ...valuesFor({ env, replicas, photos }), ...values },
    claims: { 'own-photos': photos },
    ...options,
  });
  const [[gateway], [nats], [s3]] = ['gateway', 'nats', 's3'].map(release.pods);
  const gallery = galleryAt(release.url, gateway.env.GALLERY_API_TOKEN);
  const own = () => release.pods().filter((pod) => pod !== nats && pod !== s3);

  try {
    const library = photos
      ? folderLibrary(photos)
      : await untilWritable(bucketOf(release, 'upload', 'photos'));
    const cache = await untilWritable(bucketOf(release, 'cache', 'cache'));
    await library.put(files);
    await until('the gallery to answer', async () => (await gallery.stranger().status('/readyz')) === 200);
    if (!options.fillDatabase && (photos || Object.keys(files).length > 0))
      await until('a scan to start', () => gallery.admin.api('POST', '/scans', {}));

    async function wipeNats() {
      await nats.kill();
      removeFolder(join(nats.folder, 'data'));
      await nats.start();
    }

    return {
      ...release,
      ...gallery,
      form: 'cluster',
      library,
      cache,
      bucket: (identity, name) => bucketOf(release, identity, name),
      settings: gateway.env,
      servers: { mongodb: release.mongodb, nats: { ...nats, wipe: wipeNats }, s3 },
      /** Each gateway's own address, past nginx. They serve pages and the API, and no photo. */
      gatewayUrls: release.pods('gateway').map((pod) => pod.env.GALLERY_API_URL),
      logs: () =>
        own()
          .map((pod) => pod.logs())
          .join(''),
      cli: gateway.exec,
      emptyCache: cache.empty,
      async restart(signal = 'SIGTERM') {
        await Promise.all(own().map((pod) => pod.kill(signal)));
        await Promise.all(own().map((pod) => pod.start()));
      },
    };
  } catch (error) {
    const logs = release.pods().map((pod) => `${pod.component}:\n${pod.logs().slice(-1500)}`);
    await release.stop();
    throw new Error(`${error.message}\n${logs.join('\n')}`, { cause: error });
  }
}
