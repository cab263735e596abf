import { randomUUID } from 'node:crypto';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'minio';
import { inBatches } from '../../../services/platform/batches.js';
import { temporaryFolder } from '../files.js';
import { until } from '../wait.js';
import { answersOk, freePort } from './ports.js';
import { S3 } from './programs.js';
import { startServer } from './server.js';

const newKeys = () => ({ accessKey: randomUUID(), secretKey: randomUUID() });

/** The owner's side of a bucket, with the calls of `folderLibrary`. */
export function bucketLibrary(client, bucket, prefix = '') {
  const keys = async (start = '') =>
    (await client.listObjectsV2(bucket, prefix + start, true).toArray()).map(({ name }) =>
      name.slice(prefix.length),
    );
  const keysAt = async (key) =>
    (await keys(key)).filter((each) => each === key || each.startsWith(`${key}/`));
  async function forEach(items, work) {
    for (const batch of inBatches(items, 16)) await Promise.all(batch.map(work));
  }
  const read = async (key) => Buffer.concat(await (await client.getObject(bucket, prefix + key)).toArray());
  const removeOne = (key) => client.removeObject(bucket, prefix + key);
  return {
    root: `s3://${bucket}/${prefix}`,
    keys,
    read,
    put: (files) =>
      forEach(Object.entries(files), ([key, bytes]) =>
        client.putObject(bucket, prefix + key, Buffer.from(bytes)),
      ),
    move: async (from, to) =>
      forEach(await keysAt(from), async (key) => {
        await client.putObject(bucket, prefix + to + key.slice(from.length), await read(key));
        await removeOne(key);
      }),
    remove: async (key) => forEach(await keysAt(key), removeOne),
    empty: async () => forEach(await keys(), removeOne),
  };
}

/** SeaweedFS answers before it can store, so this waits until a bucket exists and takes a write. */
export async function untilWritable(library) {
  await until(`${library.root} to take a write`, () =>
    library.put({ probe: Buffer.alloc(4096) }).then(() => true),
  );
  await library.remove('probe');
  return library;
}

/** SeaweedFS puts a socket for each of its ports in /tmp, and leaves it there when it is killed. */
export function removeSockets(ports) {
  for (const file of readdirSync('/tmp')) {
    if (ports.includes(Number(/^seaweedfs-.*-(\d+)\.sock$/.exec(file)?.[1])))
      rmSync(`/tmp/${file}`, { force: true });
  }
}

/**
 * SeaweedFS with the buckets `photos` and `cache`. `keys` may do anything, and `readOnlyKeys` only read `photos`.
 * It takes about 20 s to restart, so `freeze` and `thaw` stand in for short outages. `iam` configures its
 * token service.
 */
export async function startS3({ iam } = {}) {
  const folder = temporaryFolder();
  const [keys, readOnlyKeys] = [newKeys(), newKeys()];
  const identities = [
    { name: 'full', credentials: [keys], actions: ['Admin', 'Read', 'List', 'Write'] },
    { name: 'reader', credentials: [readOnlyKeys], actions: ['Read:photos', 'List:photos'] },
  ];
  writeFileSync(join(folder, 's3.json'), JSON.stringify({ identities }));
  const ports = await Promise.all(Array.from({ length: 8 }, freePort));
  const [port] = ports;
  const args = ['server', `-dir=${folder}`, '-ip=127.0.0.1', '-ip.bind=127.0.0.1', '-master.telemetry=false'];
  for (const [index, part] of ['s3', 'master', 'volume', 'filer'].entries()) {
    args.push(`-${part}.port=${ports[2 * index]}`, `-${part}.port.grpc=${ports[2 * index + 1]}`);
  }
  if (iam) {
    writeFileSync(join(folder, 'iam.json'), JSON.stringify(iam));
    args.push(`-s3.iam.config=${join(folder, 'iam.json')}`);
  }
  args.push('-s3', `-s3.config=${join(folder, 's3.json')}`, '-s3.autoCreateBucket=false');
  args.push('-s3.port.iceberg=0', '-s3.port.lance=0', '-volume.max=0', '-master.volumeSizeLimitMB=256');
  const endpoint = `http://127.0.0.1:${port}`;
  const ready = () => answersOk(`${endpoint}/healthz`);
  const server = await startServer({ command: S3.path(), args, cwd: folder, folder, ready });
  const client = new Client({ endPoint: '127.0.0.1', port, useSSL: false, region: 'us-east-1', ...keys });
  for (const bucket of ['photos', 'cache']) {
    await until(
      `the bucket ${bucket}`,
      async () => (await client.bucketExists(bucket)) || client.makeBucket(bucket),
    );
    await untilWritable(bucketLibrary(client, bucket));
  }
  return {
    ...server,
    stop: () => server.stop().then(() => removeSockets(ports)),
    port,
    endpoint,
    keys,
    readOnlyKeys,
    client,
    library: (bucket = 'photos', prefix = '') => bucketLibrary(client, bucket, prefix),
    /** What a gallery on these buckets is given. Photos get the read-only keys. */
    settings: {
      GALLERY_PHOTO_STORAGE: 's3://photos',
      GALLERY_CACHE_STORAGE: 's3://cache',
      GALLERY_S3_ENDPOINT: endpoint,
      GALLERY_S3_ACCESS_KEY: keys.accessKey,
      GALLERY_S3_SECRET_KEY: keys.secretKey,
      GALLERY_PHOTO_S3_ACCESS_KEY: readOnlyKeys.accessKey,
      GALLERY_PHOTO_S3_SECRET_KEY: readOnlyKeys.secretKey,
    },
  };
}
