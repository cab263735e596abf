import { setTimeout as pause } from 'node:timers/promises';
import { jpegs } from '../../support/pictures.js';
import { until } from '../../support/wait.js';

/** The promise itself: a request that starts this long after a change must see it. */
const LEASE_MS = 1000;

export function revocationSuite(cluster, oidc) {
  let given, other, cousin;
  const grant = (groups) => cluster().admin.api('PUT', `/albums/${given.id}/policy`, { groups });

  /** The album's page from each gateway, and a thumbnail through nginx, which has it in its cache. */
  function answers() {
    const pages = cluster().gatewayUrls.map((url) => `${url}/album/${given.id}/`);
    const thumbnail = `/resized/thumb/${given.photos['1.jpg'].id}/`;
    return Promise.all([...pages, thumbnail, thumbnail].map((path) => cousin.status(path)));
  }
  const seenEverywhere = () =>
    until('the grant', async () => (await answers()).every((status) => status === 200));

  beforeAll(async () => {
    await cluster().library.put(await jpegs(['Cluster given/1.jpg', 'Cluster other/1.jpg']));
    await cluster().scan();
    [given, other] = await until('the albums', () =>
      Promise.all(['Cluster given', 'Cluster other'].map(cluster().album)),
    );
    await cluster().admin.api('PUT', '/groups/cluster-cousins', {});
    await grant(['cluster-cousins']);
    oidc().accounts.cousin = { preferred_username: 'cluster-cousin', groups: ['/cluster-cousins'] };
    cousin = cluster().stranger();
    await oidc().signIn(cousin, 'cousin');
  });

  test('a person who signed in by OIDC sees what their group was given, and nothing else', async () => {
    await seenEverywhere();
    expect(await cousin.text('/')).toContain('Cluster given');
    expect(await cousin.status(`/album/${other.id}/`)).toBe(404);
    expect(await cousin.status(`/original/${other.photos['1.jpg'].id}/`)).toBe(404);
    expect(await cluster().stranger().status(`/resized/thumb/${given.photos['1.jpg'].id}/`)).toBe(404);
  });

  test.each(['up', 'down'])(
    'a revoked grant ends on both gateways within a second, with NATS %s',
    async (state) => {
      const { nats } = cluster().servers;
      if (state === 'down') await nats.kill();
      try {
        await grant(['cluster-cousins']);
        await seenEverywhere();
        await grant([]);
        await pause(LEASE_MS);
        expect(await answers()).toEqual([404, 404, 404, 404]);
      } finally {
        await nats.start();
      }
      expect(await until('a scan', () => cluster().scan())).toMatchObject({ state: 'done' });
    },
  );
}
