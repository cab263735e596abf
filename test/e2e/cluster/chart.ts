import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'nats';
import { SERVICE_NAMES } from '../../../services/platform/rpc/contracts.js';
import { CHART } from '../../support/kubernetes/chart.js';
import { isListening } from '../../support/servers/ports.js';
import { untilWritable } from '../../support/servers/s3.js';
import { until } from '../../support/wait.js';

export function chartSuite(cluster) {
  test('helm test fetches a page', async () => {
    expect(await cluster().runJob('test')).toMatchObject({
      status: 0,
      output: `${cluster().url}/ is served.\n`,
    });
  });

  test('the CronJob scans', async () => {
    expect(await cluster().runJob('scan')).toMatchObject({ status: 0 });
  });

  test("the command in the notes gives the admin's sign-in link", async () => {
    const { stdout } = await cluster().cli(['link', 'admin', '--create-admin']);
    expect(stdout.startsWith(`${cluster().url}/`)).toBe(true);
    const owner = cluster().stranger();
    await until('the link to work', async () => (await owner.post(stdout.trim())).status < 400);
    expect(await owner.status('/admin/')).toBe(200);
  });

  test('each pod listens on the ports that it declares', async () => {
    for (const { component, ip } of cluster().pods()) {
      for (const { containerPort } of cluster()
        .chart.template(component)
        .spec.containers.flatMap(({ ports = [] }) => ports)) {
        expect([component, containerPort, await isListening(containerPort, ip)]).toEqual([
          component,
          containerPort,
          true,
        ]);
      }
    }
  });

  test('the bundled servers demand credentials, and the keys for photos cannot write', async () => {
    const { nats, s3 } = cluster().servers;
    await expect(connect({ servers: `${nats.ip}:4222` })).rejects.toThrow('Authorization');
    for (const path of ['/photos', '/cache']) expect((await fetch(s3.url(8333) + path)).status).toBe(403);
    await expect(cluster().bucket('photo', 'photos').put({ 'a.jpg': 'x' })).rejects.toThrow('Access Denied');
    await expect(cluster().bucket('cache', 'photos').keys()).rejects.toThrow('Access Denied');
  });

  test.each(SERVICE_NAMES)('vitrine doctor finds no fault in a pod of %s', async (name) => {
    const { status, output } = await cluster().pods(name)[0].exec(['doctor']);
    expect([output, status]).toEqual([expect.stringContaining(`ok    This ${name} service`), 0]);
  });

  test('metrics are on their own port, and not on the public one', async () => {
    expect(await cluster().stranger().status('/metrics')).toBe(404);
    expect(await cluster().pods('gateway')[0].metrics()).toContain('vitrine_http_request_seconds_count');
  });

  test.each(['alerts.yaml', 'dashboard.json'])(
    '%s names only metrics that the services have',
    async (file) => {
      const pods = cluster()
        .pods()
        .filter(({ env }) => env.GALLERY_OPS_PORT);
      const metrics = (await Promise.all(pods.map((pod) => pod.metrics()))).join('');
      const named = readFileSync(`${CHART}/files/${file}`, 'utf8').match(/\b(vitrine|process)_\w+/g);
      const unknown = named.filter(
        (name) => !metrics.includes(`# TYPE ${name.replace(/_(count|bucket)$/, '')} `),
      );
      expect(unknown).toEqual([]);
    },
  );

  test('a service whose peer is down is alive and not ready', async () => {
    const [[gateway], [catalog]] = ['gateway', 'catalog'].map(cluster().pods);
    await catalog.kill();
    await until('the gateway to be unready', async () => !(await gateway.isReady()));
    expect(await gateway.isAlive()).toBe(true);
    await catalog.start();
    for (const pod of cluster().pods()) await until(`${pod.component} to be ready`, pod.isReady);
  });

  test('replacing a gateway and an access replica drops no request', async () => {
    const statuses = new Set();
    let rolling = true;
    const browsing = Array.from({ length: 2 }, async () => {
      while (rolling) statuses.add(await cluster().stranger().status('/'));
    });
    try {
      for (const pod of [cluster().pods('gateway')[0], cluster().pods('access')[0]]) {
        expect(await pod.kill('SIGTERM')).toBe(0);
        await pod.start();
      }
    } finally {
      rolling = false;
      await Promise.all(browsing);
    }
    expect([...statuses]).toEqual([200]);
  });

  test('an automatic backup is in a bucket that no other keys open, and restores', async () => {
    const { admin, bucket } = cluster();
    const [gateway] = cluster().pods('gateway');
    const backups = await untilWritable(bucket('backup', 'backups'));
    await admin.api('PUT', '/users/backed-up', {});
    const before = await backups.keys();
    gateway.env.GALLERY_BACKUP_INTERVAL = '2';
    await gateway.restart();
    const name = await until('a backup', async () =>
      (await backups.keys()).find((key) => !before.includes(key)),
    );
    writeFileSync(join(gateway.folder, 'tmp', name), await backups.read(name));
    for (const other of ['cache', 'photo', 'upload'])
      await expect(bucket(other, 'backups').keys()).rejects.toThrow('Access Denied');

    await admin.api('DELETE', '/users/backed-up');
    expect(await cluster().cli(['restore', `/tmp/${name}`, '--replace'])).toMatchObject({ status: 0 });
    expect(await admin.api('GET', '/users/backed-up')).toMatchObject({ name: 'backed-up' });
  });
}
