import { certificateFor } from '../support/certificates.js';
import { CLUSTER, startCluster } from '../support/cluster.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { jpegs } from '../support/pictures.js';
import { describeWith } from '../support/servers/describe-with.js';
import { OPENSSL } from '../support/servers/programs.js';
import { until } from '../support/wait.js';

describeWith([...CLUSTER, OPENSSL], 'the cluster on a volume, under a path, with mutual TLS', () => {
  let cluster, photos, files;
  beforeAll(async () => {
    const { ca, cert, key } = certificateFor('vitrine');
    const stringData = { 'ca.crt': ca, 'tls.crt': cert, 'tls.key': key };
    photos = temporaryFolder();
    files = await jpegs(['Été 100%/a+b.jpg']);
    cluster = await startCluster({
      files,
      photos,
      path: '/gallery',
      replicas: 1,
      values: { grpcTls: { existingSecret: 'grpc-tls' } },
      objects: [{ kind: 'Secret', metadata: { name: 'grpc-tls' }, stringData }],
    });
  });
  afterAll(async () => {
    await cluster?.stop();
    removeFolder(photos);
  });

  test('is scanned by its CronJob, and serves pages, originals, renditions and archives', async () => {
    const { admin, runJob, settings } = cluster;
    expect(settings).toHaveProperty('GALLERY_GRPC_TLS_CA');
    expect(await Promise.all(['scan', 'test'].map(runJob))).toMatchObject([{ status: 0 }, { status: 0 }]);
    const album = await until('the album', () => cluster.album('Été 100%'));
    const { id } = album.photos['a+b.jpg'];
    const original = await (await admin.request(`/original/${id}/`)).arrayBuffer();
    expect(Buffer.from(original)).toEqual(files['Été 100%/a+b.jpg']);
    const paths = [`/resized/thumb/${id}/`, `/export/${album.id}/`];
    expect(await Promise.all(paths.map((path) => admin.status(path)))).toEqual([200, 200]);
  });
});
