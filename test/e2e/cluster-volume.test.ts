import { readFileSync } from 'node:fs';
import { certificateFor } from '../support/certificates.js';
import { CLUSTER, startCluster } from '../support/cluster.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { mailActions } from '../support/mail.js';
import { jpegs } from '../support/pictures.js';
import { describeWith } from '../support/servers/describe-with.js';
import { OPENSSL } from '../support/servers/programs.js';
import { startSmtp } from '../support/servers/smtp.js';
import { until } from '../support/wait.js';

const LOOK = { 'logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>', 'own.css': 'main { margin: 0 }' };

describeWith(
  [...CLUSTER, OPENSSL],
  'the cluster on a volume, under a path, with mutual TLS, mail and a look of its own',
  () => {
    let cluster, photos, files, smtp;
    beforeAll(async () => {
      const { ca, cert, key } = certificateFor('vitrine');
      const stringData = { 'ca.crt': ca, 'tls.crt': cert, 'tls.key': key };
      smtp = await startSmtp();
      photos = temporaryFolder();
      files = await jpegs(['Été 100%/a+b.jpg']);
      cluster = await startCluster({
        files,
        photos,
        path: '/gallery',
        replicas: 1,
        values: {
          grpcTls: { existingSecret: 'grpc-tls' },
          appearance: { existingConfigMap: 'look', logo: 'logo.svg', stylesheet: 'own.css' },
          mail: { from: 'photos@example.org', smtpUrl: smtp.url },
          authorities: { existingConfigMap: 'ca' },
        },
        objects: [
          { kind: 'Secret', metadata: { name: 'grpc-tls' }, stringData },
          { kind: 'ConfigMap', metadata: { name: 'look' }, data: LOOK },
          { kind: 'ConfigMap', metadata: { name: 'ca' }, data: { 'ca.crt': String(ca) } },
        ],
      });
    });
    afterAll(async () => {
      await cluster?.stop();
      await smtp?.stop();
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

    test('shows the logo and the style sheet of the ConfigMap', async () => {
      const stranger = cluster.stranger();
      const routes = [...new Set((await stranger.text('/')).match(/\/assets\/(logo|own)-[\w.]+/g))].sort();
      expect(await Promise.all(routes.map((route) => stranger.text(route)))).toEqual(Object.values(LOOK));
    });

    test('mails a sign-in link, and its mail pod satisfies the doctor', async () => {
      const { putUser, askForLink } = mailActions(cluster, smtp);
      await putUser('ann');
      await askForLink('ann@example.org');
      expect((await smtp.next('ann@example.org')).link).toContain(`${cluster.url}/link/`);
      expect(await cluster.pods('mail')[0].exec(['doctor'])).toMatchObject({
        status: 0,
        output: expect.stringContaining('ok    Mail server'),
      });
    });

    test('gives every service the authorities', () => {
      for (const { env } of cluster.pods().filter((pod) => pod.env.GALLERY_OPS_PORT)) {
        expect(readFileSync(env.NODE_EXTRA_CA_CERTS, 'utf8')).toContain('BEGIN CERTIFICATE');
      }
    });
  },
);
